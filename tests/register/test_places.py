"""Every list finds a place by any name that the record gives it."""

import pytest

from correspondence.acts.requests import ask_for_information
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.matter import GOOD, Matter, seeded_permit
from upkeep.acts.defects import Found, record_defect


@pytest.mark.parametrize("path", ["/cases/", "/messages/", "/requests/"])
def test_a_case_is_found_as_an_order_printed_its_town(as_, cast, path):
    matter = Matter(cast, 19)
    ask_for_information(cast.clerk, matter.approved().case, text="The profile", due_on=TODAY)
    matter.crossing.order_lines.update(printed_location="Tailor")
    counts = [len(as_(cast.clerk).get(path, {"q": words}).context["table"].page) for words in ("tailo", "Atlantis")]
    assert counts == [1, 0]


@pytest.mark.parametrize("path", ["/visits/", "/defects/"])
def test_what_is_at_a_plant_is_found_by_its_town(as_, cast, path):
    for plant in (seeded_permit(15).plant, seeded_permit(17).plant):
        log_routine_visit(cast.inspector, plant, TODAY, report=GOOD)
        record_defect(cast.clerk, plant, TODAY, found=Found(description="Derail 4 sticks", severity="repair"))
    counts = [len(as_(cast.clerk).get(path, {"q": words}).context["table"].page) for words in ("hearn", "Atlantis")]
    assert counts == [1, 0]
