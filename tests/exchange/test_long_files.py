"""Files that the worker makes and keeps, and the limit on what strangers may ask."""

import csv
import io
import threading
from datetime import timedelta
from unittest import mock

import pytest
from django.core.files.storage import storages
from django.db.models import F
from django.utils import timezone

from commission.api.reports import MonthlyReports
from downloads import offering, prepared_files, views
from downloads.models import Allowance, PreparedFile
from permits.acts.endings import cancel_permit
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import seeded_permit
from tests.support.oversight import file_reports
from tests.support.pages import text_of

BROWSER = {"Accept": "text/html"}


@pytest.fixture
def all_is_long(db):
    with (
        mock.patch("commission.api.exporting.MOST_ROWS_AT_ONCE", 0),
        mock.patch("commission.annual.views.MANY_CROSSINGS", 0),
        mock.patch.object(offering, "LONG_PAPER", 0),
        mock.patch.object(views, "SECONDS_HELD", 0),
    ):
        yield


def by_the_worker(client, address):
    waiting_room = client.get(address).url
    prepared_files.make_waiting()
    return client.get(waiting_room)


@pytest.mark.parametrize("address", ["crossings.csv?standing=ordered&sort=-tower", "crossings.geojson", "cases.csv"])
def test_the_workers_file_is_the_one_that_would_be_given_at_once(as_, cast, taylor, request, address):
    taylor.applied()
    at_once = as_(taylor.officer).get(f"/export/{address}")
    request.getfixturevalue("all_is_long")
    made = by_the_worker(as_(taylor.officer), f"/export/{address}")
    assert (made["Content-Disposition"], made.getvalue()) == (at_once["Content-Disposition"], at_once.getvalue())


def test_reports_read_straight_from_the_database_are_as_the_serializer_gives_them(as_, cast):
    file_reports(cast.officer("IGN"), "IGN")
    quickly = as_(cast.clerk).get("/export/monthly-reports.csv").getvalue()
    with mock.patch.object(MonthlyReports, "plain_rows", return_value=None):
        assert as_(cast.clerk).get("/export/monthly-reports.csv").getvalue() == quickly
    assert next(csv.DictReader(io.StringIO(quickly.decode("utf-8-sig"))))["month"] == "1904-01"


@pytest.mark.usefixtures("all_is_long")
class TestALongFile:
    def test_it_is_kept_until_the_record_changes(self, client, cast):
        assert b"cancelled" not in by_the_worker(client, "/export/permits.csv").getvalue()
        assert client.get("/export/permits.csv").status_code == 200
        cancel_permit(cast.clerk, seeded_permit(15), TODAY, grounds="Practice")
        assert b"cancelled" in by_the_worker(client, "/export/permits.csv").getvalue()

    def test_it_is_made_again_if_the_storage_has_lost_it(self, client):
        by_the_worker(client, "/annual-report.xlsx")
        storages["derived"].delete(PreparedFile.objects.get().storage_name)
        assert by_the_worker(client, "/annual-report.xlsx").getvalue().startswith(b"PK")

    def test_one_railroad_never_gets_anothers(self, as_, cast, taylor):
        taylor.applied()
        waiting_room = as_(taylor.officer).get("/export/cases.csv").url
        prepared_files.make_waiting()
        assert [as_(each).get(waiting_room).status_code for each in (None, cast.officer("TP"))] == [404, 404]
        assert b"Taylor" not in as_(cast.officer("TP")).get("/export/cases.csv").getvalue()

    def test_a_person_sees_its_progress_and_can_try_again(self, client):
        page = client.get("/annual-report.pdf", headers=BROWSER).url
        assert "It is waiting its turn" in text_of(client.get(page))
        with mock.patch("commission.annual.writing.typeset", side_effect=MemoryError):
            prepared_files.make_waiting()
        assert "could not be made" in text_of(client.get(page))
        client.post(page)
        prepared_files.make_waiting()
        assert "Download the file" in text_of(client.get(page))
        assert "694" in pdf_text(client.get(f"{page}file").getvalue())

    def test_with_no_worker_a_program_is_told_so_before_it_runs_out_of_redirects(self, client):
        answer = client.get("/annual-report.pdf", follow=True)
        assert (answer.status_code, answer["Retry-After"], len(answer.redirect_chain) < 10) == (503, "60", True)

    def test_strangers_cannot_take_every_thread_by_waiting(self, as_, cast):
        with mock.patch.object(views, "_places_for_strangers", threading.Semaphore(0)):
            answers = [as_(each).get("/annual-report.pdf", follow=True) for each in (None, cast.clerk)]
        assert [each.status_code for each in answers] == [429, 503]

    def test_nor_fill_the_queue_nor_go_ahead_of_a_clerk(self, as_, client, cast):
        asked = [client.get(f"/annual-report.pdf?as_of=1903-01-0{n}", REMOTE_ADDR=f"192.0.2.{n}") for n in range(1, 7)]
        assert [each.status_code for each in asked] == [302] * 5 + [429]
        assert as_(cast.clerk).get("/annual-report.pdf").status_code == 302
        assert prepared_files.waiting().first().contents["on"] == str(TODAY)

    def test_old_ones_are_deleted(self, client):
        page = client.get("/export/plants.csv", headers=BROWSER).url
        prepared_files.make_waiting()
        name = PreparedFile.objects.get().storage_name
        PreparedFile.objects.update(asked_at=timezone.now() - timedelta(8))
        prepared_files.delete_old_files()
        assert (client.get(page).status_code, storages["derived"].exists(name)) == (410, False)


@pytest.mark.parametrize(
    ("address", "allowed"),
    [("/search/?q=zzz", 6), ("/api/v1/crossings/?page_size=101", 6), ("/export/plants.csv", 2), ("/api/v1/schema/", 2)],
)
def test_a_stranger_has_an_allowance_that_comes_back(as_, client, cast, settings, address, allowed):
    settings.STRANGER_ALLOWANCE = 6
    with mock.patch.object(timezone, "now", return_value=timezone.now()):
        answers = [client.get(address) for _ in range(allowed + 1)]
        assert [each.status_code for each in answers] == [200] * allowed + [429]
        others = [client.get(address, REMOTE_ADDR="192.0.2.1"), as_(cast.clerk).get(address), client.get("/crossings/")]
        assert [each.status_code for each in others] == [200] * 3
        wait = timedelta(seconds=int(answers[-1]["Retry-After"]))
        Allowance.objects.update(whole_again_at=F("whole_again_at") - wait)
        assert [client.get(address).status_code for _ in range(2)] == [200, 429]
