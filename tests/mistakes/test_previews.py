"""A preview does the act and rolls it back. That must stay cheap, and cost later pages nothing."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from crossings.models import Crossing
from mistakes.acts import strike_out
from office.prepared import prepared
from oversight.acts.reports import amend_report
from oversight.models import MonthlyReport
from tests.support.cast import TODAY
from tests.support.matter import seeded_permit
from tests.support.oversight import FEBRUARY, JANUARY, file_reports, road
from tests.support.pages import text_of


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
    plant = file_reports(officer, "TP", JANUARY)[0].plant
    permit = plant.permits.get()

    def queries():
        with CaptureQueriesContext(connection) as made:
            assert "Report" in text_of(clerk.get(f"/strike-out/permit/{permit.pk}/")).title()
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
