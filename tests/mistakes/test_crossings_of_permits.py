"""A tower's crossings, whichever of its permits and mergers is entered first."""

from datetime import date

import pytest

from crossings.models import Crossing
from mistakes.acts import take_back
from office.calendar import move_calendar
from office.models import DocketEntry
from office.refusals import Refusal
from permits.acts.permit_corrections import correct_permit
from permits.acts.regrouping import merge_plant
from permits.models import Permit
from permits.standing import with_standing
from tests.support import readings
from tests.support.matter import seeded_permit
from tests.support.oversight import listed
from tests.support.pages import Form, problems, submit, text_of

MERGED_ON = date(1910, 5, 1)
RENEWED_ON = date(1922, 6, 1)
HEADINGS = "Tower,Location,Railroads,Authorized on,Permit,Gives up other crossings\n"
WHY = {"reason": "A slip"}


@pytest.fixture(autouse=True)
def _years_on(cast):
    move_calendar(cast.clerk, date(1927, 6, 21))


def waco():
    return listed(17)


def east_waco():
    return listed(30)


def row(crossing, day=RENEWED_ON, permit="", gives_up=""):
    roads = "; ".join(road.code for road in crossing.railroads.all())
    return f"21,{crossing.location},{roads},{day},{permit},{gives_up}\n"


def tower_at(crossing, on):
    found = with_standing(Crossing.objects.filter(pk=crossing.pk), on).get()
    return found.tower if found.standing == "permitted" else None


def merge(cast, **more):
    return merge_plant(cast.clerk, seeded_permit(8).plant, MERGED_ON, into=plant_21(), authority="An order", **more)


def plant_21():
    return Permit.objects.filter(plant__tower=21).first().plant


def renewal(*crossings):
    return {"issued_on": RENEWED_ON, "tower": 21, "source": "A ledger", "crossings": [each.pk for each in crossings]}


def test_a_later_permit_that_leaves_out_a_crossing_is_questioned(cast, as_):
    merge(cast)
    form = Form(as_(cast.clerk), "/permits/past/")
    asked = form.send(**renewal(waco()))
    assert f"Tower 21 also protected {east_waco()} until that day" in problems(asked)
    assert tower_at(east_waco(), RENEWED_ON) == 21

    form.after(asked).send(despite=asked.context["doubts_key"])
    assert [tower_at(east_waco(), day) for day in (MERGED_ON, RENEWED_ON)] == [21, None]


def test_a_file_is_told_how_to_keep_the_crossing_or_give_it_up(cast, import_table, undo):
    merge(cast)
    (error,) = import_table("plants", HEADINGS + row(waco()))["errors"]
    assert "every train would have to stop there. Add a row for each such crossing" in error["message"]

    both = HEADINGS + row(waco()) + row(east_waco())
    assert import_table("plants", both)["statuses"] == ["new"] * 2
    assert import_table("plants", both)["statuses"] == ["unchanged"] * 2
    assert tower_at(east_waco(), RENEWED_ON) == 21
    undo()
    assert import_table("plants", HEADINGS + row(waco(), gives_up="yes"))["errors"] == []
    assert tower_at(east_waco(), RENEWED_ON) is None


@pytest.mark.parametrize(("answer", "tower"), [("cover", 21), ("gave-up", None)])
def test_a_merger_dated_back_asks_about_later_permits(cast, as_, undo, answer, tower):
    clerk = as_(cast.clerk)
    submit(clerk, "/permits/past/", **renewal(waco()))
    before = readings.standing_rows(), readings.standings(RENEWED_ON)
    form = Form(clerk, "/plants/8/merge/")
    merger = {"into": plant_21().pk, "on": MERGED_ON, "authority": "An order"}
    assert "say whether it covers that too" in problems(form.send(**merger))

    assert form.send(**merger, later_permits=answer).status_code == 302
    assert [tower_at(east_waco(), day) for day in (date(1910, 4, 30), MERGED_ON, RENEWED_ON)] == [8, 21, tower]
    holders = set(Permit.objects.get(issued_on=RENEWED_ON).railroad_ids)
    assert (set(east_waco().railroad_ids) <= holders) == bool(tower)
    undo()
    assert (readings.standing_rows(), readings.standings(RENEWED_ON)) == before


def test_a_correction_gives_a_permit_its_crossings_and_takes_them_away(cast, as_, import_table):
    merge(cast)
    import_table("plants", HEADINGS + row(waco(), gives_up="yes"))
    permit, clerk = Permit.objects.get(issued_on=RENEWED_ON), as_(cast.clerk)
    before, holders = readings.standing_rows(), set(permit.railroad_ids)
    url = f"/permits/{permit.number}/correct/"
    assert "Crossings that it protects" in text_of(clerk.get(url))

    assert "at least one crossing" in problems(Form(clerk, url).send(crossings=[], levers=9, **WHY))
    submit(clerk, url, crossings=[waco().pk, east_waco().pk], **WHY)
    assert tower_at(east_waco(), RENEWED_ON) == 21
    assert set(permit.railroad_ids) == {*waco().railroad_ids, *east_waco().railroad_ids}
    submit(clerk, url, crossings=[waco().pk], **WHY)
    assert (tower_at(east_waco(), RENEWED_ON), set(permit.railroad_ids)) == (None, holders)
    for entry in DocketEntry.objects.filter(act="correct_permit").order_by("-pk"):
        take_back(cast.clerk, entry, **WHY)
    assert readings.standing_rows() == before


def test_a_correction_cannot_take_a_crossing_from_another_tower(cast):
    with pytest.raises(Refusal, match="If one tower took over from the other, record that first"):
        correct_permit(cast.clerk, seeded_permit(21), crossings=[waco(), east_waco()], **WHY)


def test_a_row_adds_a_later_permit_and_corrects_a_near_date(import_table):
    first = seeded_permit(21)
    added = import_table("plants", HEADINGS + row(waco()), "--dry-run")["rows"][0]
    assert (added["status"], "a further permit of tower 21" in added["changes"][0]) == ("new", True)
    near = first.issued_on.replace(day=1)
    assert import_table("plants", HEADINGS + row(waco(), near), "--dry-run")["statuses"] == ["changed"]
    assert import_table("plants", HEADINGS + row(waco(), near, "new"), "--dry-run")["statuses"] == ["new"]
    assert import_table("plants", HEADINGS + row(waco(), permit=first.number), "--dry-run")["statuses"] == ["changed"]

    import_table("plants", HEADINGS + row(waco()))
    assert [each.issued_on for each in first.plant.permits.newest_first()] == [RENEWED_ON, first.issued_on]
