"""The examples in docs/rulebooks.md, taken from the page itself and put in the data folder."""

import re
from dataclasses import replace
from fractions import Fraction

import pytest
from django.conf import settings

from interlocking.rulebooks import RulebookError, get_rulebook
from permits.acts.decisions import approve_plan
from permits.acts.inspections import log_inspection
from permits.checklist import Checklist
from tests.support.files import pdf_text
from tests.support.illinois import follow
from tests.support.matter import GOOD, feb, jan
from tests.support.pages import submit, text_of
from tests.support.running import ROOT

SUPPLEMENT, COMMISSION = re.findall(r"```toml\n(.*?)```", (ROOT / "docs/rulebooks.md").read_text(), re.DOTALL)


@pytest.fixture
def install():
    path = settings.DATA.rulebooks / "practice.toml"
    path.parent.mkdir(parents=True, exist_ok=True)
    yield path.write_text
    path.unlink()
    get_rulebook.cache_clear()


def test_a_small_rulebook_is_adopted_and_enforced(as_, cast, install, taylor):
    install(SUPPLEMENT)
    assert "Rule P1. Lamps" in text_of(submit(as_(cast.clerk), "/rules/practice/adopt/", on="1 January 1904"))
    taylor.petitioned().set_for(feb(9))
    assert "Nearest lamp’s range (ft) Limit: at least 1,000 ft." in text_of(
        as_(cast.inspector).get(taylor.url("inspection/log"))
    )
    dim = Checklist({"practice:P1": ""}, {("practice:P1", "range", ""): Fraction(900)})
    visit = log_inspection(cast.inspector, taylor.case, feb(9), report=replace(GOOD, checklist=dim))
    assert (taylor.stage, visit.defects) == (
        "repair",
        "Nearest lamp’s range: 900 ft. Rule P1 asks for at least 1,000 ft.",
    )


def test_a_small_rulebook_runs_an_office(as_, cast, install, taylor):
    install(COMMISSION)
    follow("practice")
    approve_plan(cast.clerk, taylor.applied().case, jan(11))
    permit = taylor.paper("petition", feb(1)).inspect().issue()
    assert "may revoke the permit" in pdf_text(
        b"".join(as_(None).get(permit.certificates.get().get_absolute_url()).streaming_content)
    )
    for path in (
        "/desk/",
        "/rules/",
        "/compliance/crossings/",
        taylor.url(),
        "/plants/31/visit/",
        taylor.crossing.get_absolute_url(),
    ):
        assert as_(cast.clerk).get(path).status_code == 200, path
    assert "$100" in text_of(as_(None).get("/compliance/crossings/"))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("least = 1000", "leest = 1000", "rules 1, checks 1, leest is not a key"),
        ("least = 1000", 'least = "far"', "rules 1, checks 1, least: “far” is not a figure"),
        ('force = "binds"', 'force = "must"', "rules 1, force must be one of binds, recommends or both"),
        ('title = "Lamps"', "", "rules 1, title must be given"),
        ("label = ", "# label = ", "Rule P1: plans have no key range"),
        ("[[rules]]", "[[rules", "at line"),
    ],
)
def test_a_mistake_is_named_with_its_place(install, old, new, words):
    assert old in SUPPLEMENT
    install(SUPPLEMENT.replace(old, new))
    with pytest.raises(RulebookError, match=f"practice.toml: .*{words}"):
        get_rulebook("practice")
