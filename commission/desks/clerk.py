"""The trays of cases on a clerk's desk."""

from collections.abc import Collection
from datetime import date

from django.db.models import Exists, OuterRef, Q, QuerySet

from commission.desks.trays import MOST_SHOWN, Item, Tray, item_for
from crossings.roster import Roster
from office.current import worded
from office.dates import long_date
from office.models import Role, User
from office.prepared import prepared
from office.routes import path_to
from office.trays import items_to_read
from permits.acts.inspections import when
from permits.casefile import party_ids_of, with_party_ids
from permits.models import Case, Milestone, Visit
from permits.stages import DRAFTS, OPEN, Stage
from workload.waiting import Side, with_waiting


def clerk_trays(user: User, roster: Roster) -> list[Tray]:
    waiting = _longest_waiting(roster.on)
    for_the_railroads = [pk for pk, _, _, side in waiting if side == Side.RAILROAD]
    waiting = [row for row in waiting if row[-1] == Side.COMMISSION]

    def at(*stages: Stage, is_stalled: bool = False) -> list[int]:
        """The longest waiting, and one more than is shown."""
        return [pk for pk, stage, stuck, _ in waiting if stage in stages and stuck == is_stalled][: items_to_read()]

    trays = [
        ("Permits to issue", at(Stage.PASSED), "Issue the permit", "issue"),
        ("Plans to decide", at(Stage.APPLICATION_FILED), "Read and decide", "case"),
        ("Inspections to set", at(Stage.PETITION_FILED, Stage.REPAIRED), "Set the inspection", "set-inspection"),
        ("Inspections not logged", at(Stage.INSPECTION_SET, is_stalled=True), "Enter or move it", "case"),
        ("With the inspectors", at(Stage.INSPECTION_SET), "", "case"),
        ("With the railroads", for_the_railroads[: items_to_read()], "", "case"),
    ]
    cases = {case.pk: case for case in _cases([pk for tray in trays for pk in tray[1]])}
    awaited = {visit.case_id: visit for visit in _awaited_visits(cases)}
    last_steps = {step.case_id: step for step in _last_steps(cases)}

    def item(case: Case, action: str, route: str) -> Item:
        whose = "Mine" if case.clerk == user else case.clerk or "Unassigned"
        step = _visit_set(awaited[case.pk]) if case.pk in awaited else _step_taken(last_steps[case.pk])
        return item_for(case, roster.operators(party_ids_of(case)), f"{whose} · {step}", action, route)

    return [
        Tray("Plants that failed a visit", _unfavourable_visits()),
        *(
            Tray(
                title,
                [item(cases[pk], action, route) for pk in ids],
                needs_me=bool(action),
                more_url=f"{path_to('cases')}?stage=open&sort=waiting" if len(ids) > MOST_SHOWN else "",
            )
            for title, ids, action, route in trays
        ),
    ]


@prepared
def _longest_waiting(on: date) -> QuerySet:
    stalled = Visit.objects.awaited().filter(
        Q(set_for__lt=on) | Q(inspector__is_active=False) | ~Q(inspector__role=Role.INSPECTOR), case=OuterRef("pk")
    )
    cases: QuerySet = Case.objects.filter(stage__in=OPEN).exclude(stage__in=DRAFTS).annotate(is_stalled=Exists(stalled))
    cases = with_waiting(cases).order_by("waiting_since", "number")
    return cases.values_list("pk", "stage", "is_stalled", "waiting_on")


@prepared
def _cases(ids: list[int]) -> QuerySet[Case]:
    return with_waiting(with_party_ids(Case.objects.filter(pk__in=ids))).select_related("crossing", "assigned_to")


@prepared
def _awaited_visits(case_ids: Collection[int]) -> QuerySet[Visit]:
    return Visit.objects.awaited().filter(case__in=case_ids).select_related("inspector")


@prepared
def _last_steps(case_ids: Collection[int]) -> QuerySet[Milestone]:
    steps = Milestone.objects.filter(case__in=case_ids).select_related("version__filing")
    return steps.order_by("case_id", "-pk").distinct("case_id")


def _visit_set(visit: Visit) -> str:
    has_gone = visit.inspector and not visit.inspector.is_inspector
    gone = worded(", who is no longer an inspector") if has_gone else ""
    return f"Set for {when(visit)}, with {visit.inspector_name}{gone}"


def _step_taken(step: Milestone) -> str:
    return f"{str(step).capitalize()} on {long_date(step.on)}"


@prepared
def _last_visits_that_failed() -> QuerySet[Visit]:
    """A routine visit stays here until the permit ends or a later visit is made."""
    after = Q(visited_on__gt=OuterRef("visited_on")) | Q(visited_on=OuterRef("visited_on"), pk__gt=OuterRef("pk"))
    later = Visit.objects.filter(after, permit=OuterRef("permit"))
    return Visit.objects.unfavourable().filter(~Exists(later), permit__ending="").named().order_by("visited_on")


def _unfavourable_visits() -> list[Item]:
    return [
        Item(
            str(visit),
            visit.get_absolute_url(),
            f"{long_date(visit.visited_on)} · {visit.defects.splitlines()[0]}",
            "Read the report",
            path_to("visit", visit.pk),
        )
        for visit in _last_visits_that_failed()
    ]
