"""The trays of cases and crossings on a railroad's desk."""

from collections import defaultdict
from datetime import date

from django.db.models import QuerySet

from commission.desks.trays import Item, Tray, case_item
from crossings.models import Crossing
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster, abbreviated
from office.current import worded
from office.dates import long_date
from office.models import Role, User
from office.prepared import prepared
from office.routes import path_to
from oversight.compliance import State
from oversight.obligations import Obligations
from permits.acts.inspections import when
from permits.casefile import Casefile, named, read_contents
from permits.models import Case
from permits.stages import DRAFTS, OPEN, RETURNED, Stage
from permits.standing import Standing, annotate_standing, may_read_periods
from permits.visibility import crossing_ids_for
from workload.waiting import Side, with_waiting

SIGN = "To sign"
FILE = "To file"
DRAFT = "Drafts to finish"
MEND = "To amend or repair"
BUILD = "Approved, to be built"
OTHERS = "Awaiting signatures"
COMMISSION = "With the Commission"
NOTICE = "Filed by another railroad"
ASKED = "Held for an answer to a request"
AWAITING_A_FILING = (Standing.ORDERED, Standing.APPROVED, Standing.CANCELLED, Standing.FORFEITED)


def railroad_trays(user: User, roster: Roster) -> list[Tray]:
    own = [railroad for railroad in user.railroads.all() if roster.operator(railroad.pk) == railroad]
    if not own:
        return []  # A company that has been taken over has nothing left to do.
    items: dict[str, list[Item]] = defaultdict(list)
    for case in read_contents(_open_at(crossing_ids_for(user, roster))):
        file = Casefile(case, roster)
        may_sign = user.holds(Role.OFFICER) and any(railroad in file.contents.awaited for railroad in own)
        if file.parties_of(user):
            tray, item = _sort(file, may_sign)
        else:
            tray = NOTICE
            item = case_item(file, case.get_stage_display())
        items[tray].append(item)
    return [
        *(Tray(title, items[title]) for title in (SIGN, FILE, MEND, DRAFT)),
        Tray("Crossings awaiting your filing", _unattended_crossings(user, roster)),
        *(Tray(title, items[title], needs_me=False) for title in (BUILD, OTHERS, ASKED, COMMISSION, NOTICE)),
    ]


@prepared
def _open_at(crossing_ids: list[int]) -> QuerySet[Case]:
    there = Case.objects.filter(crossings__in=crossing_ids)
    return named(with_waiting(Case.objects.filter(pk__in=there, stage__in=OPEN)))


@prepared
def _with_no_open_case(crossing_ids: list[int], on: date, *, from_periods: bool) -> QuerySet:
    crossings: QuerySet = Crossing.objects.filter(pk__in=crossing_ids).exclude(cases__stage__in=OPEN)
    crossings = annotate_standing(crossings, on, from_periods=from_periods)
    return with_railroad_ids(crossings.filter(standing__in=AWAITING_A_FILING))


def _sort(file: Casefile, may_sign: bool) -> tuple[str, Item]:
    stage = file.case.stage
    contents = file.contents
    if stage in DRAFTS:
        if missing := len(contents.missing):
            return DRAFT, case_item(file, f"{contents.filing}: {missing} still to supply", "Resume")
        if not contents.awaited:
            return FILE, case_item(file, f"{contents.filing}, signed by all", "File it", "file")
        if declined := contents.declined_by:
            return MEND, case_item(file, f"Declined by the {abbreviated(declined)}", "Read why")
        if may_sign:
            return SIGN, case_item(file, str(contents.filing), "Check and sign", "sign")
        return OTHERS, case_item(file, "Awaits the " + ", ".join(each.abbreviation for each in contents.awaited))
    if stage in RETURNED:
        return MEND, case_item(file, file.case.get_stage_display(), "Read the reasons")
    if stage == Stage.REPAIR:
        return MEND, case_item(file, "The plant failed inspection", "Report the repairs", "repairs")
    if stage == Stage.APPROVED:
        return BUILD, case_item(file, "Petition for inspection once it is built")
    if vars(file.case)["waiting_on"] == Side.RAILROAD:
        return ASKED, case_item(file, file.case.get_stage_display())
    visit = file.awaited_visit
    return COMMISSION, case_item(file, f"Inspection on {when(visit)}" if visit else file.case.get_stage_display())


def _unattended_crossings(user: User, roster: Roster) -> list[Item]:
    """Where the next move is the railroads', and no one has made it."""
    found = _with_no_open_case(crossing_ids_for(user, roster), roster.on, from_periods=may_read_periods())
    bound = {row.crossing.pk: row for row in Obligations(roster, crossings=[each.pk for each in found])[:]}
    due = {pk: row.deadline for pk, row in bound.items()}
    items = []
    for crossing in sorted(found, key=lambda each: due.get(each.pk, date.max)):
        if crossing.pk in bound and bound[crossing.pk].state == State.SUSPENDED:
            continue
        note = worded(Standing(crossing.standing).label)
        if crossing.standing == Standing.ORDERED and (day := due.get(crossing.pk)):
            note = worded(f"{'Overdue: a permit was' if day < roster.on else 'A permit is'} due by {long_date(day)}")
        petition = crossing.standing in (Standing.APPROVED, Standing.CANCELLED)
        items.append(
            Item(
                str(crossing),
                crossing.get_absolute_url(),
                note + crossing.duplicate_note,
                "Petition" if petition else "Apply",
                path_to("start-petition" if petition else "start-application", crossing.pk),
            )
        )
    return items
