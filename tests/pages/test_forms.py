"""Faults that every form must be free of: double clicks, stale tabs, and errors that lose what was entered."""

from datetime import time

import pytest
from django.urls import URLResolver, get_resolver
from django.views import View

from crossings.models import Crossing, Railroad
from office.act_view import ActView
from office.models import DocketEntry
from permits.acts import decisions, drafting
from permits.acts.inspections import move_inspection
from permits.models import Case
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.matter import Matter
from tests.support.pages import Form, problems, submit, text_of


def test_every_page_that_changes_the_record_is_an_act_view():
    """So each has the guards tested here. The rest concern signing in, or answer no POST."""

    def classes(patterns):
        for each in patterns:
            if isinstance(each, URLResolver):
                yield from classes(each.url_patterns)
            elif hasattr(view := getattr(each.callback, "view_class", View), "post"):
                yield view

    others = {view.__name__ for view in classes(get_resolver().url_patterns) if not issubclass(view, ActView)}
    assert others == {"SignIn", "SignOut", "AccidentReports", "MonthlyReports", "TestRecords", "ChangePassword"}


class TestDoubleClick:
    def test_the_second_click_lands_on_the_first_ones_record(self, as_, taylor):
        form = Form(as_(taylor.officer), "/crossings/19/apply/")
        assert form.send().url == form.send().url == Case.objects.get().get_absolute_url()

    def test_even_where_a_second_record_would_be_legal(self, as_, cast):
        form = Form(as_(cast.clerk), "/crossings/add/")
        answers = {"location": "Twice", "railroads": [each.pk for each in Railroad.objects.all()[:2]]}
        assert form.send(**answers).url == form.send(**answers).url
        assert Crossing.objects.filter(location="Twice").count() == 1

    def test_going_back_and_changing_an_answer_is_not_a_second_click(self, as_, cast):
        form = Form(as_(cast.clerk), "/crossings/add/")
        railroads = [each.pk for each in Railroad.objects.all()[:2]]
        assert form.send(location="One", railroads=railroads).url != form.send(location="Two", railroads=railroads).url


class TestSecondTab:
    def test_it_is_refused_showing_what_changed_and_keeping_what_was_typed(self, as_, cast):
        client = as_(cast.clerk)
        stale = Form(client, "/crossings/19/correct/")
        submit(client, stale.url, location="Taylorsville", reason="Its older name")
        response = stale.send(note="Typed at length", reason="More detail")
        assert "LocationTaylorTaylorsville" in problems(response).replace(" ", "")
        assert Crossing.objects.get(list_number=19).note == ""
        again = stale.after(response)
        assert again.values["note"] == ["Typed at length"]
        assert again.send(location="Taylorsville").status_code == 302

    @pytest.mark.parametrize("ticket", ["", "forged"])
    def test_the_check_is_not_skipped_when_its_field_is_missing(self, as_, cast, ticket):
        response = Form(as_(cast.clerk), "/crossings/19/correct/").send(ticket=ticket, location="X", reason="Y")
        assert "out of date" in problems(response)

    def test_an_officer_never_signs_a_version_that_changed_under_the_page(self, as_, taylor):
        form = Form(as_(taylor.officer), taylor.draft().complete().url("sign"))
        drafting.attach_papers(
            taylor.officers[1], taylor.case, TODAY, slot="plan", documents=[taylor.document("b.pdf")]
        )
        assert "b.pdf" in problems(form.send(read="on"))
        assert taylor.file.contents.signed_by == []

    def test_a_signature_given_meanwhile_is_not_voided_unawares(self, as_, taylor):
        form = Form(as_(taylor.officer), taylor.draft().complete().url("particulars"))
        taylor.sign(taylor.officers[1])
        assert "Signed by" in problems(form.send(scale="50"))

    def test_two_railroads_can_fill_different_parts_at_once(self, as_, taylor):
        form = Form(as_(taylor.officer), taylor.draft().url("particulars"))
        submit(as_(taylor.officers[1]), taylor.url("papers/plan"), documents=upload())
        assert form.send(scale="50").status_code == 302
        assert len(taylor.file.contents.missing) == 2

    def test_a_step_overtaken_names_the_rule_and_keeps_the_reasons(self, as_, taylor):
        form = Form(as_(taylor.clerk), taylor.applied().url("deny"))
        decisions.approve_plan(taylor.clerk, taylor.case, TODAY)
        response = form.send(reasons="Long and careful reasons")
        assert "stands at “Plan approved”" in problems(response)
        assert "(Rule 1)" in problems(response)
        assert form.after(response).values["reasons"] == ["Long and careful reasons"]


class TestErrors:
    @pytest.mark.parametrize(
        ("typed", "cause"),
        [
            ("30 February 1904", "February 1904 has 29 days"),
            ("18/2/1904", "the month comes before the day"),
            ("8 March 1904", "today is 7 March 1904"),
            ("3 January 1904", "when the application was filed"),
            ("soon", "Write it like"),
        ],
    )
    def test_an_impossible_date_is_explained_at_the_top_and_at_the_field(self, as_, taylor, typed, cause):
        form = Form(as_(taylor.clerk), taylor.applied().url("approve"))
        response = form.send(on=typed, reasons="Kept")
        assert cause in problems(response)
        assert text_of(response).count(cause) == 2
        assert (form.after(response).values["on"], form.after(response).values["reasons"]) == ([typed], ["Kept"])

    def test_a_step_not_yet_open_says_why_and_shows_no_form(self, as_, taylor):
        response = as_(taylor.clerk).get(taylor.petitioned().url("issue"))
        assert "favourable on all three findings (Rule 5)" in problems(response)
        assert b'name="ticket"' not in response.content

    def test_a_nul_is_an_error_and_not_a_crash(self, as_, taylor):
        entries = DocketEntry.objects.count() + 1
        assert "Null characters" in problems(Form(as_(taylor.clerk), taylor.applied().url("deny")).send(reasons="a\0b"))
        assert DocketEntry.objects.count() == entries


def test_a_paper_petition_is_entered_on_one_page_and_keeps_its_scan_through_each_error(as_, cast):
    matter = Matter(cast, 29)
    form = Form(as_(cast.clerk), f"/crossings/{matter.crossing.pk}/paper-petition/")
    figures = {"scale": "100", "machine": "mechanical", "functions": "12", "levers": "12", "installed_by": "Cane Belt"}
    response = form.send(
        on="1 February 1904", scans=upload("scan.pdf"), enclosed=["as-built-plan"], signer_CB="A", **figures
    )
    assert "Every party must sign (Rule 3)" in problems(response)
    response = form.after(response).send(signer_NYTM="B")
    assert "Missing paper: Locking diagram (Rule 2)" in problems(response)
    every_paper = [key for key, _ in response.context["form"].fields["enclosed"].choices]
    assert form.after(response).send(enclosed=every_paper).status_code == 302
    matter.case = Case.objects.get()
    assert [paper.document.name for paper in matter.file.contents.version.papers.all()] == ["scan.pdf"]


def test_a_paper_application_can_cover_further_crossings(as_, cast):
    page = text_of(as_(cast.clerk).get("/crossings/44/paper-application/?also=45"))
    assert "Who signed for the San Antonio & Aransas Pass Railway?" in page


def test_an_inspector_keeps_a_report_typed_while_the_visit_was_given_to_another(as_, taylor, cast):
    form = Form(as_(cast.inspector), taylor.petitioned().set_for(TODAY).url("inspection/log"))
    move_inspection(cast.clerk, taylor.case, TODAY, at=time(9), inspector=cast.named("second-inspector"), reason="Ill")
    response = form.send(attended="Both roads", photographs=upload("a.png", picture()))
    assert "set for Second inspector" in problems(response)
    assert (form.after(response).values["attended"], "Keep a.png" in text_of(response)) == (["Both roads"], True)
