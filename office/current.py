"""The office, and what its rulebook says. Within a request it is read from the database once."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import date
from typing import Any, TypeVar

from django.db.models import Field, QuerySet

from interlocking.rulebooks import Procedure, Rulebook
from office.models import Adoption, Office, Title
from office.prepared import first, prepared
from office.records import unstruck
from office.refusals import Refusal
from office.request_cache import cached_for_request, is_read_only_request, read_only_request, request_cache
from office.sql import InSql, fetch_prepared

_read: ContextVar[list[Office] | None] = ContextVar("office", default=None)
_questions: list[str] = []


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


@prepared
def _offices(*, questions: tuple[str, ...]) -> QuerySet[Office]:
    return Office.objects.annotate(**{f"answer{at}": InSql(f"({sql})", Field()) for at, sql in enumerate(questions)})


def _read_the_office() -> Office:
    if office := first(_offices(questions=tuple(_questions) if is_read_only_request() else ())):
        return office
    raise Office.DoesNotExist("The office has not been opened.")


def asked_with_the_office(sql: str) -> Callable[[], Any]:
    """For a query of one value that nearly every page asks. A request that only reads is spared a trip for it."""
    name = f"answer{len(_questions)}"
    _questions.append(sql)

    def answer() -> Any:
        known = vars(the_office()) if is_read_only_request() else {}
        return known[name] if name in known else fetch_prepared(sql, {})[0][0]

    return answer


def the_office() -> Office:
    read = _read.get()
    if read is None:
        return _read_the_office()
    if not read:
        read.append(_read_the_office())
    return read[0]


def read_as_of(day: date) -> None:
    """A page says which day it shows, so that crossings are named as they were then."""
    values = request_cache()
    if values is not None:
        values[read_as_of] = day


def day_being_read() -> date:
    return (request_cache() or {}).get(read_as_of) or the_office().today


def cite(topic: str) -> str:
    """The office's rule on a topic, such as "Rule 7". A case cites the rulebook under which it was filed."""
    return the_office().rulebook.cite(topic)


def worded(text: str) -> str:
    return the_office().rulebook.worded(text)


def policies() -> Procedure:
    return the_office().policies


@prepared
def _adoptions() -> QuerySet[Adoption]:
    return Adoption.objects.all()


_has_adopted = asked_with_the_office(f"SELECT EXISTS (SELECT FROM {unstruck('office_adoption')} adoption)")


def adoptions() -> list[Adoption]:
    return [] if is_read_only_request() and not _has_adopted() else cached_for_request(_adoptions)


def rulebooks_in_effect(on: date | None = None) -> list[Rulebook]:
    """The office's own, then those that it had adopted by the day."""
    office = the_office()
    adopted = [each.rulebook for each in adoptions() if each.effective_on <= (on or office.today)]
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
Value = TypeVar("Value")
kept = cached_for_request
read_once = caching_office
read_again = clear_office_cache
only_reading = read_only_request
