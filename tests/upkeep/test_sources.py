"""Where defects come from."""

import importlib
from dataclasses import replace
from datetime import date

import pytest
from django.apps import apps

from office.refusals import Refusal
from oversight.acts.reports import amend_report
from oversight.models import MonthlyReport
from permits.acts.corrections import correct_routine_visit
from permits.acts.inspections import report_repairs
from permits.acts.visits import log_routine_visit
from permits.models import Visit
from permits.signals import repairs_reported, visit_logged
from tests.casework.test_judging_visits import BAR, bar
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.matter import BAD, GOOD, feb, seeded_permit
from tests.support.oversight import FEBRUARY, accident, file_reports, road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.upkeep import DERAIL, FAVOURABLE, LAMP, log_visit, stages
from upkeep.acts.defects import change_defect
from upkeep.models import Defect

VISIT = "/plants/15/visit/"


def test_the_visit_form_makes_a_record_of_each_defect(cast, hearne, as_):
    first = {"description": "Broken at the heel", "apparatus": "Derail 4", "severity": "unsafe", "railroad": "IGN"}
    first |= {"rule_key": BAR, "photographs": upload("derail.png", picture())}
    answers = {f"defect1-{name}": value for name, value in first.items()}
    answers |= {"defect3-description": "Dim lamp", "defect3-severity": "minor", "defect3-due_on": "1 May 1904"}
    submit(as_(cast.inspector), VISIT, **{**FAVOURABLE, "works_safely": "no"}, **answers)

    derail, lamp = Defect.objects.all()
    assert derail.facts() | {"Photographs": derail.photographs.get().name} == {
        "What is wrong": "Broken at the heel",
        "Apparatus or lever": "Derail 4",
        "Rule": "Rule 22",
        "Severity": "Unsafe",
        "To be repaired by": str(road("IGN")),
        "Due by": "8 March 1904",
        "Photographs": "derail.png",
    }
    assert (lamp.railroad, lamp.due_on, lamp.plant) == (None, date(1904, 5, 1), hearne)
    assert Visit.objects.get().defects == "Derail 4: Broken at the heel\nDim lamp"


def test_a_form_with_the_old_text_makes_one_of_each_line(cast, as_):
    answers = {**FAVOURABLE, "works_safely": "no", "defects": "Derail 4 sticks\r\n\r\nA wire is slack"}
    submit(as_(cast.inspector), VISIT, **answers)
    assert list(Defect.objects.values_list("description", "severity")) == [
        ("Derail 4 sticks", "unsafe"),
        ("A wire is slack", "unsafe"),
    ]


@pytest.mark.parametrize(
    ("answers", "complaint"),
    [
        ({"defect1-apparatus": "Derail 4"}, "New defect 1"),
        ({"defect1-description": "Bent"}, "How serious is it?"),
        ({"defect1-description": "Bent", "defect1-severity": "unsafe"}, "does not work safely"),
        ({"defect1-description": "Bent", "defect1-severity": "minor", "defect1-due_on": "1/1/1904"}, "year after"),
        ({"defect1-description": "Bent", "defect1-severity": "minor", "defect1-railroad": "TP"}, "available choices"),
        ({"works_safely": "no"}, "Name the defects"),
    ],
)
def test_a_bad_defect_is_refused_and_the_page_keeps_the_rest(cast, as_, answers, complaint):
    response = Form(as_(cast.inspector), VISIT).send(**{**FAVOURABLE, "attended": "Both roads", **answers})
    assert complaint in problems(response)
    assert "Both roads" in text_of(response)
    assert not Defect.with_struck.exists()


def test_a_failed_reading_is_one_defect_however_often_it_is_measured(cast, hearne):
    for day, feet in ((20, 30), (21, 31)):
        log_routine_visit(cast.inspector, hearne, feb(day), report=bar(feet))
    defect = Defect.objects.get()
    assert (defect.source, defect.rule_key) == ("reading", BAR)
    assert defect.description == "Detector bar: 30 ft. Rule 22 asks for at least 50 ft."
    assert "31 ft" in defect.steps.get(kind="reopened").text


def test_old_paper_sets_no_due_date(cast, hearne):
    log_visit(cast, hearne, date(1903, 12, 1), found=[LAMP])
    assert Defect.objects.get().due_on is None


def test_a_corrected_date_moves_what_the_visit_found(cast, derail):
    correct_routine_visit(cast.clerk, derail.visit, feb(22), reason="A slip")
    derail.refresh_from_db()
    assert (derail.found_on, derail.due_on) == (feb(22), feb(23))


def test_an_inspections_defect_follows_the_case_to_its_plant(cast, taylor):
    taylor.petitioned().inspect(replace(BAD, works_safely=True, follows_plan=False))
    assert (Defect.objects.get().plant, stages()) == (None, ["to-repair"])
    report_repairs(cast.clerk, taylor.case, feb(11), repairs="A new derail")
    assert stages() == ["to-verify"]
    permit = taylor.inspect(on=feb(12)).issue()
    assert (Defect.objects.get().plant, stages()) == (permit.plant, ["to-verify"])


class TestMonthlyReports:
    @pytest.mark.parametrize(("condition", "severity"), [("worn", "repair"), ("unsafe", "unsafe")])
    def test_each_plant_that_is_not_good_gets_a_defect(self, cast, as_, condition, severity):
        reports = file_reports(cast.officer("IGN"), "IGN", condition=condition, failure_details="A pipe is bent")
        defects = Defect.objects.all()
        assert [each.report for each in defects] == reports
        assert {(each.severity, each.railroad.code) for each in defects} == {(severity, "IGN")}
        assert "Defects A pipe is bent" in text_of(as_(cast.clerk).get(reports[0].get_absolute_url()))

    def test_the_same_words_next_month_are_the_same_defect_and_may_make_it_graver(self, cast):
        reports = file_reports(cast.officer("IGN"), "IGN", condition="worn", failure_details="A pipe is bent")
        file_reports(cast.officer("IGN"), "IGN", FEBRUARY, condition="unsafe", failure_details="a pipe is bent")
        assert Defect.objects.filter(plant=reports[0].plant).get().facts()["Due by"] == "8 March 1904"

    def test_needs_repair_must_say_what(self, cast):
        with pytest.raises(Refusal, match="what failed, is unsafe or needs repair"):
            file_reports(cast.officer("IGN"), "IGN", condition="worn")
        assert not MonthlyReport.objects.exists()

    def test_a_good_plant_gets_none(self, cast):
        assert file_reports(cast.officer("IGN"), "IGN", failures=1, failure_details="A lamp went out")
        assert not Defect.objects.exists()


def test_an_accident_leads_to_a_defect(cast, hearne, as_):
    url, inspector = accident(cast.officer("IGN"), hearne.crossing).accident.get_absolute_url(), as_(cast.inspector)
    submit(inspector, f"{url}defect/", description="The derail is torn out", severity="unsafe")
    assert Defect.objects.get().source == "accident"
    assert "The derail is torn out" in text_of(inspector.get(url))
    assert "1 defect to repair" in cast.clerk.notices.latest("pk").subject
    again = Form(inspector, f"{url}defect/").send(description="The derail is torn out", severity="unsafe")
    assert "is open here, in the same words" in text_of(again)


def test_of_defects_stored_as_text_those_of_each_plants_latest_unfavourable_visit_are_opened(cast, taylor, monkeypatch):
    for signal in (visit_logged, repairs_reported):
        monkeypatch.setattr(signal, "send", lambda *args, **kwargs: [])
    plant, other = seeded_permit(15).plant, seeded_permit(7).plant
    log_routine_visit(cast.inspector, plant, feb(5), report=replace(BAD, defects="The latest\n\nAnd its second"))
    log_routine_visit(cast.inspector, plant, feb(1), report=replace(BAD, defects="An earlier one"))
    log_routine_visit(cast.inspector, plant, feb(9), report=GOOD)
    log_routine_visit(cast.inspector, other, feb(9), report=replace(GOOD, follows_plan=False, defects="Moved"))
    report_repairs(cast.clerk, taylor.petitioned().inspect(BAD).case, feb(11), repairs="A new derail")

    importlib.import_module("upkeep.migrations.0002_defects_from_text").open_defects(apps, None)
    assert {(each.description, each.plant, each.severity, each.stage) for each in Defect.objects.as_of(TODAY)} == {
        ("The latest", plant, "unsafe", "to-repair"),
        ("And its second", plant, "unsafe", "to-repair"),
        ("Moved", other, "repair", "to-repair"),
        ("Derail 4 sticks", None, "unsafe", "to-verify"),
    }
    assert Defect.objects.get(plant=None).steps.get().text == "A new derail"
    assert not Defect.objects.exclude(due_on=None).exists()


def test_a_visit_that_repeats_an_open_defect_does_not_double_it(cast, hearne, derail):
    log_visit(cast, hearne, found=[DERAIL], works_safely=False)
    assert [step.kind for step in Defect.objects.get().steps.all()] == ["reopened"]


def test_one_partys_report_of_repairs_in_a_case_leaves_anothers_defect(cast, taylor):
    taylor.petitioned().inspect(replace(BAD, defects="Ours\nTheirs"))
    change_defect(cast.clerk, Defect.objects.get(description="Theirs"), railroad=road("MKT"))
    report_repairs(taylor.officer, taylor.case, TODAY, repairs="All done")
    assert stages() == ["to-verify", "to-repair"]


class TestAnAmendedReport:
    @pytest.fixture
    def report(self, cast):
        return file_reports(cast.officer("IGN"), "IGN", condition="unsafe", failure_details="A pipe is bent")[0]

    @pytest.mark.parametrize("answers", [{"condition": "good", "failure_details": ""}, {"condition": "worn"}])
    def test_the_clerks_are_told_that_it_no_longer_supports_its_defect(self, cast, report, as_, answers):
        amend_report(cast.officer("IGN"), report, TODAY, reason="The wrong tower", **answers)
        defect = Defect.objects.get(plant=report.plant)
        assert defect.severity == "unsafe", "A railroad cannot make its own defect less grave."
        assert cast.clerk.notices.filter(subject__startswith=str(defect), body__contains="no longer supports").exists()
        assert "The monthly report was amended" in text_of(as_(cast.clerk).get(defect.get_absolute_url()))

    def test_its_defect_takes_the_new_words(self, cast, report, undo):
        amend_report(cast.officer("IGN"), report, TODAY, reason="A slip", failure_details="A rod is bent")
        assert Defect.objects.get(plant=report.plant).description == "A rod is bent"
        undo("amend_report")
        assert Defect.objects.get(plant=report.plant).description == "A pipe is bent"

    def test_it_takes_them_after_a_revision_that_called_the_plant_good(self, cast, report):
        first = Defect.objects.get(plant=report.plant)
        for condition, words in [("worn", "A pipe is worn"), ("good", ""), ("unsafe", "A rod is broken")]:
            latest = MonthlyReport.objects.revisions_of(report).last()
            amend_report(
                cast.officer("IGN"), latest, TODAY, reason="A slip", condition=condition, failure_details=words
            )
        defect = Defect.objects.get(plant=report.plant)
        assert (defect, defect.description, defect.severity) == (first, "A rod is broken", "unsafe")
