"""Cells' addresses, such as B3."""

import re
from string import ascii_uppercase

ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d+)")


def column_letters(column_index: int) -> str:
    before, last = divmod(column_index, len(ascii_uppercase))
    return (column_letters(before - 1) if before else "") + ascii_uppercase[last]


def address(row_number: int, column_index: int) -> str:
    return f"{column_letters(column_index)}{row_number}"


def position_of(text: str) -> tuple[int, int]:
    """The row and the column of an address, each counted from 0."""
    found = ADDRESS.fullmatch(text.upper())
    if not found:
        raise ValueError(f"{text} is not a cell's address.")
    column_number = 0
    for letter in found[1]:
        column_number = column_number * len(ascii_uppercase) + ascii_uppercase.index(letter) + 1
    return int(found[2]) - 1, column_number - 1
