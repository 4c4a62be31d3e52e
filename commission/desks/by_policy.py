"""Trays that only some rulebooks fill: petitions and citations, the engineer's work, accounts, relief."""

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse

from commission.desks.trays import Item, Tray, case_item
from crossings.accounts import Account
from crossings.models import AccountEntry, Crossing
from crossings.roster import Roster
from office.current import policies
from office.dates import long_date
from office.models import User
from office.money import dollars_and_cents
from office.prepared import prepared
from oversight.models import ProtectionCase
from oversight.visibility import protection_cases_for
from permits import guards
from permits.casefile import Casefile, with_contents
from permits.models import Case, Examination, Permit, Relief
from permits.stages import Stage
from permits.visibility import crossings_of


def for_clerks(user: User, roster: Roster) -> list[Tray]:
    cases = _open_cases(user, roster)
    relief = []
    for asked in _relief_undecided():
        url = reverse("decide-relief", args=[asked.crossing_id, asked.pk])
        detail = f"{asked.railroad and asked.railroad.abbreviation}, {long_date(asked.applied_on)}"
        relief.append(Item(str(asked), url, detail, "Decide", url))
    unbilled = [
        _account_item(crossing, f"{dollars_and_cents(account.unbilled_total)} not yet billed")
        for crossing, account in _accounts(user, roster)
        if account.unbilled
    ]
    return [
        Tray("Petitions and citations", [_item(case, "Open it") for case in cases if case.awaits != "hearing"]),
        Tray("Relief to decide", relief),
        Tray("Examinations awaited", _examinations(roster), needs_me=False),
        Tray("Costs to bill", unbilled, needs_me=False),
    ]


def for_inspectors(user: User, roster: Roster) -> list[Tray]:
    filed = with_contents(Case.objects.filter(stage=Stage.APPLICATION_FILED)) if policies().engineers_report else ()
    files = [Casefile(case, roster) for case in filed]
    plans = [
        case_item(file, "Plan filed", "Report on it", "report-on-plan")
        for file in files
        if guards.engineer_reported(file)
    ]
    return [
        Tray("Examinations to make", _examinations(roster, "Log the examination")),
        Tray("Plans to report on", plans),
        Tray("Sites to view", [_item(case, "Open it") for case in _open_cases(user, roster) if case.awaits == "view"]),
    ]


def for_railroads(user: User, roster: Roster) -> list[Tray]:
    own = list(user.railroads.all())
    owed = []
    for crossing, account in _accounts(user, roster):
        for balance in (each for each in account.balances if each.railroad in own):
            sums = {"to pay": balance.owes, "to deposit": balance.deposit_wanting}
            if words := ", ".join(f"{dollars_and_cents(amount)} {what}" for what, amount in sums.items() if amount):
                owed.append(_account_item(crossing, f"{balance.railroad.abbreviation}: {words}"))
    return [
        Tray("Bills and deposits owed", owed),
        Tray("Petitions and citations", [_item(case) for case in _open_cases(user, roster)], needs_me=False),
    ]


def _open_cases(user: User, roster: Roster) -> list[ProtectionCase]:
    if not policies().orders_one_crossing:
        return []
    return list(protection_cases_for(user, roster).filter(outcome="").select_related("crossing", "hearing"))


@prepared
def _relief_undecided() -> QuerySet[Relief]:
    return Relief.objects.filter(decided_on=None).select_related("crossing", "railroad")


def _item(case: ProtectionCase, action: str = "") -> Item:
    return Item(
        str(case),
        case.get_absolute_url(),
        f"{case.origin.capitalize()} · {case.stage}",
        action,
        case.get_absolute_url(),
    )


def _accounts(user: User, roster: Roster) -> list[tuple[Crossing, Account]]:
    if not policies().daily_fee:
        return []
    crossings = Crossing.objects.all() if user.is_clerk else crossings_of(user, roster)
    kept = crossings.filter(Exists(AccountEntry.objects.filter(crossing=OuterRef("pk"))))
    return [(crossing, Account(crossing, roster)) for crossing in kept.prefetch_related("parties", "account")]


def _account_item(crossing: Crossing, words: str) -> Item:
    return Item(str(crossing), reverse("account", args=[crossing.pk]), words)


def _examinations(roster: Roster, action: str = "") -> list[Item]:
    if not policies().examines_disagreements:
        return []
    in_service = Exists(Permit.objects.in_force(roster.on).filter(plant=OuterRef("plant")))
    awaited = Examination.objects.filter(in_service, visit=None).select_related("plant")
    return [
        Item(
            str(each),
            f"{reverse('reports')}?q={each.plant.address}",
            f"After {each.occasion} · opened on {long_date(each.opened_on)}",
            action,
            reverse("log-visit", args=[each.plant.address]),
        )
        for each in awaited
    ]
