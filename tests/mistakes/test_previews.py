"""A preview does the act and rolls it back. That must stay cheap, and cost later pages nothing."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from crossings.acts.crossings import add_crossing
from crossings.models import Crossing
from mistakes.acts import strike_out
from office.prepared import prepared
from oversight.acts.reports import amend_report
from oversight.models import MonthlyReport
from tests.support.cast import TODAY
from tests.support.matter import seeded_permit
from tests.support.oversight import FEBRUARY, JANUARY, file_reports, listed, road
from tests.support.pages import text_of

MORE = "It concerns more crossings than are shown here"


@pytest.mark.parametrize(
    ("path", "words"),
    [
        (lambda: f"/strike-out/permit/{seeded_permit(15).pk}/", "What will change"),
        (lambda: f"/strike-out/railroad/{road('TP').pk}/", "This cannot be done now"),
    ],
)
def test_the_connection_keeps_its_prepared_queries(as_, cast, path, words):
    clerk = as_(cast.clerk)
    prepared(lambda pk: Crossing.objects.filter(pk=pk, note="kept over a preview"))(1)
    assert words in text_of(clerk.get(path()))
    with connection.cursor() as cursor:
        cursor.execute("SELECT count(*) FROM pg_prepared_statements WHERE statement LIKE '%kept over a preview%'")
        assert cursor.fetchall() == [(1,)]


def test_a_plants_reports_go_all_at_once_and_come_back(as_, cast, undo):
    clerk = as_(cast.clerk)
    officer = cast.officer("TP")
    first_report = file_reports(officer, "TP", JANUARY)[0]
    plant = first_report.plant
    permit = plant.permits.get()

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert str(first_report) in text_of(clerk.get(f"/strike-out/permit/{permit.pk}/"))
        return len(made)

    queries()
    with_one = queries()
    file_reports(officer, "TP", FEBRUARY)
    reports = MonthlyReport.objects.filter(plant=plant)
    amend_report(officer, reports.first(), TODAY, reason="A miscount", towermen=3)
    assert (queries(), reports.count()) == (with_one, 3)

    strike_out(cast.clerk, permit, reason="A slip")
    assert reports.count() == 0
    undo()
    assert reports.count() == 3


def test_it_warns_of_more_crossings_only_if_more_could_change(as_, cast):
    clerk = as_(cast.clerk)
    order = listed(19).order_lines.first().order
    twin = add_crossing(cast.clerk, location="Practice twin", railroads=list(listed(19).railroads.all()))
    merging = text_of(clerk.get(f"/crossings/{listed(19).pk}/merge/?into={twin.pk}"))
    assert ("What will change" in merging, MORE in merging) == (True, False)
    assert MORE in text_of(clerk.get(f"/strike-out/order/{order.pk}/"))
