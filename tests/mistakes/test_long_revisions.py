"""A revision of many rows is previewed and done by the worker, and still does nothing that was not shown."""

from contextlib import contextmanager
from datetime import timedelta
from unittest import mock

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from crossings.acts.railroads import add_railroad
from crossings.models import Crossing, Party
from mistakes import acts, budget, consequences, jobs, rows
from mistakes.acts import strike_out, take_back
from mistakes.models import LongRevision
from mistakes.obstacles import InTheWay
from mistakes.tasks import work_on_revisions
from mistakes.touched import Touched
from office.models import DocketEntry, User
from office.refusals import Refusal
from office.sql import fetch
from oversight.models import MonthlyReport
from tests.support import readings
from tests.support.oversight import FEBRUARY, JANUARY, accident, file_reports, road
from tests.support.pages import Form, problems, submit, text_of

WHY = {"reason": "The wrong file"}
LONG = "This concerns many records"


def sidings(count, roads="HTC/TP", name="siding"):
    return "Location,Railroads\n" + "".join(f"Practice {name} {at},{roads}\n" for at in range(count))


def standing_sidings():
    return Crossing.objects.filter(location__startswith="Practice siding")


def rows_written():
    """In this transaction, even if they were rolled back."""
    return fetch("SELECT sum(n_tup_upd) FROM pg_stat_xact_user_tables WHERE relname ~ '^crossings_'", {})[0][0]


@pytest.fixture
def imported(import_table):
    """The entry of an import of 70 crossings, which with their parties are 210 rows."""
    import_table("crossings", sidings(70))
    return DocketEntry.objects.latest("pk")


@pytest.fixture
def clerk(as_, cast):
    return as_(cast.clerk)


def previewed(clerk, url):
    assert LONG in text_of(clerk.get(url))
    assert "It is waiting its turn" in text_of(submit(clerk, url))
    work_on_revisions()
    return LongRevision.objects.latest("pk").get_absolute_url()


def carried_out(clerk, url):
    page = previewed(clerk, url)
    submit(clerk, page, **WHY)
    work_on_revisions()
    assert "Take this back" in text_of(clerk.get(page))
    return LongRevision.objects.latest("pk").entry


def test_an_import_is_taken_back_and_restored(clerk, cast, imported):
    before = readings.standing_rows()
    page = previewed(clerk, imported.take_back_url)
    assert clerk.get(imported.take_back_url).url == page
    assert "62 more of the same kind (crossing)" in text_of(clerk.get(page))
    assert "It concerns more crossings than are shown here" in text_of(clerk.get(page))
    assert "What was the mistake" in problems(Form(clerk, page).send(reason=" "))
    submit(clerk, page, **WHY)
    assert standing_sidings().count() == 70

    work_on_revisions()
    undoing = DocketEntry.objects.latest("pk")
    assert (standing_sidings().count(), undoing.actor, undoing.detail) == (0, cast.clerk, "The wrong file")
    assert f"Entry {undoing.pk} of the docket" in text_of(clerk.get(page))
    assert "already taken back" in text_of(clerk.get(imported.take_back_url))
    carried_out(clerk, undoing.take_back_url)
    assert readings.standing_rows() == before


def test_a_request_changes_no_row_to_find_out_that_it_is_long(clerk, cast, imported, monkeypatch):
    spare = add_railroad(cast.clerk, code="PB", name="Practice Belt", abbreviation="P. B.")
    undoing = take_back(cast.clerk, imported, **WHY)
    restoring = take_back(cast.clerk, undoing, **WHY)
    monkeypatch.setattr(budget, "ROWS_IN_A_REQUEST", 60)
    written = rows_written()
    for url in (restoring.take_back_url, f"/railroads/TP/merge/?into={spare.pk}"):
        assert LONG in text_of(clerk.get(url))
    assert rows_written() == written > 0


def test_a_railroad_with_many_crossings_is_merged_and_parted_again(clerk, cast, import_table):
    duplicate = add_railroad(cast.clerk, code="PB", name="Practice Belt", abbreviation="P. B.")
    import_table("crossings", sidings(201, "HTC/PB"))
    before = readings.standing_rows()
    merger = carried_out(clerk, f"/railroads/PB/merge/?into={road('TP').pk}")
    assert LongRevision.objects.get().caption == f"Practice Belt, into {road('TP')}"
    assert Party.objects.filter(crossing__in=standing_sidings(), railroad=road("TP")).count() == 201
    carried_out(clerk, merger.take_back_url)
    assert (readings.standing_rows(), Party.objects.filter(railroad=duplicate).count()) == (before, 201)


@pytest.fixture
def permit_with_a_report(cast, monkeypatch):
    """The permit and its plant are within the limit, and the report takes them past it."""
    permit = file_reports(cast.officer("TP"), "TP", JANUARY)[0].plant.permits.get()
    monkeypatch.setattr(budget, "ROWS_IN_A_REQUEST", 2 * budget.ONE_BY_ITSELF + permit.holders.count())
    return permit


def test_what_was_filed_after_the_preview_is_not_struck_unseen(clerk, cast, permit_with_a_report):
    reports = MonthlyReport.objects.filter(plant=permit_with_a_report.plant)
    page = previewed(clerk, f"/strike-out/permit/{permit_with_a_report.pk}/")
    submit(clerk, page, **WHY)
    file_reports(cast.officer("TP"), "TP", FEBRUARY)
    work_on_revisions()

    shown = text_of(clerk.get(page))
    assert "It was confirmed, but not done. The record changed after the preview." in shown
    assert [str(report) in shown for report in reports] == [True, True]
    assert cast.clerk.notices.get(subject__startswith="Not done: Strike out this permit").path == page
    submit(clerk, page)  # The reason is still there.
    work_on_revisions()
    assert not reports.all()


@pytest.mark.parametrize("is_long", [True, False])
def test_nor_is_one_that_took_the_place_of_another_and_reads_the_same(
    clerk, cast, permit_with_a_report, monkeypatch, is_long
):
    url = f"/strike-out/permit/{permit_with_a_report.pk}/"
    reports = MonthlyReport.objects.filter(plant=permit_with_a_report.plant)
    file_reports(cast.officer("TP"), "TP", FEBRUARY)
    if not is_long:
        monkeypatch.setattr(budget, "ROWS_IN_A_REQUEST", 1_000)
    form = Form(clerk, previewed(clerk, url) if is_long else url)
    take_back(cast.clerk, DocketEntry.objects.filter(act="sign_reports").latest("pk"), **WHY)
    file_reports(cast.officer("TP"), "TP", FEBRUARY)
    form.send(**WHY)
    work_on_revisions()
    assert reports.count() == 2


def test_nor_is_what_is_filed_while_it_is_being_done(cast, permit_with_a_report, monkeypatch):
    def carry_out_after_a_filing(work, mark, carry_out=acts.carry_out):
        MonthlyReport.objects.bulk_create([february])
        return carry_out(work, mark)

    february = MonthlyReport.objects.get(plant=permit_with_a_report.plant)
    february.pk, february.month = None, FEBRUARY
    monkeypatch.setattr(acts, "carry_out", carry_out_after_a_filing)
    with pytest.raises(Refusal, match="The record changed after the preview"):
        strike_out(cast.clerk, permit_with_a_report, **WHY)


def test_what_comes_in_the_way_is_named_and_can_be_cleared(clerk, cast, imported):
    page = previewed(clerk, imported.take_back_url)
    stale_form = Form(clerk, page)
    submit(clerk, page, **WHY)
    crash = accident(cast.officer("TP"), standing_sidings().first()).accident
    work_on_revisions()
    assert f"{crash} depends on it" in problems(clerk.get(page))
    assert stale_form.send(**WHY).status_code == 200
    assert "depends on it" in problems(Form(clerk, page).send(**WHY))

    strike_out(cast.clerk, crash, **WHY)
    assert previewed(clerk, imported.take_back_url) == page
    submit(clerk, page, again="", reason="")
    work_on_revisions()
    submit(clerk, page, **WHY)
    work_on_revisions()
    assert not standing_sidings()


def test_it_can_be_called_off_until_the_worker_begins(clerk, imported):
    page = previewed(clerk, imported.take_back_url)
    submit(clerk, page, **WHY)
    assert "It is called off" in text_of(submit(clerk, page, off=""))
    work_on_revisions()
    assert standing_sidings().count() == 70

    submit(clerk, page)
    too_late = Form(clerk, page)
    work_on_revisions()
    assert "It has been done already" in problems(too_late.send(off=""))
    assert not standing_sidings()


def test_its_clerk_is_told_only_when_it_has_taken_long(clerk, cast, imported, monkeypatch):
    told = cast.clerk.notices.filter(path__startswith=previewed(clerk, imported.take_back_url))
    assert not told.all()
    monkeypatch.setattr(jobs, "PATIENCE", timedelta(0))
    page = LongRevision.objects.get().get_absolute_url()
    for answers in ({"again": ""}, WHY):
        submit(clerk, page, **answers)
        work_on_revisions()
    assert [each.subject.partition(":")[0] for each in told.order_by("pk")] == ["Preview ready", "Done"]


def test_a_second_clerk_shares_the_preview_and_the_act_is_in_the_name_of_whoever_confirms(as_, clerk, cast, imported):
    other = User.objects.create(email="second@example.com", name="Second clerk", role=cast.clerk.role)
    page = previewed(clerk, imported.take_back_url)
    assert as_(other).get(imported.take_back_url).url == page
    submit(as_(other), page, **WHY)
    work_on_revisions()
    assert (LongRevision.objects.get().entry.actor, standing_sidings().count()) == (other, 0)


def test_the_changed_records_that_a_preview_names_do_not_depend_on_the_order_of_the_changes(imported):
    changes = [((Crossing, each.pk), {"location": ("Old", each.location)}) for each in standing_sidings()]
    named = [consequences._describe(Touched(changed=dict(order))).changes for order in (changes, changes[::-1])]
    assert named[0] == named[1]
    assert len(named[0]) == consequences.MOST_CHANGES + 1


def test_one_who_is_no_longer_a_clerk_does_nothing(clerk, cast, imported):
    submit(clerk, previewed(clerk, imported.take_back_url), **WHY)
    User.objects.filter(pk=cast.clerk.pk).update(is_active=False)
    work_on_revisions()
    assert standing_sidings().count() == 70
    assert LongRevision.objects.get().warning == "Only a clerk may take back an entry."


def test_one_that_fails_each_time_is_given_up_and_its_clerk_is_told(clerk, cast, imported, monkeypatch):
    page = previewed(clerk, imported.take_back_url)
    submit(clerk, page, **WHY)
    monkeypatch.setattr(acts, "withhold_void_letters", lambda: 1 / 0)
    for _ in range(jobs.MOST_ATTEMPTS):
        with pytest.raises(ZeroDivisionError):
            work_on_revisions()
    work_on_revisions()
    assert "could not finish it" in problems(clerk.get(page))
    assert "could not finish it" in cast.clerk.notices.get(subject__startswith="Not done").body
    assert standing_sidings().count() == 70


def test_restoring_asks_no_more_queries_for_more_rows(cast, import_table):
    def queries(count):
        import_table("crossings", sidings(count, name=f"spur of {count}"))
        undoing = take_back(cast.clerk, DocketEntry.objects.latest("pk"), **WHY)
        with CaptureQueriesContext(connection) as made:
            take_back(cast.clerk, undoing, **WHY)
        return len(made)

    assert queries(20) == queries(60)


def test_rows_come_back_across_batches_and_a_rival_among_them_is_named(cast, import_table, undo, monkeypatch):
    monkeypatch.setattr(rows, "AT_A_TIME", 3)
    import_table("railroads", "Name,Code\n" + "".join(f"Practice Road {at},PR{at}\n" for at in range(8)))
    before = readings.standing_rows()
    undo()
    undo()
    assert readings.standing_rows() == before
    undoing = undo()
    add_railroad(cast.clerk, code="PR4", name="Practice Belt", abbreviation="P. B.")
    with pytest.raises(InTheWay, match="Practice Belt is in the way"):
        take_back(cast.clerk, undoing, **WHY)


def test_one_that_waits_for_memory_has_not_begun_and_can_be_called_off(clerk, imported):
    page = previewed(clerk, imported.take_back_url)
    submit(clerk, page, **WHY)

    @contextmanager
    def meanwhile():
        assert "It is waiting its turn" in text_of(clerk.get(page))
        submit(clerk, page, off="")
        yield

    with mock.patch.object(jobs, "needing_much_memory", meanwhile):
        work_on_revisions()
    assert (LongRevision.objects.get().state, standing_sidings().count()) == ("previewed", 70)
