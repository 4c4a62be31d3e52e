"""The rules pages, findings and permits say what the printed rules say."""

import pytest

from interlocking.findings import measure_plan
from interlocking.plans.building import build_plan
from interlocking.rulebooks import get_rulebook
from tests.rulebooks.illinois.steps import printed
from tests.support.pages import text_of
from tests.support.plans import crossing_plan

SECOND_GROUND = "change in the manner of moving cars and engines"


@pytest.mark.parametrize(
    ("rulebook", "said", "not_said"),
    [
        (
            "tx-1902",
            [
                "Trains need not stop at a protected crossing",
                SECOND_GROUND,
                "two copies of their plan",
                "must cancel the permit",
                "general manager or general superintendent of every railroad at a permitted plant",
                "double line is usually run one way",
                "locks the signals of opposing routes",
                "Bore of the pipe: at least 1 in",
                "Guard rails at every derail: yes",
            ],
            [],
        ),
        (
            "il-1905",
            [
                "must be completed within 90 days",
                "building and maintenance, while the cost of operation is still divided",
                "about 60 degrees or more",
                "Guard rails only where the consulting engineer requires them",
                "Diameter of the pipe: at least 1 in",
                "approved switch-and-lock movement",
                SECOND_GROUND,
            ],
            ["Bore", "Guard rails at every derail"],
        ),
        ("icc-1963", ["where all switches are power-operated", "section 136.205"], []),
    ],
)
def test_the_rules_page(client, db, rulebook, said, not_said):
    page = text_of(client.get(f"/rules/{rulebook}/"))
    assert [words for words in said + not_said if words in page] == said


def test_every_section_of_the_texas_act_is_there():
    numbers = [rule.number for rule in get_rulebook("tx-1902").rules]
    assert numbers == [*(f"§{section}" for section in range(1, 7)), *map(str, range(1, 31))]


def test_illinois_findings_ask_for_no_more_than_the_articles_do():
    plan = build_plan(crossing_plan(plant={"guard_rails": "no", "pipe_inches": "3/4"}))
    messages = {each.check.key: each.message for each in measure_plan(plan, get_rulebook("il-1905"))}
    assert messages["pipe_inches"] == "Diameter of the pipe: 3/4 in. Article XX asks for at least 1 in."
    assert "XIV asks for guard rails only where the consulting engineer requires them." in messages["guard_rails"]


def test_a_texas_permit_and_the_forfeiture_page_give_both_grounds(as_, taylor):
    permit = taylor.permitted()
    words = printed(permit.certificates.get().document)
    assert SECOND_GROUND in words
    assert "The Commission must cancel the permit if" in words
    assert "manner of moving cars and engines" in text_of(as_(taylor.clerk).get(f"/permits/{permit.number}/forfeit/"))
