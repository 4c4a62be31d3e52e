"""The ids of the records that a search finds, whoever may read them. Each query is prepared, and most find nothing."""

from collections.abc import Collection
from typing import Any

from django.db.models import Model, QuerySet

from crossings.models import Crossing, Edition, Hearing, Order, Plant, Railroad
from crossings.roster import Roster
from office.matching import matching
from office.prepared import prepared
from oversight.models import ProtectionCase
from permits.models import Case, Permit
from permits.spellings import crossing_ids_with_a_word_beginning, word_beginning
from plant_changes.models import ChangeApplication

Found = dict[type[Model], list[int]]

# The field that holds each kind's number, and the words by which a person may say that they mean it.
NUMBERS: dict[type[Model], tuple[str, tuple[str, ...]]] = {
    Crossing: ("list_number", ("list",)),
    Plant: ("tower", ("tower", "plant")),
    Permit: ("number", ("permit",)),
    Case: ("number", ("docket", "case")),
    ChangeApplication: ("number", ("docket", "case")),
    ProtectionCase: ("number", ("docket", "case")),
}


def by_number(kind: str, number: int) -> Found:
    return {
        model: _with(number, model=model, lookup=field)
        for model, (field, kinds) in NUMBERS.items()
        if kind in ("", *kinds)
    }


def by_name(words: str, roster: Roster) -> Found:
    """Accents, spaces and punctuation count for nothing, and a match begins a word."""
    pattern = word_beginning(words)
    here = crossing_ids_with_a_word_beginning(words)
    return {
        Railroad: list(roster.search(words)) if any(each.isalnum() for each in words) else [],
        Crossing: here,
        Plant: [*_with(here, model=Plant, lookup="crossing__in"), *_plants_named(pattern, here)],
        Case: _with(here, model=Case, lookup="crossing__in"),
        ProtectionCase: _with(here, model=ProtectionCase, lookup="crossing__in"),
        ChangeApplication: _with(here, model=ChangeApplication, lookup="plant__crossing__in"),
        Order: _spelt(pattern, model=Order, field="title"),
        Hearing: _spelt(pattern, model=Hearing, field="subject"),
        Edition: _editions_of_no_known_place(pattern),
    }


def _ids(rows: QuerySet) -> QuerySet:
    return rows.order_by().values_list("pk", flat=True)


@prepared
def _with(value: Any, *, model: type[Model], lookup: str) -> QuerySet:
    return _ids(model._default_manager.filter(**{lookup: value}))


@prepared
def _spelt(pattern: str, *, model: type[Model], field: str) -> QuerySet:
    return _ids(model._default_manager.filter(matching(pattern, field)))


@prepared
def _plants_named(pattern: str, crossing_ids: Collection[int]) -> QuerySet:
    """Any other plant's name is among the spellings of its crossing."""
    named = Plant.objects.filter(matching(pattern, "location", "printed_location"))
    permitted = Permit.objects.filter(crossings__in=crossing_ids).values("plant")
    return _ids(named.filter(crossing=None)).union(_ids(named.filter(pk__in=permitted)))


@prepared
def _editions_of_no_known_place(pattern: str) -> QuerySet:
    return _ids(Edition.objects.filter(matching(pattern, "place"), plant=None, crossing=None, correction=None))
