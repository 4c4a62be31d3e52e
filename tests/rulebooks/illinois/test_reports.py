import pytest

from crossings.models import Plant
from oversight.acts.reports import amend_report, enter_paper_report
from permits.acts.paper import Signer
from permits.acts.visits import log_routine_visit
from permits.models import Examination
from tests.support.cast import TODAY
from tests.support.illinois import follow
from tests.support.matter import GOOD, feb
from tests.support.oversight import JANUARY, SOUND, road


def report(cast, code, condition):
    answers = {**SOUND, "condition": condition, "failure_details": "A derail."}
    signer = Signer("Its officer", "officer")
    return enter_paper_report(
        cast.clerk, Plant.objects.get(tower=15), feb(1), railroad=road(code), month=JANUARY, signer=signer, **answers
    )


@pytest.mark.parametrize(
    ("rulebook", "first", "second", "opened"),
    [
        ("il-1905", "good", "unsafe", 1),
        ("il-1905", "unsafe", "worn", 1),
        ("il-1905", "good", "worn", 0),
        ("il-1905", "unsafe", "unsafe", 0),
        ("tx-1902", "good", "unsafe", 0),
    ],
)
def test_reports_that_disagree_on_safety_open_an_examination(cast, rulebook, first, second, opened):
    follow(rulebook)
    assert report(cast, "HTC", first).due_on == feb(1)
    report(cast, "IGN", second)
    assert (
        Examination.objects.count() == cast.inspector.notices.filter(subject__contains="must examine").count() == opened
    )


def test_an_amendment_opens_one_too_and_the_next_visit_is_reported(cast):
    follow("il-1905")
    report(cast, "HTC", "good")
    second = report(cast, "IGN", "good")
    for failures in (1, 2):
        amend_report(cast.officer("IGN"), second, TODAY, reason="Found since.", condition="unsafe", failures=failures)
    visit = log_routine_visit(cast.inspector, second.plant, TODAY, report=GOOD)
    assert Examination.objects.get().visit == visit
    assert cast.clerk.notices.latest("pk").subject == "Tower 15, Hearne: inspection favourable"
