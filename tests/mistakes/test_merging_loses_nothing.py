"""What only the duplicate knew goes to the survivor, or the preview says that it does not."""

from datetime import time

import pytest

from crossings.acts.crossings import add_crossing, correct_crossing
from crossings.acts.railroads import add_railroad, correct_railroad
from mistakes.acts import merge_entries
from mistakes.obstacles import InTheWay
from oversight.models import Accident
from tests.support.oversight import accident, file_reports, listed, road
from tests.support.pages import submit, text_of

WHY = {"reason": "A slip"}


def merge_url(duplicate, survivor):
    return f"{duplicate.get_absolute_url()}merge/?into={survivor.pk}"


def second_taylor(cast, **facts):
    return add_crossing(cast.clerk, location="Taylor Yard", railroads=[road("IGN"), road("MKT")], **facts)


def test_the_only_postal_address_is_kept_and_a_second_is_named(cast, as_, undo):
    facts = {"name": "Practice Belt", "code": "PB", "abbreviation": "P. B.", "note": "A practice note."}
    duplicate = add_railroad(cast.clerk, postal_address="1 Depot Street\nTaylor", **facts)
    merge_entries(cast.clerk, duplicate, survivor=road("IGN"), **WHY)
    assert road("IGN").postal_address == "1 Depot Street\nTaylor"
    assert road("IGN").note.endswith("A practice note.")

    undo()
    assert road("IGN").postal_address == ""
    correct_railroad(cast.clerk, road("IGN"), postal_address="2 Main Street\nPalestine", **WHY)
    preview = text_of(as_(cast.clerk).get(merge_url(duplicate, road("IGN"))))
    assert "keeps its own postal address. The other’s, “1 Depot Street, Taylor”, is not carried over." in preview


def test_both_notes_are_kept(cast):
    correct_crossing(cast.clerk, listed(19), note="The first note.", **WHY)
    merge_entries(cast.clerk, second_taylor(cast, note="The second note."), survivor=listed(19), **WHY)
    carried = "Noted of the entry for Taylor Yard, before it was merged into this one: The second note."
    assert listed(19).note == f"The first note.\n\n{carried}"


def test_one_accident_reported_at_both_entries_counts_once(cast, as_, undo):
    duplicate, clerk = second_taylor(cast), as_(cast.clerk)
    first = accident(cast.officer("IGN"), listed(19), occurred_at=time(10), killed=1).accident
    second = accident(cast.officer("MKT"), duplicate, occurred_at=time(10, 30), killed=1).accident
    url = merge_url(duplicate, listed(19))
    assert f"Accidents {first.pk} and {second.pk}, of 6 March 1904, are taken for one" in text_of(clerk.get(url))
    submit(clerk, url, **WHY)
    assert [(each.pk, each.killed) for each in Accident.objects.counted()] == [(first.pk, 1)]
    assert first.reports.count() == 2

    undo()
    assert [each.crossing for each in Accident.objects.counted().order_by("pk")] == [listed(19), duplicate]


def test_accidents_hours_apart_stay_two_and_the_preview_says_so(cast, as_):
    duplicate, clerk = second_taylor(cast), as_(cast.clerk)
    accident(cast.officer("IGN"), listed(19), occurred_at=time(10))
    accident(cast.officer("MKT"), duplicate, occurred_at=time(22))
    url = merge_url(duplicate, listed(19))
    assert "stay two, as their times differ" in text_of(clerk.get(url))
    submit(clerk, url, **WHY)
    assert Accident.objects.counted().count() == 2


def test_a_blocked_merger_says_what_to_do(cast):
    for code in ("ONW", "TNO"):
        file_reports(cast.officer(code), code)
    with pytest.raises(InTheWay, match=r"two reports on that plant for that month\. Strike out one first"):
        merge_entries(cast.clerk, road("ONW"), survivor=road("TNO"), **WHY)
