"""A case with everything in it, read once. Pages and acts ask their questions of this."""

from datetime import date
from functools import cached_property
from typing import Any

from django.db.models import Prefetch, QuerySet

from crossings.models import Crossing, Order, OrderLine, Railroad
from crossings.models.terms import named_railroads, read_named_railroads
from crossings.roster import Roster
from office.calendar import Bound, jurisdiction
from office.models import User
from office.prepared import prepared
from office.related import prefetch
from permits.conformity import Conformity
from permits.contents import Contents
from permits.filed_tables import tables_to_answer_for
from permits.models import Case, Event, Filing, Milestone, Paper, Version, Visit
from permits.stages import Stage


def with_contents(cases: QuerySet[Case]) -> QuerySet[Case]:
    related: list[Any] = [
        "crossings__parties",
        Prefetch("filings__versions__papers", Paper.objects.select_related("document")),
        "filings__versions__signatures",
        Prefetch("milestones", Milestone.objects.select_related("version__filing__case")),
        Prefetch("visits", Visit.objects.select_related("inspector")),
    ]
    return named(cases).prefetch_related(*related)


def with_party_ids(cases: QuerySet[Case]) -> QuerySet:
    """For a list that names each case's parties, and needs no more of its contents."""
    at_its_crossings = "crossing_id IN (SELECT crossing_id FROM permits_case_crossings WHERE case_id = {owner})"
    return cases.annotate(known_railroad_ids=named_railroads("crossings_party", at_its_crossings))


def party_ids_of(case: Case) -> list[int]:
    """Of one read `with_party_ids`."""
    return read_named_railroads(vars(case)["known_railroad_ids"])


def named(cases: QuerySet[Case]) -> QuerySet[Case]:
    return cases.select_related("crossing", "plant", "follows__plant")


def read_contents(cases: list[Case]) -> list[Case]:
    """What `with_contents` does, by prepared queries, for `named` cases that have been read."""
    prefetch(prefetch(cases, "crossings"), "parties")
    versions = prefetch(prefetch(cases, "filings"), "versions")
    prefetch(versions, "papers", "document")
    prefetch(versions, "signatures")
    prefetch(cases, "milestones", "version__filing__case")
    prefetch(cases, "visits", "inspector")
    return cases


@prepared
def _case(pk: int) -> QuerySet[Case]:
    return named(Case.objects.filter(pk=pk))


class Casefile:
    def __init__(self, case: Case, roster: Roster, crossings: list[Crossing] | None = None) -> None:
        """`crossings` is given only for a case that is not yet saved."""
        self.case = case
        self.roster = roster
        self.crossings = crossings or sorted(case.crossings.all(), key=lambda each: each != case.crossing)

    @classmethod
    def read(cls, case: Case, on: date) -> "Casefile":
        found = read_contents(_case(case.pk))
        if not found:
            raise Case.DoesNotExist
        return cls(found[0], Roster(on))

    @property
    def railroad_ids(self) -> list[int]:
        """The railroads as its crossings name them."""
        return [pk for crossing in self.crossings for pk in crossing.railroad_ids]

    @cached_property
    def parties(self) -> list[Railroad]:
        return self.roster.operators(self.railroad_ids)

    def parties_of(self, user: User) -> list[Railroad]:
        """Those for which a person may act now. A filing that one party alone signs is that party's to conduct."""
        own = user.railroads.all() if user.is_of_railroad else []
        in_hand = self.filings and self.case.stage not in (Stage.NEW, Stage.APPROVED)
        return [party for party in (self.contents.signers if in_hand else self.parties) if party in own]

    @cached_property
    def filings(self) -> list[Filing]:
        return list(self.case.filings.all()) if self.case.pk else []

    @property
    def filing(self) -> Filing:
        return self.filings[-1]

    def contents_of(self, version: Version) -> Contents:
        return Contents(version, self.parties, self.roster)

    @cached_property
    def contents(self) -> Contents:
        """The latest version of the latest filing."""
        return self.contents_of(list(self.filing.versions.all())[-1])

    @cached_property
    def milestones(self) -> list[Milestone]:
        return list(self.case.milestones.all()) if self.case.pk else []

    @property
    def approval(self) -> Milestone | None:
        return next((each for each in reversed(self.milestones) if each.event == Event.APPROVED), None)

    @cached_property
    def sheet(self) -> Version | None:
        """The filed version whose tables the plant is held to."""
        return tables_to_answer_for(self.crossings)

    def conformity(self, on: date) -> Conformity:
        """Under the rulebooks that had been adopted when the filing in hand was first filed."""
        filed = next((each.on for each in self.milestones if each.version.filing == self.filing), on)
        return Conformity.at(self.crossings, self.contents.version.machine, on, adopted_by=filed)

    @property
    def prescriptions(self) -> list[Order]:
        """The orders on these crossings alone, which say what device is to be built."""
        lines = OrderLine.objects.unvacated(self.roster.on).filter(crossing__in=self.crossings)
        return [] if self.case.follows_id else list(Order.objects.filter(lines__in=lines).exclude(place="").distinct())

    @property
    def return_to_answer(self) -> Milestone | None:
        """The Commission's return of the filing in hand, until it is filed again."""
        last = self.milestones[-1] if self.milestones else None
        return last if last and last.event == Event.RETURNED and last.version.filing == self.filing else None

    @property
    def fell_by(self) -> str:
        """How the latest filing came to nothing, if it did."""
        events = [each.event for each in self.milestones if each.version.filing == self.filing]
        return events[-1] if events and events[-1] in (Event.WITHDRAWN, Event.DENIED) else ""

    @property
    def awaited_visit(self) -> Visit | None:
        return next((visit for visit in self.case.visits.all() if visit.is_awaited), None)

    @property
    def latest_inspection(self) -> Visit | None:
        return next((visit for visit in reversed(list(self.case.visits.all())) if visit.visited_on), None)

    def earliest(self, filing: Filing | None, *, before: Milestone | None = None) -> list[Bound]:
        """What a step in this filing must follow. Filings that were withdrawn or denied hold nothing up."""
        bounds = [jurisdiction()]
        bounds += [
            Bound(crossing.known_from, f"{crossing} entered the register")
            for crossing in self.crossings
            if crossing.known_from
        ]
        if permit := self.case.follows:
            bounds.append(Bound(permit.issued_on, f"permit {permit.number} was issued"))
            if self.case.kind == Case.Kind.RESTORATION and permit.ended_on:
                bounds.append(Bound(permit.ended_on, f"permit {permit.number} ended"))
        return bounds + [
            Bound(milestone.on, str(milestone))
            for milestone in self.milestones
            if (before is None or milestone.pk < before.pk)
            and (milestone.event == Event.APPROVED or milestone.version.filing == filing)
        ]
