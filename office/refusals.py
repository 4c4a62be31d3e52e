"""`Refusal`, the validation error that acts raise, and helpers that raise it."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import cache
from typing import TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model

from interlocking.wording import without_doubled_stops

Item = TypeVar("Item")


class Refusal(ValidationError):
    """An act that may not be done as asked. Each reason names its cause; `field` is the argument at fault."""

    def __init__(self, *reasons: str, field: str = NON_FIELD_ERRORS) -> None:
        super().__init__({field: list(map(without_doubled_stops, reasons))})

    @classmethod
    def by_field(cls, reasons: Mapping[str, str]) -> "Refusal":
        refusal = cls()
        refusal.error_dict = {
            field: [ValidationError(without_doubled_stops(reason))] for field, reason in reasons.items()
        }
        return refusal

    def __str__(self) -> str:
        return " ".join(self.messages)


def require_text(text: str, reason: str, *, field: str) -> str:
    if not text.strip():
        raise Refusal(reason, field=field)
    return text.strip()


def assign(record: Model, facts: Mapping[str, object]) -> None:
    for name, value in facts.items():
        record._meta.get_field(name)  # A misspelt name must fail, not vanish.
        setattr(record, name, value)


def save_valid(record: Model) -> None:
    """Save a record only if it would pass its form, whoever the caller is."""
    with _as_refusal():
        record.full_clean()
    record.save()


class Refusals(Refusal):
    """Of an act on many records: every one at fault, by its position. An act on one raises that one's own."""

    def __init__(self, by_position: Mapping[int, Refusal]) -> None:
        super().__init__()
        self.by_position = by_position
        self.error_dict = next(iter(by_position.values())).error_dict


def check_each(items: Iterable[Item], check: Callable[[Item], object]) -> None:
    refused = {}
    position = 0
    for position, item in enumerate(items):
        try:
            check(item)
        except Refusal as refusal:
            refused[position] = refusal.with_traceback(None)
    if refused:
        raise Refusals(refused) if position else refused[0]


def check_fields(record: Model) -> None:
    """As `save_valid` checks them, but with no query: links and uniqueness are the caller's to check."""
    with _as_refusal():
        record.clean_fields(exclude=_links(type(record)))


@cache
def _links(model: type[Model]) -> frozenset[str]:
    return frozenset(field.name for field in model._meta.fields if field.is_relation)


@contextmanager
def _as_refusal() -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        refusal = Refusal()
        refusal.error_dict = error.error_dict
        raise refusal from None
