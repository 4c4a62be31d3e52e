"""Desk trays for hearings, overdue orders and missing reports."""

from collections import Counter
from dataclasses import replace
from datetime import date

from django.db.models import QuerySet
from django.template.defaultfilters import pluralize

from commission.desks.trays import Item, Tray
from crossings.models import DraftOrder, Hearing, Railroad
from crossings.roster import Roster
from interlocking.wording import counted
from office.current import policies
from office.dates import add_months, long_date, long_month
from office.grouping import group_by
from office.models import Role, User
from office.money import dollars
from office.prepared import prepared
from office.routes import path_to
from office.trays import items_to_read
from oversight.compliance import State, per_crossing
from oversight.duties import Duties
from oversight.models import Referral, ReportDraft
from oversight.obligations import Obligations
from oversight.owed import Owed


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    by_day = group_by(_hearings_not_held(), lambda hearing: hearing.sitting.day <= roster.on)

    def sittings(has_come: bool, action: str = "") -> list[Item]:
        return [
            Item(str(each), each.get_absolute_url(), str(each.sitting), action, each.get_absolute_url())
            for each in by_day.get(has_come, [])
        ]

    drafts = [
        Item(
            str(draft),
            draft.get_absolute_url(),
            f"Deadline {long_date(draft.deadline)}",
            "Read and issue",
            draft.get_absolute_url(),
        )
        for draft in _draft_orders()
    ]
    referrals = [
        Item(
            str(each),
            each.get_absolute_url(),
            f"Prepared on {long_date(each.prepared_on)}",
            "Record that it was sent",
            path_to("update-referral", each.pk),
        )
        for each in _referrals_not_sent()
    ]
    return [
        Tray("Hearings to record or continue", sittings(True, "Open it")),
        Tray("Orders in draft", drafts),
        Tray("Referrals to send to the Attorney General", referrals),
        Tray("Coming hearings", sittings(False), needs_me=False),
    ]


@prepared
def _hearings_not_held() -> QuerySet[Hearing]:
    return Hearing.objects.filter(held_on=None, called_off_on=None).prefetch_related("sittings")


@prepared
def _draft_orders() -> QuerySet[DraftOrder]:
    return DraftOrder.objects.all()


@prepared
def _referrals_not_sent() -> QuerySet[Referral]:
    return Referral.objects.filter(lodged_on=None, outcome="").select_related("railroad")


@prepared
def _report_drafts(railroad_ids: list[int]) -> QuerySet[ReportDraft]:
    return ReportDraft.objects.filter(railroad__in=railroad_ids).order_by()


def overdue_for_clerks(user: User, roster: Roster) -> list[Tray]:
    title = "Crossings past an order’s deadline"
    items = _overdue(roster)
    if not policies().weekly_penalty:
        return [Tray(title, items, more_url=f"{path_to('compliance-crossings')}?state=overdue")]
    return [Tray(title, items, more_url=path_to("referrals"), more_label="Whom to refer to the Attorney General")]


def missing_for_clerks(user: User, roster: Roster) -> list[Tray]:
    return [Tray("Monthly reports missing", _missing(roster), more_url=f"{path_to('reports')}?state=missing")]


def _overdue(roster: Roster, railroads: list[int] | None = None) -> list[Item]:
    """The longest overdue, and one more than is shown."""
    overdue = Obligations(roster, railroads=railroads, state=State.OVERDUE, sort="-weeks")
    crossing_ids = overdue.first_crossings(items_to_read())
    all_there = replace(overdue, crossings=crossing_ids)[:] if crossing_ids else []
    items = []
    for crossing, rows in group_by(all_there, lambda row: row.crossing).items():
        weeks = max(row.weeks for row in rows)
        detail = (
            f"{weeks} week{pluralize(weeks)} overdue, a penalty of up to {dollars(per_crossing(rows))} "
            f"{'so far' if railroads else 'in all'}"
        )
        if not policies().weekly_penalty:
            detail = rows[0].arithmetic
        items.append(Item(str(crossing), crossing.get_absolute_url(), detail + crossing.duplicate_note))
    return items


def _missing(roster: Roster) -> list[Item]:
    counts: Counter[int] = Counter()
    oldest: dict[int, date] = {}
    for named, count, month in Duties(roster, state="missing", only_unfiled=True).by_railroad():
        pk = roster.operator(named).id
        counts[pk] += count
        oldest[pk] = min(month, oldest.get(pk, month))
    railroads = roster.railroads
    worst = sorted(counts, key=lambda pk: (-counts[pk], railroads[pk].name))[: items_to_read()]
    return [
        Item(
            railroads[pk].name,
            f"{path_to('reports')}?railroad={railroads[pk].code}&state=missing&until={add_months(oldest[pk], 5):%Y-%m}",
            f"{counts[pk]} report{pluralize(counts[pk])}, the oldest for {long_month(oldest[pk])}",
        )
        for pk in worst
    ]


def overdue_for_railroads(user: User, roster: Roster) -> list[Tray]:
    """It stays until the order is met, whatever else has been filed, because the penalty runs until then."""
    penalty = policies().weekly_penalty
    return [
        Tray(
            _overdue_title(road, user),
            _overdue(roster, roster.with_predecessors([road.pk])),
            more_url=f"{path_to('compliance-crossings')}?railroad={road.code}",
            more_label=f"Every penalty that the {road.abbreviation} may owe, and how it is counted" if penalty else "",
            is_grave=True,
        )
        for road in user.railroads.all()
        if roster.operator(road.pk) == road
    ]


def _overdue_title(road: Railroad, reader: User) -> str:
    """Someone who serves several railroads has a tray for each."""
    whose = f"{road.abbreviation} crossings" if len(reader.railroads.all()) > 1 else "Crossings"
    title = f"{whose} past an order’s deadline"
    penalty = policies().weekly_penalty
    return f"{title}, at {dollars(penalty)} a week" if penalty else title


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    own = [road.pk for road in user.railroads.all() if roster.operator(road.pk) == road]
    all_owed = Owed.by(own, roster)
    drafts = _report_drafts(roster.with_predecessors(own))
    ready = {(draft.railroad_id, draft.month, draft.plant_id) for draft in drafts if not draft.unanswered}
    items = []
    for owed in all_owed.latest:
        railroad = owed[0].railroad
        month = owed[0].month
        signable = sum((railroad.pk, month, duty.plant.pk) in ready for duty in owed)
        due = f"{'overdue since' if owed[0].state == 'missing' else 'due on'} {long_date(owed[0].due_on)}"
        detail = f"{len(owed)} plant{pluralize(len(owed))}, {due}" + (
            f" · {signable} ready to sign" if signable else ""
        )
        sheet, signing = (path_to(route, railroad.code, month) for route in ("fill-reports", "sign-reports"))
        action = ("Check and sign", signing) if signable and user.holds(Role.OFFICER) else ("Fill them in", sheet)
        items.append(Item(f"{long_month(month)}, {railroad.abbreviation}", sheet, detail, *action))
    years = [
        Item(
            str(each.year),
            f"{path_to('reports')}?year={each.year}",
            f"{counted(each.reports, 'report')}, for {counted(each.months, 'month')}",
        )
        for each in all_owed.years
    ]
    return [
        Tray("Latest monthly reports owed" if years else "Monthly reports owed", items),
        Tray("All monthly reports owed, by year", years, needs_me=False),
    ]
