"""What the office does not know, or has not done, it does not state."""

import io
import re
import zipfile
from datetime import date, time

import pytest
from django.template import Context, Engine
from django.template.base import Origin, Template

from crossings.acts.crossings import correct_crossing
from crossings.acts.railroads import record_takeover
from crossings.models import Crossing
from office.calendar import move_calendar
from office.documents import store
from office.models import User
from office.refusals import Refusal
from oversight.acts.accidents import complete_accident_report, report_accident
from permits.acts import decisions, inspections
from permits.acts.paper import Signer
from permits.models import Signature
from tests.support.files import pdf_text, picture, upload
from tests.support.matter import Matter, feb
from tests.support.oversight import accident, file_reports, road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.strict_templates import FOLDER, TemplateSlip

TAKEOVER = date(1903, 12, 1)


def render(source, **given):
    origin = Origin(f"{FOLDER}/trial.html")
    return Template(source, origin, "trial.html", Engine.get_default()).render(Context(given))


@pytest.mark.parametrize(
    "source", ["{{ at }}", "{{ absent }}", "{{ at|lower }}", "{{ words }}", "{% mark absent 'stop' %}"]
)
def test_a_page_that_prints_none_or_a_missing_variable_fails_its_test(source):
    with pytest.raises(TemplateSlip):
        render(source, at=None, words="Set for 1 March at None")


def test_a_page_may_ask_for_what_is_not_there():
    assert render('{% if absent %}x{% endif %}{{ at|default:"—" }}{{ word }}', at=None, word="None") == "—None"


def test_a_past_inspection_with_no_time_gives_only_its_day(as_, taylor):
    inspections.set_inspection(
        taylor.clerk, taylor.petitioned().case, feb(10), at=None, inspector=taylor.cast.inspector
    )
    assert "Inspection set for 10 February 1904 The inspector" in text_of(as_(taylor.clerk).get(taylor.url()))


class TestUnknownToll:
    def published(self, client):
        (row,) = client.get("/api/v1/accident-counts/").json()["results"]
        workbook = zipfile.ZipFile(io.BytesIO(client.get("/annual-report.xlsx").getvalue()))
        sheets = " ".join(workbook.read(name).decode() for name in workbook.namelist() if "worksheets" in name)
        pages = [text_of(client.get(path)) for path in ("/accidents/", "/crossings/19/")]
        return row, pages, [sheets, pdf_text(client.get("/annual-report.pdf").getvalue())]

    def test_it_is_never_zero(self, client, taylor):
        accident(taylor.officer, taylor.crossing, killed=None, injured=0)
        row, pages, reports = self.published(client)
        assert (row["killed"], row["killed_not_known_in"], row["injured"]) == (None, 1, 0)
        assert all("with the number killed not yet known and 0 injured" in page for page in pages)
        assert all("Not known" in report for report in reports)

    def test_a_total_that_lacks_a_part_is_only_a_least(self, client, taylor):
        accident(taylor.officer, taylor.crossing, killed=None, injured=1)
        accident(taylor.officer, taylor.crossing, killed=2, injured=1, occurred_on=feb(1))
        row, pages, reports = self.published(client)
        assert (row["killed"], row["killed_at_least"], row["injured"]) == (None, 2, 2)
        assert all("2 accidents, with at least 2 killed and 2 injured" in page for page in pages)
        assert all("At least 2" in report for report in reports)


class TestNotice:
    def approve(self, as_, taylor, *closed):
        User.objects.filter(railroads__code__in=closed).update(is_active=False)
        return text_of(submit(as_(taylor.clerk), taylor.applied().url("approve")))

    def test_to_all(self, as_, taylor):
        assert "Every party has notice." in self.approve(as_, taylor)

    def test_to_some(self, as_, taylor):
        said = self.approve(as_, taylor, "MKT")
        assert f"No notice has reached the {road('MKT')}, for lack of an account." in said
        assert "The other railroads have notice." in said

    def test_to_none(self, as_, taylor):
        said = self.approve(as_, taylor, "IGN", "MKT")
        assert "It must go by post, and waits among the clerks’ letters." in said
        assert not re.search("(has|have) notice", said)

    @pytest.mark.parametrize(
        ("page", "answers"),
        [
            ("/permits/15/cancel/", {"grounds": "Unstaffed."}),
            ("/plants/15/retire/", {"grounds": "Taken up."}),
            ("/hearings/add/", {"subject": "Gates", "day": "1 April 1904", "at": "10:00"}),
            ("/crossings/19/separation/", {"agreed_on": "1 March 1904", "terms": "Over."}),
            ("/crossings/19/costs/building/equal/", {"authority": "A letter."}),
            ("/orders/2/vacate/", {"crossings": [19], "reasons": "Needless."}),
        ],
    )
    def test_on_every_kind_of_act(self, as_, cast, page, answers):
        User.objects.exclude(railroads=None).update(is_active=False)
        said = text_of(submit(as_(cast.clerk), page, **answers))
        assert "No notice has reached" in said
        assert not re.search("(has|have) notice", said)


@pytest.fixture
def merged(cast):
    """A crossing of both the C. R. I. & T. and the C. R. I. & G., which took it over."""
    roads = [road(code) for code in ("CRIT", "CRIG")]
    crossing = Crossing.objects.get(list_number=67)
    correct_crossing(cast.clerk, crossing, railroads=[*crossing.railroads.all(), *roads], reason="Test")
    return Matter(cast, 67)


class TestTakeover:
    def test_a_successor_is_listed_once(self, client, merged):
        parties = text_of(client.get(merged.crossing.get_absolute_url())).partition("Parties")[2].partition("Orders")[0]
        assert parties.count(str(road("CRIG"))) == 1
        assert f"{road('CRIG')} as successor to the {road('CRIT')}" in parties

    def test_a_paper_form_asks_for_the_company_of_its_date(self, as_, cast):
        crossing = Crossing.objects.get(list_number=43)
        client, page = as_(cast.clerk), f"/crossings/{crossing.pk}/paper-application/"
        shown = client.get(page)
        assert f"Who signed for the {road('CRIT')}? Only if the filing is dated before 1 December 1903" in text_of(
            shown
        )
        fields = shown.context["form"].fields
        answers = {name: "A manager" for name in fields if name.startswith("signer_")} | {"signer_CRIT": ""}
        answers |= {"enclosed": [key for key, _ in fields["enclosed"].choices], "scale": 100, "on": "30 November 1903"}
        said = problems(Form(client, page).send(**answers, scans=upload()))
        assert f"On 30 November 1903 the {road('CRIT')} was a party here. Name who signed for it." in said
        assert f"the {road('CRIG')} was not a party here" in said
        submit(client, page, **answers | {"signer_CRIT": "Its own", "signer_CRIG": ""}, scans=upload())
        assert Signature.objects.get(name="Its own").railroad == road("CRIT")

    def test_a_former_party_does_not_read_its_successors_amendment_of_its_report(self, as_, cast):
        report = file_reports(cast.officer("ONW"), "ONW")[0]
        move_calendar(cast.clerk, date(1904, 3, 9))
        record_takeover(cast.clerk, road("ONW"), date(1904, 3, 8), successor=road("TP"), authority="A deed")
        submit(as_(cast.officer("TP")), f"/reports/{report.pk}/amend/", towermen=9, reason="Later words.")
        page = text_of(as_(cast.officer("ONW")).get(report.get_absolute_url()))
        assert ("Later words." in page, "Amend the report" in page) == (False, False)

    def test_one_signer_is_never_put_down_for_two_companies(self, merged):
        with pytest.raises(Refusal, match=f"No one is named as signing for the {road('CRIT')}"):
            merged.paper("application", date(1903, 11, 30))
        signers = {each: Signer(each.code, "general-manager") for each in merged.crossing.railroads.all()}
        merged.paper("application", date(1903, 11, 30), signers=signers)
        assert all(each.name == each.railroad.code for each in Signature.objects.all())

    def test_an_old_accident_report_is_from_the_company_of_its_date(self, as_, cast):
        form = Form(as_(cast.clerk), f"/crossings/{Crossing.objects.get(list_number=43).pk}/accident/")
        answers = {"occurred_on": "1903-11-20", "on": "1903-11-21", "account": "A derailment."}
        assert "was not a party here" in problems(form.send(**answers, railroad=road("CRIG").pk))
        assert form.send(**answers, railroad=road("CRIT").pk).status_code == 302

    def test_a_former_party_reads_nothing_that_its_successor_added_to_a_case(self, as_, cast):
        matter = Matter(cast, 43).paper("application", date(1903, 11, 20))
        before = matter.file.contents.version
        decisions.approve_plan(cast.clerk, matter.case, TAKEOVER, reasons="Later words.")
        later = matter.paper("petition", feb(1), scans=[matter.document("later.pdf")]).file.contents.version
        visit = matter.inspect().visit

        def pages(version):
            return [version.get_absolute_url(), f"/documents/{version.papers.get().document_id}/"]

        former, successor = as_(cast.officer("CRIT")), as_(cast.officer("CRIG"))
        paths = [*pages(before), *pages(later), visit.get_absolute_url()]
        assert [former.get(path).status_code for path in paths] == [200, 200, 404, 404, 404]
        assert [successor.get(path).status_code for path in paths] == [200] * 5
        page = text_of(former.get(matter.url()))
        assert "The application was filed" in page
        assert "later" not in page.partition("successor.")[2].lower()
        assert former.get("/api/v1/cases/").json()["results"][0]["steps"] == ["1903-11-20 filed"]

    def test_nor_to_one_of_its_reports(self, as_, cast):
        facts = {"occurred_on": date(1903, 11, 20), "occurred_at": time(10), "account": "A derailment."}
        crossing = Crossing.objects.get(list_number=43)
        report = report_accident(cast.clerk, crossing, date(1903, 11, 21), railroad=road("CRIT"), **facts)
        former = as_(cast.officer("CRIT"))
        assert former.get("/api/v1/accident-reports/").json()["count"] == 1
        photograph = store(cast.officer("CRIG"), "wreck.png", picture())
        complete_accident_report(cast.officer("CRIG"), report, photographs=[photograph])
        assert former.get(f"/reports/documents/{photograph.pk}/").status_code == 404
        assert former.get("/api/v1/accident-reports/").json()["count"] == 0
        assert as_(cast.officer("CRIG")).get(f"/reports/documents/{photograph.pk}/").status_code == 200
