"""The railroads, read once: who goes by which name, and who operates whose road on a given day."""

import re
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from copy import copy
from datetime import date
from functools import cached_property, lru_cache

from django.db.models import QuerySet

from crossings.models import Railroad
from crossings.models.terms import NamedRailroad
from crossings.nicknames import formal_name
from interlocking.accents import unaccented
from office.current import asked_with_the_office
from office.models import User
from office.request_cache import cached_for_request, is_read_only_request
from office.sql import digest_of

CORPORATE_WORDS = re.compile(r"\b(and|rys?|r r|rr|railway|railroad|co|company)\b")
_digest_of_railroads = asked_with_the_office(digest_of("crossings_railroad"))
_held: ContextVar["Directory | None"] = ContextVar("directory", default=None)


@lru_cache(maxsize=10_000)
def spelling_key(text: str) -> str:
    """The same for every way of accenting and punctuating one name: "G., C. & S. F. Ry." and "GCSF"."""
    words = " ".join(re.findall(r"\w+", unaccented(text).casefold()))
    return CORPORATE_WORDS.sub("", words).replace(" ", "") or words


def abbreviated(railroads: Iterable[Railroad]) -> str:
    return " × ".join(railroad.abbreviation for railroad in railroads)


def officials_of(railroads: Iterable[Railroad]) -> QuerySet[User]:
    return officials_among([railroad.pk for railroad in railroads])


def officials_among(railroad_ids: list[int]) -> QuerySet[User]:
    return User.objects.filter(railroads__in=railroad_ids, is_active=True).distinct()


class Railroads(dict[int, Railroad]):
    def __missing__(self, pk: int) -> Railroad:
        """Struck records, and stored plan tables, may name a railroad that is struck out or merged."""
        struck = Railroad.with_struck.filter(pk=pk).first()
        if struck is None:
            raise KeyError(pk)
        return self[struck.merged_into_id] if struck.merged_into_id else struck


class Directory:
    """Every railroad under the names that it had on one day, with the ways of finding it."""

    def __init__(self, railroads: Iterable[Railroad]) -> None:
        self.railroads = Railroads({railroad.pk: railroad for railroad in railroads})

    def as_of(self, on: date) -> "Directory":
        """Of the one with today's names. It is this very one, unless a railroad has been renamed since the day."""
        if on >= self._last_renaming:
            return self
        return Directory(railroad.as_named_on(on) for railroad in self.railroads.values())

    @cached_property
    def _last_renaming(self) -> date:
        return max((day for road in self.railroads.values() for day, _ in road.renamings), default=date.min)

    @cached_property
    def choices(self) -> list[tuple[str, str]]:
        return [(road.code, road.name) for road in self.railroads.values()]

    @cached_property
    def by_exact_spelling(self) -> dict[str, Railroad]:
        return {each: road for road in reversed(self.railroads.values()) for each in road.spellings}

    @cached_property
    def by_spelling(self) -> dict[str, Railroad]:
        return {spelling_key(each): road for road in reversed(self.railroads.values()) for each in road.spellings}


@contextmanager
def railroads_unchanged() -> Iterator[None]:
    """For an act on many records that changes no railroad. Naming each crossing then needs no query."""
    token = _held.set(_current_shared_directory())
    try:
        yield
    finally:
        _held.reset(token)


def _current_shared_directory() -> Directory:
    """Nearly every page needs it. Pages that only read share one, for as long as the table is unchanged."""
    if held := _held.get():
        return held
    return _shared_directory(_digest_of_railroads())


@lru_cache(maxsize=1)
def _shared_directory(digest: object) -> Directory:
    return Directory(Railroad.objects.all())


class Roster:
    def __init__(self, on: date, *, only_for_names: bool = False) -> None:
        """`only_for_names` promises that no railroad will be changed, so that even an act can use the shared ones."""
        self.on = on
        if only_for_names or is_read_only_request():
            self._as_named_now = cached_for_request(_current_shared_directory)
        else:
            self._as_named_now = Directory(Railroad.objects.all())
        self._by_day: dict[date, Directory] = {}

    @property
    def _on_the_day(self) -> Directory:
        if self.on not in self._by_day:
            self._by_day[self.on] = self._as_named_now.as_of(self.on)
        return self._by_day[self.on]

    @property
    def railroads(self) -> dict[int, Railroad]:
        """By id, under the names that they had on the day."""
        return self._on_the_day.railroads

    @property
    def choices(self) -> list[tuple[str, str]]:
        """Each code, with its name."""
        return self._on_the_day.choices

    @classmethod
    def whole(cls) -> "Roster":
        """With every succession on record, for questions that do not depend on the day."""
        return cls(date.max)

    def as_of(self, on: date) -> "Roster":
        other = copy(self)
        other.on = on
        return other

    def succession(self, railroad_id: int) -> Iterator[Railroad]:
        """The railroad, then each company that had taken it over by the day."""
        railroad = self.railroads[railroad_id]
        yield railroad
        while railroad.successor_id and railroad.succeeded_on and railroad.succeeded_on <= self.on:
            railroad = self.railroads[railroad.successor_id]
            yield railroad

    def operator(self, railroad_id: int) -> Railroad:
        railroad = self.railroads[railroad_id]
        return list(self.succession(railroad_id))[-1] if railroad.successor_id else railroad

    def operators(self, railroad_ids: Iterable[int]) -> list[Railroad]:
        return list({road.id: road for road in map(self.operator, self._there(railroad_ids))}.values())

    def _there(self, railroad_ids: Iterable[int]) -> list[int]:
        """Without those that had not yet joined by the day, or had left."""
        return [pk for pk in railroad_ids if not isinstance(pk, NamedRailroad) or pk.is_there(self.on)]

    def operators_with_predecessors(self, railroad_ids: Iterable[int]) -> dict[Railroad, list[Railroad]]:
        """Each operator once, with those of the named railroads that it has taken over."""
        found: dict[Railroad, list[Railroad]] = {}
        for pk in self._there(railroad_ids):
            predecessors = found.setdefault(self.operator(pk), [])
            if self.operator(pk).pk != pk:
                predecessors.append(self.railroads[pk])
        return found

    def ever_operating(self, railroad_ids: Iterable[int]) -> list[Railroad]:
        """The named railroads, and each company that had taken one over by the day."""
        return list(dict.fromkeys(railroad for pk in railroad_ids for railroad in self.succession(pk)))

    def with_predecessors(self, railroad_ids: Iterable[int]) -> list[int]:
        wanted = set(railroad_ids)
        return [
            pk
            for pk, its in self.railroads.items()
            if pk in wanted or (its.successor_id and any(road.pk in wanted for road in self.succession(pk)))
        ]

    def find(self, spelling: str) -> Railroad | None:
        """An exact spelling comes first, since an older register may have two names that differ only in accents."""
        return self._on_the_day.by_exact_spelling.get(spelling) or self.by_spelling.get(spelling_key(spelling))

    @property
    def by_spelling(self) -> dict[str, Railroad]:
        return self._on_the_day.by_spelling

    def search(self, words: str) -> list[int]:
        """The railroad that goes by exactly this name, or else all whose names contain it."""
        if found := self.find(words):
            return [found.pk]
        wanted = unaccented(formal_name(words)).casefold()
        return [
            pk
            for pk, railroad in self.railroads.items()
            if any(wanted in unaccented(spelling).casefold() for spelling in railroad.spellings)
        ]
