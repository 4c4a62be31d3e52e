"""Reading a rulebook's file, and naming the place of any mistake in it."""

import re
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import UnionType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from interlocking.files import UnreadableError
from interlocking.files.text import decode
from interlocking.measures import parse_measure
from interlocking.plans.columns import APPROACHES, MACHINES, PLANT, PROTECTIONS
from interlocking.rulebooks.rulebook import Rulebook
from interlocking.rulebooks.rules import Rule
from interlocking.wording import listed

FOLDERS = [Path(__file__).parent]
LONGEST_KEY = 20  # Of an id, a rule's number or a paper's kind, which are stored.
KINDS = {str: "text", int: "a whole number, not below 0", bool: "true or false"}


class RulebookError(Exception):
    pass


def add_folder(folder: Path) -> None:
    """Its rulebooks join the built-in ones, and never replace them."""
    if folder not in FOLDERS:
        FOLDERS.append(folder)


def rulebook_ids() -> list[str]:
    return sorted({path.stem for folder in FOLDERS for path in folder.glob("[!.]*.toml")})


@cache
def get_rulebook(rulebook_id: str) -> Rulebook:
    paths = (folder / f"{rulebook_id}.toml" for folder in FOLDERS)
    path = next((each for each in paths if each.is_file()), None)
    if path is None:
        raise RulebookError(f"There is no rulebook {rulebook_id}. These are known: {listed(rulebook_ids())}.")
    try:
        data = tomllib.loads(decode(path.read_bytes()).text)
        cited_as = data.pop("cited_as", "Rule")
        for rule in _each(data.get("rules", []), "rules"):
            number = str(rule.get("number", ""))  # A section of a statute is numbered with its sign.
            rule |= {"number": number, "book": rulebook_id}
            rule.setdefault("citation", number if number.startswith("§") else f"{cited_as} {number}")
        rulebook = _built(Rulebook, {**data, "id": rulebook_id}, "")
        _check(rulebook)
    except (OSError, ValueError, UnreadableError) as error:
        raise RulebookError(f"{path}: {error}") from None
    return rulebook


def get_rule(key: str) -> Rule:
    book, _, number = key.partition(":")
    if rule := next((rule for rule in get_rulebook(book).rules if rule.number == number), None):
        return rule
    raise RulebookError(f"The office's records cite rule {number} of {book}, which is no longer in its file.")


def _each(value: Any, place: str) -> list[dict[str, Any]]:
    if isinstance(value, list) and all(isinstance(each, dict) for each in value):
        return value
    raise ValueError(f"write each of the {place} under its own [[{place}]].")


def _built(kind: Any, value: Any, place: str) -> Any:
    """The value as the annotation says it should be."""
    origin = get_origin(kind)
    parts = get_args(kind)
    if origin is UnionType:
        return _built(parts[0], value, place)
    if isinstance(kind, type) and is_dataclass(kind) and isinstance(value, dict):
        kinds = get_type_hints(kind)
        at = f"{place}, " if place else ""
        if unknown := value.keys() - kinds.keys():
            raise ValueError(f"{at}{min(unknown)} is not a key that a rulebook has here.")
        if missing := [
            each.name
            for each in fields(kind)
            if each.default is each.default_factory is MISSING and value.get(each.name, "") == ""
        ]:
            raise ValueError(f"{at}{listed(missing)} must be given.")
        return kind(**{key: _built(kinds[key], each, at + key) for key, each in value.items()})
    if origin is Sequence and isinstance(value, list):
        return tuple(_built(parts[0], each, f"{place} {number}") for number, each in enumerate(value, 1))
    if origin is Mapping and isinstance(value, dict):
        return {
            _built(parts[0], key, f"{place}, {key}"): _built(parts[1], each, f"{place}, {key}")
            for key, each in value.items()
        }
    if kind is Fraction:
        try:
            return parse_measure(str(value))
        except ValueError as error:
            raise ValueError(f"{place}: {error}") from None
    if value in parts if origin is Literal else type(value) is kind and not (kind is int and value < 0):
        return value
    wanted = (
        f"one of {listed(filter(None, parts), 'or')}" if origin is Literal else "a list" if origin is Sequence else None
    )
    raise ValueError(
        f"{place} must be {wanted or KINDS.get(kind, 'a date' if kind.__name__ == 'date' else 'a table')}."
    )


def _check_tests(rulebook: Rulebook) -> None:
    tests = [test for rule in rulebook.rules for test in rule.tests]
    keys = [test.key for test in tests]
    for key in (*keys, *rulebook.apparatus):
        if keys.count(key) > 1 or not re.fullmatch(rf"[\w-]{{1,{LONGEST_KEY}}}", key, re.ASCII):
            raise ValueError(f"“{key}” must be given once, in up to {LONGEST_KEY} letters, figures and hyphens.")
    for test in tests:
        if unknown := set(test.apparatus) - set(rulebook.apparatus):
            raise ValueError(f"The test {test.key}: {min(unknown)} is not listed under [apparatus].")
        if not test.months or bool(test.unit) != bool(test.least or test.least_percent):
            raise ValueError(f"The test {test.key} needs its months, and a unit only with least or least_percent.")


def _check(rulebook: Rulebook) -> None:
    numbers = [rule.number for rule in rulebook.rules]
    for key in (rulebook.id, *(each.kind for each in rulebook.papers), *(each.key for each in rulebook.questions)):
        if not re.fullmatch(rf"[\w-]{{1,{LONGEST_KEY}}}", key, re.ASCII):
            raise ValueError(f"“{key}” must be up to {LONGEST_KEY} letters, figures and hyphens.")
    if rulebook.procedure and rulebook.procedure.report_due_day > 28:
        raise ValueError("report_due_day must be from 1 to 28.")
    _check_tests(rulebook)
    for rule in rulebook.rules:
        if numbers.count(rule.number) > 1 or len(rule.number) > LONGEST_KEY:
            raise ValueError(f"{rule.citation} is given twice, or its number is over {LONGEST_KEY} characters.")
        columns = {column.key: column for table in (PLANT, APPROACHES, PROTECTIONS) for column in table.columns}
        for check in rule.checks:
            keys = [*([] if check.label else [check.key]), *check.where, *filter(None, [check.waived_by])]
            if unknown := [key for key in keys if key not in columns]:
                raise ValueError(f"{rule.citation}: plans have no key {unknown[0]}. A reading needs a label.")
            is_a_choice = bool(check.column.choices)
            if bool(check.one_of) != is_a_choice or (not is_a_choice and check.column.holds == "text"):
                raise ValueError(
                    f"{rule.citation}: {check.key} takes {'one_of' if is_a_choice else 'least, most, above or below'}."
                )
        for each in (rule, *rule.checks):
            if unknown := [*set(each.machines) - set(MACHINES), *set(each.equipment) - set(rulebook.equipment)]:
                raise ValueError(
                    f"{rule.citation}: {unknown[0]} is not a kind of machine, or listed under [equipment]."
                )
