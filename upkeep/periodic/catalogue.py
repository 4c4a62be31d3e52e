"""The kinds of apparatus, and the tests of each. A kind or a test is named with its rulebook, as "fra-2024:cable"."""

from dataclasses import dataclass
from functools import cache

from interlocking.files.text import fold
from interlocking.rulebooks import PeriodicTest, Rule, get_rulebook
from interlocking.wording import listed, quoted
from office.current import rulebooks_in_effect
from office.refusals import Refusal

POLICY = "periodic_tests"


@dataclass(frozen=True)
class Requirement:
    rule: Rule
    test: PeriodicTest

    def __str__(self) -> str:
        return self.test.name

    @property
    def key(self) -> str:
        return f"{self.rule.book}:{self.test.key}"


def kinds_in_effect() -> dict[str, str]:
    return {f"{book.id}:{key}": label for book in rulebooks_in_effect() for key, label in book.apparatus.items()}


def kind_label(kind: str) -> str:
    book, _, key = kind.partition(":")
    return get_rulebook(book).apparatus[key]


@cache
def requirements_in(book: str) -> dict[str, Requirement]:
    found = (Requirement(rule, test) for rule in get_rulebook(book).rules for test in rule.tests)
    return {each.key: each for each in found}


def requirement(key: str) -> Requirement:
    return requirements_in(key.partition(":")[0])[key]


@cache
def requirements_of(kind: str) -> tuple[Requirement, ...]:
    book, _, key = kind.partition(":")
    return tuple(each for each in requirements_in(book).values() if key in each.test.apparatus)


def is_timed(kind: str) -> bool:
    return any(each.test.least_percent for each in requirements_of(kind))


def kind_named(text: str) -> str:
    """By its key or its label. Raises ValueError."""
    kinds = kinds_in_effect()
    for kind, label in kinds.items():
        if fold(text) in (fold(kind), fold(kind.partition(":")[2]), fold(label)):
            return kind
    keys = listed((kind.partition(":")[2] for kind in kinds), "or")
    raise ValueError(f"{quoted(text)} is not a kind of apparatus. Write one of {keys}.")


def requirement_named(kind: str, text: str) -> Requirement:
    """By its key, its name or its rule's number. Of a kind with one test, it need not be named."""
    tests = requirements_of(kind)
    wanted = fold(text)
    found = [
        each
        for each in tests
        if not wanted or wanted in map(fold, (each.key, each.test.key, each.test.name, each.rule.number))
    ]
    if len(found) != 1:
        raise Refusal(f"Say which test it was: {listed((each.test.key for each in tests), 'or')}.", field="test")
    return found[0]
