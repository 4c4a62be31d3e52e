import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from office.models import Office
from office.refusals import Refusal
from permits.acts import decisions, drafting
from tests.rulebooks.illinois.steps import READY, TWO, approved, on_paper, permitted, printed
from tests.support.cast import TODAY
from tests.support.illinois import a_crossing, follow
from tests.support.matter import Matter, feb, jan
from tests.support.pages import text_of


@pytest.mark.parametrize(
    ("kind", "statute", "section"),
    [("junction", "acts of 1887 and 1891", "1891 act, §4"), ("drawbridge", "act of 1887", "1887 act, §1")],
)
def test_one_railroad_alone(cast, kind, statute, section):
    with pytest.raises(Refusal, match=f"does not cover a {kind}"):
        a_crossing(cast, "IGN", kind=kind)
    follow("il-1905")
    with pytest.raises(Refusal, match="at least two railroads"):
        a_crossing(cast, "IGN")
    a_crossing(cast, "IGN", kind=kind)
    permit = on_paper(approved(Matter(cast, 100)), "petition", feb(1), READY).inspect().issue(commissioners=TWO)
    words = printed(permit.certificates.get().document)
    assert f"pass over the {kind} at Practice" in words
    assert f"Issued under the interlocking {statute} and the Rules" in words
    assert f"Devices ({section})" in words


def test_nothing_tells_an_applicant_that_every_road_must_sign(as_, cast, matter):
    officer = as_(matter.officer)
    page = text_of(officer.get(reverse("start-application", args=[matter.crossing.pk])))
    assert "The railroads at those you tick get notice, and need not sign." in page
    assert "must sign" not in page
    on_paper(matter, "application", jan(20), ["shows-grades"])
    decisions.return_filing(cast.clerk, matter.case, jan(21), reasons="No tower is shown.")
    assert "The petitioner amends the application, signs it again" in text_of(officer.get(matter.url()))


def test_the_petitioner_alone_signs_and_the_others_have_notice(cast, matter):
    matter.draft().complete()
    assert matter.file.contents.missing == ["Not declared: “The plan shows the grade of each track” (Article I)."]
    drafting.state_particulars(
        matter.officer, matter.case, TODAY, scale=None, declared=["shows-grades", "measured_in_figures"]
    )
    with pytest.raises(PermissionDenied, match="You have notice"):
        matter.sign(cast.officer("MKT"))
    assert matter.sign(matter.officer).lodge().stage == "application-filed"
    assert cast.officer("MKT").notices.filter(subject__endswith="application filed").exists()


def test_two_commissioners_approve_on_the_engineers_report(cast, matter):
    on_paper(matter, "application", jan(20), ["shows-grades"])
    with pytest.raises(Refusal, match="engineer has not yet reported"):
        decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=TWO)
    decisions.report_on_plan(
        cast.clerk, matter.case, jan(21), recommends=True, report="Sound.", inspector=cast.inspector
    )
    for named in (["First"], ["First", "First"], ["First", "A stranger"]):
        with pytest.raises(Refusal, match=r"at least 2 of the commissioners as approving \(1887 act, §1\)"):
            decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=named)
    decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=TWO)
    on_paper(matter, "petition", feb(1), READY).inspect()
    with pytest.raises(Refusal, match="at least 2"):
        matter.issue()
    words = printed(matter.issue(commissioners=TWO).certificates.get().document)
    for said in ("First, Commissioner", "Third, Commissioner", "may order the plant discontinued", "Article XXXIII"):
        assert said in words


def test_no_inspection_before_the_conditions_of_article_xxxii(matter):
    approved(matter)
    with pytest.raises(Refusal, match=r"every train held for a full stop” \(Article XXXII\)"):
        on_paper(matter, "petition", feb(1), ["is-complete"])
    with pytest.raises(Refusal, match="Missing paper: Special instructions"):
        on_paper(matter, "petition", feb(1), [*READY, "is-complex"])


def test_the_commissioners_must_first_be_named(as_, cast, matter):
    Office.objects.update(commissioners=[])
    assert "The commissioners are not named" in text_of(as_(cast.administrator).get("/desk/"))
    with pytest.raises(Refusal, match="enter the commissioners under Settings"):
        approved(matter)


def test_the_permit_states_illinois_law(as_, cast, matter):
    words = printed(permitted(matter).certificates.get().document)
    assert "is suitable and sufficient for its purpose" in words
    assert "if it proves unsafe or impracticable" in words
    assert "competent" not in words + text_of(as_(cast.clerk).get(matter.visit.get_absolute_url()))
    assert "Consulting engineer: " in text_of(as_(cast.clerk).get(matter.case.get_absolute_url()))
