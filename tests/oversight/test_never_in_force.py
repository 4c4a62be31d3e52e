"""A permit that ends on the day of its issue was never in force, and proves nothing."""

from datetime import date

import pytest

from crossings.roster import Roster
from oversight.acts.grades import record_separation
from oversight.acts.referrals import chargeable
from oversight.obligations import Obligations
from permits.acts.endings import cancel_permit, record_forfeiture, retire_plant
from permits.models import Permit
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb, jan, seeded_permit
from tests.support.oversight import FEBRUARY, listed, owed, road, standing_under_orders
from tests.support.pages import text_of


def retire(clerk, permit, on, grounds):
    retire_plant(clerk, permit.plant, on, grounds=grounds)


@pytest.fixture
def void_permit(taylor):
    permit = taylor.permitted()
    cancel_permit(taylor.clerk, permit, permit.issued_on, grounds="Issued in error")
    return Permit.objects.get(pk=permit.pk)


@pytest.mark.parametrize("end", [cancel_permit, record_forfeiture, retire])
def test_it_does_not_make_a_crossing_on_time(cast, end):
    permit = seeded_permit(10)
    assert standing_under_orders(11)["HTC"] == ("on-time", 0)
    end(cast.clerk, permit, permit.issued_on, grounds="Issued in error")
    assert standing_under_orders(11, date(1903, 6, 30))["HTC"] == ("pending", 0)
    assert standing_under_orders(11) == {"GCSF": ("overdue", 35), "HTC": ("overdue", 35)}
    assert Obligations(Roster(TODAY), crossings=[listed(11).pk], state="overdue").total().per_crossing == 2 * 35 * 500


def test_one_day_in_force_is_enough(taylor):
    cancel_permit(taylor.clerk, taylor.permitted(), feb(19), grounds="Neglect")
    assert standing_under_orders(19)["IGN"] == ("late", 33)
    assert Permit.objects.ever_in_force().count() == 31


def test_the_weeks_run_on_to_the_next_permit(taylor, void_permit):
    assert void_permit not in Permit.objects.ever_in_force()
    taylor.paper("petition", feb(20)).inspect(on=feb(25)).issue(date(1904, 3, 1))
    rows = Obligations(Roster(TODAY), crossings=[taylor.crossing.pk])
    assert {(row.state, row.complied_on, row.weeks) for row in rows} == {("late", date(1904, 3, 1), 35)}


def test_a_referral_charges_every_week(taylor, void_permit):
    [row] = [each for each in chargeable(road("IGN"), TODAY) if each.crossing == taylor.crossing]
    assert (row.complied_on, row.exposure) == (None, 35 * 500)


def test_no_monthly_report_is_owed_for_it(void_permit):
    assert void_permit.plant not in {duty.plant for duty in owed(FEBRUARY)}


def test_it_does_not_bar_an_earlier_separation(cast, void_permit):
    record_separation(cast.clerk, listed(19), agreed_on=jan(1), terms="A bridge", completed_on=feb(1))
    assert Matter(cast, 19).standing() == "separated"


def test_the_register_says_so(client, taylor, void_permit):
    def page(record):
        return text_of(client.get(record.get_absolute_url()))

    assert "That is the day of its issue, so it was never in force" in page(void_permit)
    assert "18 February 1904, by a permit that was never in force" in page(void_permit.plant)
    assert "the day of its issue, so it was never in force" in page(taylor.crossing)
    assert "It ended on the day of its issue, and was never in force. Issued in error" in page(taylor.crossing)
    assert "never in force" not in page(seeded_permit(10))
