from django.db.models import Exists, OuterRef, Q
from django.urls import reverse

from commission.desks.trays import Item, Tray, case_item
from crossings.roster import Roster
from office.dates import long_date
from office.models import User
from permits.acts.inspections import when
from permits.casefile import Casefile, with_contents
from permits.models import Case, Visit
from permits.stages import DRAFTS, OPEN, RETURNED, Stage


def clerk_trays(user: User, roster: Roster) -> list[Tray]:
    cases = with_contents(Case.objects.filter(stage__in=OPEN).exclude(stage__in=DRAFTS))
    files = sorted((Casefile(case, roster) for case in cases), key=lambda file: file.milestones[-1].on)

    def at(*stages: Stage, action: str = "", route: str = "case") -> list[Item]:
        return [case_item(file, _last_step(file), action, route) for file in files if file.case.stage in stages]

    awaited = [(file, visit) for file in files if (visit := file.awaited_visit) and visit.set_for]
    stalled = {
        file: f"Set for {when(visit)}, with {visit.inspector}"
        + ("" if visit.inspector.is_inspector else ", who is no longer an inspector")
        for file, visit in awaited
        if (visit.set_for and visit.set_for < roster.on) or not visit.inspector.is_inspector
    }
    return [
        Tray("Plants found wanting", _unfavourable_visits()),
        Tray("Permits to issue", at(Stage.PASSED, action="Issue the permit", route="issue")),
        Tray("Plans to decide", at(Stage.APPLICATION_FILED, action="Read and decide")),
        Tray(
            "Inspections to set",
            at(Stage.PETITION_FILED, Stage.REPAIRED, action="Set the inspection", route="set-inspection"),
        ),
        Tray(
            "Inspections not logged",
            [case_item(file, note, "Enter or move it") for file, note in stalled.items()],
        ),
        Tray(
            "With the inspectors",
            [case_item(file, f"{when(visit)}, {visit.inspector}") for file, visit in awaited if file not in stalled],
            needs_me=False,
        ),
        Tray("With the railroads", at(*RETURNED, Stage.APPROVED, Stage.REPAIR), needs_me=False),
    ]


def _last_step(file: Casefile) -> str:
    last = file.milestones[-1]
    return f"{str(last).capitalize()} on {long_date(last.on)}"


def _unfavourable_visits() -> list[Item]:
    """A routine visit stays here until the permit ends or a later visit is made."""
    after = Q(visited_on__gt=OuterRef("visited_on")) | Q(visited_on=OuterRef("visited_on"), pk__gt=OuterRef("pk"))
    later = Visit.objects.filter(after, permit=OuterRef("permit"))
    visits = Visit.objects.unfavourable().filter(~Exists(later), permit__ending="").named().order_by("visited_on")
    return [
        Item(
            str(visit),
            visit.get_absolute_url(),
            f"{long_date(visit.visited_on)} · {visit.defects.splitlines()[0]}",
            "Read the report",
            reverse("visit", args=[visit.pk]),
        )
        for visit in visits
    ]
