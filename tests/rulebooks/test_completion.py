"""In Illinois an order's 90 days are for completing the work (1891 act, §4)."""

from datetime import date, timedelta

import pytest
from django.db.models import F

from crossings.roster import Roster
from office.models import Office
from oversight.acts import protection_orders
from oversight.acts.referrals import chargeable, prepare_information
from oversight.obligations import Obligations
from permits.acts import decisions, drafting
from permits.acts.endings import cancel_permit
from permits.acts.inspections import report_repairs
from tests.rulebooks.illinois.steps import DEVICE, READY, TWO, approved, on_paper, printed, shares
from tests.support.illinois import a_crossing, follow, heard
from tests.support.matter import BAD, Matter, jan
from tests.support.oversight import road, standing_under_orders
from tests.support.pages import text_of

DEADLINE = date(1904, 4, 18)


def after(days):
    return DEADLINE + timedelta(days)


@pytest.fixture
def matter(cast):
    """Ordered on 19 January, with its plan approved. The calendar stands 100 days past the deadline."""
    follow("il-1905")
    crossing = a_crossing(cast, "IGN", "MKT")
    terms = {"device": DEVICE, "building": shares(1, 0), "upkeep": shares(1, 0)}
    protection_orders.order_protection(cast.clerk, heard(cast, crossing), jan(19), **terms)
    Office.objects.update(days_behind=F("days_behind") - (after(100) - Office.objects.get().today).days)
    return approved(Matter(cast, 100))


def stood(days):
    [state_and_weeks] = set(standing_under_orders(100, after(days)).values())
    return state_and_weeks


def obligation(matter, days):
    return Obligations(Roster(after(days)), crossings=[matter.crossing.pk])[:][0]


def test_an_approved_plan_is_no_notice(client, matter):
    assert stood(14) == ("overdue", 2)
    page = text_of(client.get(matter.crossing.get_absolute_url()))
    assert "to have the work completed by 18 April 1904" in page
    assert "deadline for completing the work passed on 18 April 1904" in page
    assert "under permit" not in page


def test_notice_in_time_is_not_late_while_it_waits(client, matter):
    on_paper(matter, "petition", DEADLINE, READY)
    assert [stood(days) for days in (-1, 0, 60)] == [("pending", 0), ("on-time", 0), ("on-time", 0)]
    assert matter.crossing not in {row.crossing for row in chargeable(road("IGN"), after(60))}
    assert Obligations(Roster(after(60)), crossings=[matter.crossing.pk], state="overdue").count() == 0
    page = text_of(client.get(matter.crossing.get_absolute_url()))
    assert "Every train must stop" in page
    assert "given on 18 April 1904. The notice stands unless the plant fails its inspection" in page
    assert "passed on" not in page
    assert "from the deadline to the notice of completion" in text_of(client.get("/compliance/"))


def test_a_permit_long_after_is_still_on_time(matter):
    on_paper(matter, "petition", DEADLINE, READY).inspect(on=after(30)).issue(after(40), commissioners=TWO)
    row = obligation(matter, 100)
    assert (row.state, row.complied_on, row.exposure) == ("on-time", DEADLINE, 0)
    assert row.arithmetic == "Notice of completion given on 18 April 1904"


def test_a_late_notice_stops_the_weeks(matter):
    on_paper(matter, "petition", after(15), READY)
    row = obligation(matter, 100)
    assert (row.state, row.exposure) == ("late", 400)
    assert "to 3 May 1904 (notice of completion) is 15 days" in row.arithmetic
    assert Obligations(Roster(after(100)), crossings=[matter.crossing.pk]).total().per_company == 800
    referral = prepare_information(matter.clerk, row.railroad, after(100), counts=[row.key], verifier="The clerk")
    assert "notice of completion of 3 May 1904. The plant has yet to pass" in printed(referral.document)


def test_a_failed_inspection_runs_the_weeks_from_the_deadline_to_the_repairs(matter):
    on_paper(matter, "petition", after(-5), READY).inspect(BAD, on=after(21))
    report_repairs(matter.clerk, matter.case, after(35), repairs="Derail 4 is freed.")
    matter.inspect(BAD, on=after(50)).reinspect(after(70))
    assert [stood(days) for days in (20, 21, 35, 49, 50, 70, 100)] == [
        ("on-time", 0),
        ("overdue", 3),
        ("late", 5),
        ("late", 5),
        ("overdue", 7),
        ("late", 10),
        ("late", 10),
    ]


@pytest.mark.parametrize(
    ("act", "words"),
    [(decisions.return_filing, "reasons"), (decisions.deny_filing, "reasons"), (drafting.withdraw_filing, "reason")],
)
def test_a_petition_that_falls_is_no_notice(matter, act, words):
    on_paper(matter, "petition", DEADLINE, READY)
    act(matter.clerk, matter.case, after(14), **{words: "The plant is not finished."})
    assert [stood(13), stood(14)] == [("on-time", 0), ("overdue", 2)]


@pytest.mark.parametrize(("days_in_force", "expected"), [(0, ("overdue", 14)), (1, ("on-time", 0))])
def test_the_notice_falls_with_a_permit_that_was_never_in_force(matter, days_in_force, expected):
    permit = on_paper(matter, "petition", DEADLINE, READY).inspect(on=after(5)).issue(after(9), commissioners=TWO)
    cancel_permit(matter.clerk, permit, after(9 + days_in_force), grounds="Unsafe.")
    assert stood(100) == expected


def test_in_texas_only_the_permit_meets_the_deadline(taylor):
    taylor.passed()
    assert standing_under_orders(19)["IGN"] == ("overdue", 35)
