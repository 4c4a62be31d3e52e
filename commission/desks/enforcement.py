"""Who is late, and who has not reported."""

from django.template.defaultfilters import pluralize
from django.urls import reverse

from commission.desks.trays import Item, Tray
from crossings.models import DraftOrder, Hearing
from crossings.roster import Roster
from office.current import the_office
from office.dates import long_date, long_month
from office.grouping import grouped
from office.models import Role, User
from office.money import dollars
from oversight.compliance import State, Tally, obligations
from oversight.duties import duties
from oversight.models import Referral, ReportDraft


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    hearings = Hearing.objects.filter(held_on=None, called_off_on=None).prefetch_related("sittings")
    by_day = grouped(hearings, lambda hearing: hearing.sitting.day <= roster.on)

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
        for draft in DraftOrder.objects.all()
    ]
    referrals = [
        Item(
            str(each),
            each.get_absolute_url(),
            f"Prepared on {long_date(each.prepared_on)}",
            "Record its lodging",
            reverse("update-referral", args=[each.pk]),
        )
        for each in Referral.objects.filter(lodged_on=None, outcome="").select_related("railroad")
    ]
    return [
        Tray("Hearings to record or continue", sittings(True, "Open it")),
        Tray("Orders in draft", drafts),
        Tray("Informations to lodge", referrals),
        Tray("Overdue under an order", _overdue(roster), more_url=reverse("referrals")),
        Tray("Monthly reports missing", _missing(roster), more_url=f"{reverse('reports')}?state=missing"),
        Tray("Coming hearings", sittings(False), needs_me=False),
    ]


def _overdue(roster: Roster) -> list[Item]:
    overdue = (row for row in obligations(roster) if row.state == State.OVERDUE)
    items = []
    for crossing, rows in grouped(overdue, lambda row: row.crossing).items():
        weeks, roads = max(row.weeks for row in rows), ", ".join(row.railroad.abbreviation for row in rows)
        exposure = Tally(rows).per_crossing + Tally(rows).doubtful_per_crossing
        title = f"{crossing}{' (doubtful)' if crossing.is_doubtful else ''}"
        items.append(
            Item(
                title,
                crossing.get_absolute_url(),
                f"{roads} · {weeks} week{pluralize(weeks)}, {dollars(exposure)} in all",
            )
        )
    return items


def _missing(roster: Roster) -> list[Item]:
    missing = (duty for duty in duties(the_office(), roster) if duty.state == "missing")
    return [
        Item(
            railroad.name,
            f"{reverse('reports')}?railroad={railroad.code}&state=missing",
            f"{len(its)} report{pluralize(len(its))}, the oldest for {long_month(its[0].month)}",
        )
        for railroad, its in grouped(missing, lambda duty: roster.operator(duty.railroad.pk)).items()
    ]


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    own = [road.pk for road in user.railroads.all() if roster.operator(road.pk) == road]
    unfiled = (duty for duty in duties(the_office(), roster, railroads=own) if duty.report_id is None)
    drafts = ReportDraft.objects.filter(railroad__in=roster.with_predecessors(own))
    ready = {(draft.railroad_id, draft.month, draft.plant_id) for draft in drafts if not draft.unanswered}
    items = []
    for (railroad, month), owed in grouped(unfiled, lambda duty: (duty.railroad, duty.month)).items():
        signable = sum((railroad.pk, month, duty.plant.pk) in ready for duty in owed)
        due = f"{'overdue since' if owed[0].state == 'missing' else 'due on'} {long_date(owed[0].due_on)}"
        detail = f"{len(owed)} plant{pluralize(len(owed))}, {due}" + (
            f" · {signable} ready to sign" if signable else ""
        )
        sheet, signing = (reverse(route, args=[railroad.code, month]) for route in ("fill-reports", "sign-reports"))
        action = ("Check and sign", signing) if signable and user.holds(Role.OFFICER) else ("Fill them in", sheet)
        items.append(Item(f"{long_month(month)}, {railroad.abbreviation}", sheet, detail, *action))
    return [Tray("Monthly reports owed", items)]
