"""Checks pieces of apparatus against their own records."""

from collections.abc import Collection
from datetime import date

from django.db.models import Max, Min

from office.dates import long_date
from office.sql import any_of
from upkeep.models import Alteration, Apparatus, TestRecord
from upkeep.periodic.catalogue import requirements_of


def history_mistakes(pieces: Collection[Apparatus]) -> dict[Apparatus, dict[str, str]]:
    """How each piece, as it is described, contradicts its records, by the field at fault. A sound one is left out."""
    days: dict[int, list[date]] = {piece.pk: [] for piece in pieces}
    keys: dict[int, set[str]] = {piece.pk: set() for piece in pieces}
    records = TestRecord.objects.filter(piece__in=any_of(days)).order_by().values_list("piece", "test_key")
    for pk, key, first, last in records.annotate(Min("tested_on"), Max("tested_on")):
        days[pk] += [first, last]
        keys[pk].add(key)
    for pk, day in Alteration.objects.filter(piece__in=any_of(days)).values_list("piece", "on"):
        days[pk].append(day)
    found = {piece: _mistakes(piece, days[piece.pk], keys[piece.pk]) for piece in pieces}
    return {piece: mistakes for piece, mistakes in found.items() if mistakes}


def _mistakes(piece: Apparatus, days: list[date], test_keys: set[str]) -> dict[str, str]:
    mistakes = {}
    if days and piece.new_on and min(days) < piece.new_on:
        mistakes["new_on"] = f"{piece.name} has a record of {long_date(min(days))}, before it would be new."
    if days and piece.retired_on and max(days) > piece.retired_on:
        mistakes["retired_on"] = f"{piece.name} has a record of {long_date(max(days))}, after it would be retired."
    if test_keys - {each.key for each in requirements_of(piece.kind)}:
        mistakes["kind"] = f"{piece.name} has records of another kind’s tests. Retire it, and list the new piece."
    return mistakes
