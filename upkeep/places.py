"""Queries for the defects of a plant or a case, and for the railroads that must repair them."""

from collections.abc import Iterable

from django.db.models import Q
from django.urls import reverse
from django.utils.text import Truncator

from correspondence.subjects import parties_to
from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from office.dates import long_date
from office.related import related
from permits.models import Case, Visit
from upkeep.models import Defect

LONGEST_GROUNDS = 300  # They travel in an address.


def at_plant(plant: Plant) -> Q:
    return Q(plant__in=plant_ids_within(plant))


def plant_ids_within(plant: Plant) -> list[int]:
    """Its own, and those of the plants that were merged into it."""
    plants = [plant]
    for each in plants:
        plants += [absorbed for absorbed in related(each, "absorbed") if absorbed not in plants]
    return [each.pk for each in plants]


def in_case(case: Case) -> Q:
    return at_crossings_or_plants(case.crossings.all(), plant_ids_within(case.plant) if case.plant else [])


def at_crossings_or_plants(crossings: Iterable[Crossing | int], plant_ids: list[int]) -> Q:
    """Before there is a plant, a defect belongs to its crossing, in whichever case it was found."""
    return Q(plant=None, crossing__in=crossings) | Q(plant__in=plant_ids)


def at_visit(visit: Visit) -> Q:
    if visit.permit:
        return at_plant(visit.permit.plant)
    assert visit.case is not None
    return in_case(visit.case)


def surviving(plant: Plant) -> Plant:
    while plant.merged_into:
        plant = plant.merged_into
    return plant


def cancellation_url(defect: Defect) -> str:
    """The page that cancels its plant's permit, with the defect as the grounds. Empty if none is in force."""
    permits = surviving(defect.plant).permits.all() if defect.plant else ()
    permit = next((each for each in permits if not each.ending), None)
    if permit is None:
        return ""
    grounds = f"Found on {long_date(defect.found_on)}: {Truncator(defect.in_brief).chars(LONGEST_GROUNDS)}"
    return reverse("cancel", args=[permit.number], query={"grounds": grounds})


def parties_at(defect: Defect, roster: Roster) -> list[Railroad]:
    if defect.plant:
        return parties_to(surviving(defect.plant), roster)
    return parties_to(defect.case, roster) if defect.case else roster.operators(defect.crossing.railroad_ids)


def repairers_among(parties: list[Railroad], defect: Defect, roster: Roster) -> list[Railroad]:
    """The railroad that is named, or its successor. If none is, or it has left the plant, all of them."""
    named = roster.operator(defect.railroad_id) if defect.railroad_id else None
    return [named] if named and named in parties else parties


def repairers_of(defect: Defect, roster: Roster) -> list[Railroad]:
    return repairers_among(parties_at(defect, roster), defect, roster)


class Repairers:
    """For many defects: each place's parties are read once."""

    def __init__(self, roster: Roster) -> None:
        self.roster = roster
        self._parties: dict[tuple[int | None, ...], list[Railroad]] = {}

    def of(self, defect: Defect) -> list[Railroad]:
        place = (defect.plant_id,) if defect.plant_id else (defect.case_id, defect.crossing_id)
        if place not in self._parties:
            self._parties[place] = parties_at(defect, self.roster)
        return repairers_among(self._parties[place], defect, self.roster)
