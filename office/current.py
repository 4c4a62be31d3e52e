"""The office, and what its rulebook says. Within a request it is read from the database once."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from typing import Any, TypeVar

from interlocking.rulebooks import Procedure, Rulebook
from office.models import Adoption, Office, Title
from office.refusals import Refusal

_read: ContextVar[list[Office] | None] = ContextVar("office", default=None)
_kept: ContextVar[dict[object, Any] | None] = ContextVar("kept", default=None)
Value = TypeVar("Value")


@contextmanager
def caching_office() -> Iterator[None]:
    """Also for an act on many records, which would otherwise ask for the office at each."""
    token = _read.set(_read.get() or [])
    try:
        yield
    finally:
        _read.reset(token)


def clear_office_cache() -> None:
    """For an act that has changed the office."""
    if read := _read.get():
        read.clear()


@contextmanager
def read_only_request() -> Iterator[None]:
    """For a request that changes nothing, so that `cached_for_request` can be trusted."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


@contextmanager
def without_request_cache() -> Iterator[None]:
    """Within such a request, for trying a change that will be rolled back."""
    token = _kept.set(None)
    try:
        yield
    finally:
        _kept.reset(token)


def is_read_only_request() -> bool:
    return _kept.get() is not None


def cached_for_request(read: Callable[..., Value], *arguments: Hashable) -> Value:
    """Within a request that changes nothing, it is read once."""
    values = _kept.get()
    if values is None:
        return read(*arguments)
    key = (read, *arguments)
    if key not in values:
        values[key] = read(*arguments)
    return values[key]


def the_office() -> Office:
    read = _read.get()
    if read is None:
        return Office.objects.get()
    if not read:
        read.append(Office.objects.get())
    return read[0]


def read_as_of(day: date) -> None:
    """A page says which day it shows, so that crossings are named as they were then."""
    values = _kept.get()
    if values is not None:
        values[read_as_of] = day


def day_being_read() -> date:
    return (_kept.get() or {}).get(read_as_of) or the_office().today


def cite(topic: str) -> str:
    """The office's rule on a topic, such as "Rule 7". A case cites the rulebook under which it was filed."""
    return the_office().rulebook.cite(topic)


def worded(text: str) -> str:
    return the_office().rulebook.worded(text)


def policies() -> Procedure:
    return the_office().policies


def _adoptions() -> list[Adoption]:
    return list(Adoption.objects.all())


def rulebooks_in_effect(on: date | None = None) -> list[Rulebook]:
    """The office's own, then those that it had adopted by the day."""
    office = the_office()
    adopted = [each.rulebook for each in cached_for_request(_adoptions) if each.effective_on <= (on or office.today)]
    return [office.rulebook, *adopted]


def rulebook_providing(name: str) -> Rulebook | None:
    return next((each for each in reversed(rulebooks_in_effect()) if each.provides(name)), None)


def is_on(policy: str) -> bool:
    """One of the office's procedure, or one that any rulebook in effect provides."""
    procedure = policies()
    return bool(getattr(procedure, policy) if hasattr(procedure, policy) else rulebook_providing(policy))


def require_policy(name: str) -> None:
    if not is_on(name):
        raise Refusal(f"The rules of this office ({the_office().rulebook}) do not provide for that.")


def title_choices() -> list[tuple[str, str]]:
    return [(title, Title(title).label) for title in policies().titles]


# The names of release 0.1.0.
kept = cached_for_request
read_once = caching_office
read_again = clear_office_cache
only_reading = read_only_request
