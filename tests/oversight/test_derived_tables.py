"""The tables of obligations, reports owed and spellings are never out of date, and their quick sums are right."""

from collections import Counter
from dataclasses import replace
from datetime import date, timedelta
from unittest import mock

import pytest

from commission.safekeeping.derived import work_out_derived_tables
from commission.safekeeping.verify import faults
from crossings.acts.crossings import correct_crossing
from crossings.acts.railroads import record_takeover
from crossings.roster import Roster
from mistakes.acts import take_back
from office.current import policies
from office.derived import TABLES, marked, refresh_derived_tables
from office.grouping import group_by
from office.models import DocketEntry
from oversight.acts.excuses import excuse_reports
from oversight.acts.grades import record_separation
from oversight.compliance import State, per_company, per_crossing
from oversight.duties import STATES, Duties
from oversight.models import CountForRailroad, CountUnderOrder, DutyRun, DutyTotal, ObligationPeriod
from oversight.obligations import Obligations
from permits.acts.endings import cancel_permit
from permits.models import CrossingSpelling
from permits.spellings import crossing_ids_containing
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb, jan, seeded_permit
from tests.support.oversight import FEBRUARY, JANUARY, extend, file_reports, listed, road, vary
from tests.support.pages import text_of

pytestmark = pytest.mark.django_db

DAYS = [date(1903, 7, 20), jan(20), feb(5), feb(20), TODAY - timedelta(1), TODAY, date(1904, 8, 1)]


def acts(cast):
    clerk = cast.clerk
    officer = road("GCSF").officials.filter(role="officer").first()
    return [
        lambda: file_reports(officer, "GCSF", JANUARY),
        lambda: file_reports(officer, "GCSF", FEBRUARY),
        lambda: take_back(clerk, DocketEntry.objects.latest("pk"), reason="A slip"),
        lambda: excuse_reports(clerk, first_month=JANUARY, last_month=JANUARY, railroad=road("HTC"), reason="A flood"),
        lambda: excuse_reports(
            clerk, first_month=JANUARY, last_month=FEBRUARY, plant=seeded_permit(15).plant, reason="A fire"
        ),
        lambda: cancel_permit(clerk, seeded_permit(7), jan(15), grounds="Practice"),
        lambda: extend(clerk, 62, date(1904, 9, 1), on=feb(1)),
        lambda: vary(clerk, 19, "amend", on=feb(1), railroads=[road("IGN")]),
        lambda: vary(clerk, 19, "amend", on=feb(20), railroads=[road("IGN"), road("MKT")]),
        lambda: record_takeover(clerk, road("IGN"), feb(25), successor=road("MKT"), authority="A deed"),
        lambda: record_separation(clerk, listed(43), agreed_on=feb(2), terms="Practice"),
        Matter(cast, 59).permitted,
        lambda: correct_crossing(clerk, listed(19), location="Tälerville", is_doubtful=True, note="N", reason="A slip"),
    ]


def read():
    return [(Obligations(Roster(on))[:], Duties(Roster(on))[:]) for on in DAYS], crossing_ids_containing("taler")


def test_each_kind_of_act_keeps_them_right_in_its_own_transaction(cast):
    for act in acts(cast):
        before = read()
        act()
        assert read() != before
        assert [marked(table.marks) for table in TABLES] == [[]] * len(TABLES)
        assert list(faults()) == []


def test_pages_are_right_while_another_act_holds_the_tables(cast):
    with mock.patch("office.derived.try_lock", return_value=False):
        for act in acts(cast):
            act()
    assert all(marked(table.marks) for table in TABLES)
    meanwhile = read()
    check_the_sums()
    refresh_derived_tables()
    assert (read(), list(faults())) == (meanwhile, [])


def test_the_quick_sums_are_those_of_the_rows(cast):
    for act in acts(cast):
        act()
    check_the_sums()


def test_a_report_that_turns_out_not_to_be_owed_is_counted_on_no_day(cast):
    file_reports(road("GCSF").officials.filter(role="officer").first(), "GCSF", FEBRUARY)
    permit = Duties(Roster(TODAY), months=[FEBRUARY], state="filed")[:1][0].plant.permits.get()
    cancel_permit(cast.clerk, permit, jan(15), grounds="Practice")
    assert DutyRun.objects.filter(filing="unowed").count() == 1
    check_the_sums()


def test_a_company_in_default_under_two_deadlines_has_each_day_counted_once(cast):
    late = [row for row in Obligations(Roster(TODAY), state=State.OVERDUE) if row.crossing.list_number]
    several = max(group_by(late, lambda row: (row.order, row.railroad)).values(), key=len)
    extend(cast.clerk, several[0].crossing.list_number, feb(10), on=feb(1))
    rows = Obligations(Roster(TODAY), order=several[0].order, railroads=[several[0].railroad.pk])[:]
    assert len({row.deadline for row in rows if row.days}) == 2
    check_the_sums()


def test_the_counts_follow_the_offices_rule_on_notices_of_completion(cast):
    Matter(cast, 19).petitioned()
    assert ObligationPeriod.objects.exclude(noticed=None).exists()
    found = []
    for notice_counts in (True, False):
        rules = replace(policies(), completion_meets_deadline=notice_counts)
        with mock.patch("oversight.obligations.policies", return_value=rules):
            check_the_sums()
            found.append(Obligations(Roster(TODAY)).counted.counts)
    assert found[0] != found[1]


def check_the_sums():
    for on in DAYS:
        check_duties(Duties(Roster(on)))
        check_duties(Duties(Roster(on), railroads=[road("MKT").pk, road("GCSF").pk], months=[JANUARY]))
        for narrowed in ({}, {"a_week_or_more": True}, {"state": State.OVERDUE}, {"railroads": [road("MKT").pk]}):
            check_obligations(Obligations(Roster(on), **narrowed))


def check_duties(duties):
    rows = duties[:]
    assert Counter(duties.counts()) == Counter(duty.state for duty in rows)
    assert duties.count_plants() == len({duty.plant for duty in rows})
    missing = replace(duties, state="missing", only_unfiled=True)
    assert sorted(missing.by_railroad()) == sorted(
        (railroad, len(its), its[0].month)
        for railroad, its in group_by(missing[:], lambda duty: duty.railroad.pk).items()
    )
    for state in ("", *STATES):
        plants = sorted({duty.plant for duty in rows if state in ("", duty.state)}, key=lambda plant: plant.tower)
        assert duties.plant_ids(state) == [plant.pk for plant in plants]
        assert duties.plant_ids(state, slice(2, 5)) == [plant.pk for plant in plants[2:5]]
        assert replace(duties, state=state).count() == sum(state in ("", duty.state) for duty in rows)


def check_obligations(obligations):
    rows = obligations[:]
    for (tallies, total), key in (
        (obligations.by_order(), lambda row: row.order),
        (obligations.by_operator(), lambda row: obligations.roster.operator(row.railroad.pk)),
    ):
        assert figures_of(total) == added_up(rows)
        assert {each: figures_of(tally) for each, tally in tallies.items()} == {
            each: added_up(its) for each, its in group_by(rows, key).items()
        }


@pytest.mark.parametrize("sort", [way + column for column in ("railroad", "state", "weeks") for way in ("", "-")])
def test_each_page_of_a_sort_is_that_part_of_the_whole(cast, sort):
    """The first pages are found by short cuts."""
    for act in acts(cast):
        act()
    roster = Roster(date(1903, 12, 1) if "weeks" in sort else TODAY)
    places = {railroad: at for at, railroad in enumerate(roster.railroads.values())}
    key = {
        "railroad": lambda row: places[row.railroad],
        "state": lambda row: list(State).index(row.state),
        "weeks": lambda row: row.weeks,
    }[sort.removeprefix("-")]
    expected = sorted(Obligations(roster)[:], key=key, reverse=sort.startswith("-"))
    assert key(expected[0]) != key(expected[-1])
    obligations = Obligations(roster, sort=sort)
    assert [row for first in range(0, len(expected), 7) for row in obligations[first : first + 7]] == expected


def figures_of(tally):
    counts = {state: count for state, _, count, _ in tally.states}
    return counts, tally.obligations, tally.per_crossing, tally.per_company + tally.doubtful_per_company


def added_up(rows):
    at_each = group_by(rows, lambda row: (row.order, row.crossing)).values()
    worst = Counter(min((row.state for row in its), key=list(State).index) for its in at_each)
    return worst, len(rows), per_crossing(row for row in rows if not row.crossing.is_doubtful), per_company(rows)


@pytest.mark.parametrize(
    ("model", "damage", "address"),
    [
        (ObligationPeriod, {"deadline": date(1999, 1, 1)}, "/compliance/crossings/?q=Taylor"),
        (DutyRun, {"is_excused": True}, "/reports/"),
        (DutyTotal, {"plants": 77}, "/reports/"),
        (CountUnderOrder, {"crossings": 77}, "/compliance/"),
        (CountForRailroad, {"crossings": 77}, "/compliance/railroads/"),
        (CrossingSpelling, {"words": "nowhere"}, "/crossings/?q=nowhere"),
    ],
)
def test_pages_do_read_them_and_verify_works_them_out_again(as_, cast, model, damage, address):
    client = as_(cast.clerk)
    sound = text_of(client.get(address))
    model.objects.update(**damage)
    assert text_of(client.get(address)) != sound
    fault, *_ = faults()  # Its totals are then wrong too.
    assert model._meta.db_table in fault
    work_out_derived_tables()
    assert (text_of(client.get(address)), list(faults())) == (sound, [])
