"""Splits a postal address into lines."""


def address_lines(address: str) -> list[str]:
    """A postal address as it was typed, without blank lines or the commas that end some."""
    lines = (line.strip(" \t,") for line in address.splitlines())
    return [line for line in lines if line]
