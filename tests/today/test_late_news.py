"""Repairs, findings and corrections that reach the office after the fact."""

import importlib
from dataclasses import replace
from datetime import date, timedelta

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from commission.safekeeping.verify import faults
from mistakes.acts import strike_out, take_back
from office.models import DocketEntry
from permits.acts.corrections import correct_routine_visit
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import feb
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.today import add_piece, due, record
from tests.support.upkeep import LAMP, log_visit, stages
from tests.today.test_periodic_tests import PAGE, answers
from tests.upkeep.test_queued_forms import VISIT, send
from upkeep.acts.apparatus import change_apparatus, record_alteration
from upkeep.acts.defects import change_defect, reopen_defect, report_repair, verify_repair
from upkeep.apps import CHANGES_THE_SCHEDULE, follow_a_changed_schedule
from upkeep.findings import Seen
from upkeep.models import Defect, DefectStep, DueTest

AN_HOUR = str(timedelta(hours=1) // timedelta(milliseconds=1))
OUT = {"reading": "150 k", "left": "out-of-service"}


@pytest.fixture
def cable(cast, hearne):
    """It failed on 22 February, and must be out of service."""
    piece = add_piece(cast, hearne, "cable")
    record(cast, piece, feb(22), **OUT)
    return piece


def marks(piece, day=TODAY):
    return [words for words, _ in due(piece, day).marks_on(day)]


@pytest.mark.parametrize("pass_first", [True, False])
def test_a_cable_replaced_and_passed_on_one_day_is_in_date_however_it_is_entered(cast, cable, as_, pass_first):
    url = f"{Defect.objects.get().get_absolute_url()}repair/"
    entries = [
        lambda: submit(as_(cast.staff("IGN")), url, on="23 February 1904", text="A new cable", was_replaced="on"),
        lambda: record(cast, cable, feb(23), reading="900 M"),
    ]
    for enter in reversed(entries) if pass_first else entries:
        enter()
    assert (marks(cable), due(cable).due_on) == (["In date"], date(1914, 2, 23))
    assert (stages(feb(22)), stages(feb(23))) == (["to-repair"], ["to-verify"])


def test_a_replaced_piece_stays_out_of_service_until_it_passes(cast, cable, as_):
    report_repair(cast.staff("IGN"), Defect.objects.get(), TODAY, text="A new cable", was_replaced=True)
    assert marks(cable) == ["Must be out of service", "Retest due"]
    assert "Apparatus that must be out of service" in text_of(as_(cast.clerk).get("/desk/"))
    record(cast, cable, reading="900 M")
    assert marks(cable) == ["In date"]


def test_a_repair_that_a_later_finding_has_overtaken_says_so(cast, hearne, cable, as_):
    defect = Defect.objects.get()
    log_visit(cast, hearne, feb(26), seen=[Seen(defect, is_repaired=False)], works_safely=False)
    page = submit(as_(cast.staff("IGN")), f"{defect.get_absolute_url()}repair/", on="24 February 1904", text="Dried")
    assert "it is still to be repaired" in text_of(page)
    assert (stages(feb(25)), stages()) == (["to-verify"], ["to-repair"])


@pytest.mark.parametrize(("first", "is_due"), [("work", False), ("test", True)])
def test_work_on_the_day_of_a_pass_asks_which_came_first(cast, hearne, as_, first, is_due):
    locking = add_piece(cast, hearne, "mechanical-locking")
    record(cast, locking, feb(23))
    form = Form(as_(cast.staff("IGN")), f"{locking.get_absolute_url()}work/")
    work = {"kind": "changed", "on": "23 February 1904", "text": "A new dog"}
    question = form.send(**work)
    assert "Which came first?" in problems(question)
    form.after(question).send(**work, was_tested_after=first)
    assert due(locking).is_a_retest == is_due


def test_a_failure_entered_after_that_days_pass_is_asked_about_and_can_go_first(cast, hearne, as_):
    relay = add_piece(cast, hearne, "relay")
    record(cast, relay, feb(23))
    failure = {"on": "23 February 1904", "sign": "on"} | answers(relay, "relay", result="failed", left="out-of-service")
    assert "This will count as the later test" in text_of(Form(as_(cast.staff("IGN")), PAGE).send(**failure))
    submit(as_(cast.staff("IGN")), PAGE, **failure, came_first="on")
    assert (marks(relay), stages()) == (["In date"], ["to-verify"])


def test_a_failure_that_waited_on_a_phone_stays_ahead_of_its_retest(cast, hearne, as_):
    relay = add_piece(cast, hearne, "relay")
    form = Form(as_(cast.staff("IGN")), PAGE)
    record(cast, relay)
    failure = answers(relay, "relay", result="failed", left="out-of-service")
    assert send(form, waited=AN_HOUR, sign="on", **failure).status_code == 200
    assert (marks(relay), stages()) == (["In date"], ["to-verify"])


@pytest.mark.parametrize(
    ("answer", "waited", "stage"),
    [
        ("not-repaired", AN_HOUR, "to-verify"),
        ("not-repaired-yet", "0", "to-verify"),
        ("not-repaired", "0", "to-repair"),
    ],
)
def test_not_repaired_undoes_only_a_report_that_came_before_it(cast, cable, as_, answer, waited, stage):
    defect = Defect.objects.get()
    report_repair(cast.staff("IGN"), defect, TODAY, text="Dried")
    given = {f"seen-{defect.pk}": answer, "works_safely": "no", "waited": waited}
    assert send(Form(as_(cast.inspector), VISIT), **given).status_code == 200
    assert stages() == [stage]


def test_redating_a_visit_moves_the_retest_that_it_called_for(cast, hearne, cable, undo):
    visit = log_visit(cast, hearne, seen=[Seen(Defect.objects.get(), is_repaired=True)])
    correct_routine_visit(cast.clerk, visit, feb(25), reason="A slip")
    assert (due(cable).due_on, due(cable, feb(24)).is_a_retest) == (feb(25), False)
    undo("correct_routine_visit")
    assert (due(cable).due_on, list(faults())) == (TODAY, [])


class TestAnEarlierFailure:
    def test_it_can_be_taken_back(self, cast, cable, undo):
        record(cast, cable, feb(20), reading="400 k", left="awaiting-repair")
        assert Defect.objects.get().found_on == feb(20)
        undo("record_tests")
        defect = Defect.objects.get()
        assert (defect.found_on, defect.steps.count(), list(faults())) == (feb(22), 0, [])

    def test_striking_it_leaves_a_defect_for_the_failure_that_stands(self, cast, cable):
        earlier = record(cast, cable, feb(20), reading="400 k", left="awaiting-repair")
        entry = strike_out(cast.clerk, earlier, reason="The wrong cable")
        defect = Defect.objects.get()
        assert (defect.found_on, defect.severity, stages()) == (feb(22), "unsafe", ["to-repair"])
        take_back(cast.clerk, entry, reason="It was right")
        assert (Defect.objects.get().found_on, list(faults())) == (feb(20), [])

    def test_taking_back_the_later_one_leaves_a_defect_for_it(self, cast, cable):
        later = DocketEntry.objects.get(act="record_tests")
        record(cast, cable, feb(20), reading="400 k", left="awaiting-repair")
        take_back(cast.clerk, later, reason="The wrong cable")
        assert list(Defect.objects.values_list("found_on", "severity")) == [(feb(20), "repair")]


class TestAPieceThatIsHandedOn:
    def test_its_open_defect_goes_with_it_and_comes_back(self, cast, cable, as_, undo):
        change_apparatus(cast.clerk, cable, railroad=road("HTC"), reason="Agreed")
        assert Defect.objects.get().railroad == road("HTC")
        assert "Defects to repair" in text_of(as_(cast.officer("HTC")).get("/desk/"))
        assert "Defects to repair" not in text_of(as_(cast.officer("IGN")).get("/desk/"))
        undo("change_apparatus")
        assert Defect.objects.get().railroad == road("IGN")

    def test_a_closed_defect_follows_only_if_it_is_reopened(self, cast, cable):
        verify_repair(cast.inspector, Defect.objects.get(), feb(25), text="Seen")
        change_apparatus(cast.clerk, cable, railroad=road("HTC"), reason="Agreed")
        assert Defect.objects.get().railroad == road("IGN")
        reopen_defect(cast.inspector, Defect.objects.get(), TODAY, text="Wet again")
        assert Defect.objects.get().railroad == road("HTC")

    def test_the_old_railroads_binder_keeps_its_own_records_and_gets_no_later_ones(self, cast, cable, as_):
        record_alteration(cast.staff("IGN"), cable, feb(23), kind="repaired", text="Taped by us")
        change_apparatus(cast.clerk, cable, railroad=road("HTC"), reason="Agreed")
        cable.refresh_from_db()
        record_alteration(cast.officer("HTC"), cable, feb(24), kind="repaired", text="Spliced by them")
        record(cast, cable, reading="7 M")
        old, new = (
            pdf_text(as_(cast.officer(code)).get("/plants/15/tests/binder.pdf").getvalue()) for code in ("IGN", "HTC")
        )
        entries = ("150,000 ohms", "Taped by us", "Spliced by them", "7,000,000 ohms", "It is now maintained by")
        assert [words in old for words in entries] == [True, True, False, False, True]
        assert [words in new for words in entries] == [True, True, True, True, False]
        assert "Print the binder" in text_of(as_(cast.officer("IGN")).get("/plants/15/tests/"))


class TestADefectThatIsMadeGraver:
    @pytest.fixture
    def lamp(self, cast, hearne):
        log_visit(cast, hearne, feb(20), found=[LAMP])
        return Defect.objects.get()

    def test_it_has_the_usual_time_from_today(self, cast, lamp, as_):
        page = submit(as_(cast.inspector), f"{lamp.get_absolute_url()}change/", severity="unsafe", reason="It is out")
        assert "is now due by 8 March 1904" in text_of(page)
        assert "Unsafe" in cast.clerk.notices.latest("pk").body

    def test_a_date_that_is_given_with_it_stands(self, cast, lamp):
        change_defect(cast.clerk, lamp, severity="unsafe", due_on=date(1904, 3, 12), reason="Parts are on order")
        assert Defect.objects.get().due_on == date(1904, 3, 12)

    def test_a_visit_that_finds_it_worse_shortens_its_time(self, cast, hearne, lamp):
        log_visit(cast, hearne, found=[replace(LAMP, severity="repair")])
        assert list(Defect.objects.values_list("severity", "due_on")) == [("repair", date(1904, 4, 6))]


def test_an_upgrade_keeps_the_order_of_steps_and_puts_a_replaced_piece_back_on_the_list(cast, hearne, cable):
    defect = Defect.objects.get()
    report_repair(cast.staff("IGN"), defect, TODAY, text="Dried")
    log_visit(cast, hearne, seen=[Seen(defect, is_repaired=False)], works_safely=False)
    report_repair(cast.staff("IGN"), defect, TODAY, text="A new cable", was_replaced=True)
    order = list(defect.steps.all())
    DefectStep.objects.filter(pk=order[0].pk).update(made_at=order[-1].made_at + timedelta(days=1))
    DueTest.objects.filter(until=None).update(has_failed=False, must_be_out=False)  # As release 0.2.0 had it.

    with connection.cursor() as cursor:
        cursor.execute(importlib.import_module("upkeep.migrations.0014_order_of_earlier_steps").KEEP_THE_ORDER)
    follow_a_changed_schedule(plan=[(MigrationLoader(None).get_migration(*CHANGES_THE_SCHEDULE), False)])
    assert list(defect.steps.all()) == order
    assert (marks(cable), list(faults())) == (["Must be out of service", "Retest due"], [])
