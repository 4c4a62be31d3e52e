"""Things change on a date, and earlier days stay as they were."""

from datetime import date

import pytest

from crossings.acts.railroads import add_railroad, record_takeover, rename_railroad
from crossings.models import Crossing, Plant
from mistakes.acts import merge_entries
from office.opening import change_settings
from office.refusals import Refusal
from oversight.acts.excuses import excuse_reports
from oversight.reminders import send_reminders
from permits.acts.endings import cancel_permit
from permits.acts.parties import join_crossing, leave_crossing
from permits.acts.regrouping import drop_crossings, merge_plant
from permits.models import Permit
from permits.standing import with_standing
from tests.support import readings
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb, jan, seeded_permit
from tests.support.oversight import FEBRUARY, JANUARY, file_reports, listed, owed, road
from tests.support.pages import Form, problems, submit, text_of

PAPER = {"authority": "A letter"}


def tower(number):
    return Plant.objects.get(tower=number)


def protection(list_number, on):
    crossing = with_standing(Crossing.objects.filter(list_number=list_number), on).get()
    return crossing.standing, crossing.tower


def owing(month, number):
    return sorted(duty.railroad.code for duty in owed(month) if duty.plant.tower == number)


CHANGES = {
    "join": lambda clerk: join_crossing(clerk, listed(15), feb(10), railroad=road("TP"), **PAPER),
    "leave": lambda clerk: leave_crossing(clerk, listed(37), feb(10), railroad=road("HEWT"), **PAPER),
    "rename": lambda clerk: rename_railroad(clerk, road("TP"), feb(10), name="New", abbreviation="N.", **PAPER),
    "takeover": lambda clerk: record_takeover(clerk, road("IGN"), feb(10), successor=road("TP"), **PAPER),
    "merger": lambda clerk: merge_plant(clerk, tower(25), feb(10), into=tower(26), **PAPER),
}


@pytest.mark.parametrize("change", CHANGES)
def test_the_day_before_a_change_reads_as_it_did(as_, cast, change):
    clerk = as_(cast.clerk)
    before, on_the_day = (readings.every_list(clerk, day) for day in (feb(9), feb(10)))
    CHANGES[change](cast.clerk)
    after = readings.every_list(clerk, feb(9))
    assert [name for name in before if sorted(after[name].splitlines()) != sorted(before[name].splitlines())] == []
    assert readings.every_list(clerk, feb(10)) != on_the_day


def test_a_road_that_joins_holds_the_permit_and_owes_reports_from_then(as_, cast):
    url = f"/crossings/{listed(15).pk}/"
    submit(as_(cast.clerk), f"{url}join/", railroad=road("TP").pk, on="10 February 1904", **PAPER)

    assert (owing(JANUARY, 15), owing(FEBRUARY, 15)) == (["HTC", "IGN"], ["HTC", "IGN", "TP"])
    assert "Texas & Pacific" not in text_of(as_(None).get(url, {"as_of": "1904-02-09"}))
    assert "joins the crossing" in text_of(as_(None).get(url))
    with pytest.raises(Refusal, match="already on record here from 10 February 1904"):
        join_crossing(cast.clerk, listed(15), feb(1), railroad=road("TP"), **PAPER)


def test_a_road_that_leaves_owes_no_more_and_may_come_back(cast):
    leave_crossing(cast.clerk, listed(37), feb(1), railroad=road("HEWT"), **PAPER)
    assert ("HEWT" in owing(JANUARY, 26), "HEWT" in owing(FEBRUARY, 26)) == (True, False)
    with pytest.raises(Refusal, match="too few railroads"):
        leave_crossing(cast.clerk, listed(37), feb(20), railroad=road("TNO"), **PAPER)
    join_crossing(cast.clerk, listed(37), feb(25), railroad=road("HEWT"), **PAPER)
    assert owing(FEBRUARY, 26).count("HEWT") == 1


def test_a_road_that_left_reads_only_what_came_before(as_, cast):
    matter = Matter(cast, 64).paper("petition", jan(4))
    leave_crossing(cast.clerk, matter.crossing, jan(5), railroad=road("GHN"), **PAPER)
    visit = matter.inspect().visit
    former = as_(cast.officer("GHN"))

    assert "Inspection passed" not in text_of(former.get(matter.url()))
    assert former.get(visit.get_absolute_url()).status_code == 404
    assert former.get(matter.url("withdraw")).status_code == 403
    assert sorted(holder.railroad.code for holder in matter.issue().holders.all()) == ["GCSF", "GHH"]


def test_a_road_that_joins_while_a_petition_is_pending_must_sign_it(cast, taylor):
    taylor.passed()
    join_crossing(cast.clerk, taylor.crossing, date(1904, 3, 1), railroad=road("TP"), **PAPER)
    with pytest.raises(Refusal, match="did not sign"):
        taylor.issue(TODAY)


def test_a_renamed_company_shows_the_name_of_the_day_and_answers_to_both(as_, cast, undo):
    old = road("TP").name
    submit(
        as_(cast.clerk), "/railroads/TP/rename/", name="New Name", abbreviation="N. N.", on="1 February 1904", **PAPER
    )
    public = as_(None)

    assert f"<h1>{old}</h1>".replace("&", "&amp;") in public.get("/railroads/TP/?as_of=1904-01-31").content.decode()
    assert "<h1>New Name</h1>" in public.get("/railroads/TP/").content.decode()
    assert "New Name" in text_of(public.get("/railroads/", {"q": old}))
    undo()
    assert (road("TP").name, road("TP").former_names) == (old, [])


def test_a_takeover_is_an_act_of_its_own_and_no_correction(as_, cast):
    page = submit(as_(cast.clerk), "/railroads/IGN/takeover/", successor=road("TP").pk, on="1 March 1904", **PAPER)
    assert "Taken over on 1 March 1904" in text_of(page)
    assert "Corrections" not in text_of(page)
    assert cast.officer("IGN").notices.filter(subject__contains="taken over").exists()
    with pytest.raises(Refusal, match="cannot succeed itself"):
        record_takeover(cast.clerk, road("TP"), TODAY, successor=road("IGN"), **PAPER)


def test_one_tower_takes_over_anothers_crossings_and_then_drops_one(as_, cast):
    carried = merge_plant(cast.clerk, tower(25), feb(1), into=tower(26), levers=80, **PAPER)
    assert [protection(18, day) for day in (jan(31), feb(1))] == [("permitted", 25), ("permitted", 26)]
    assert (carried.levers, carried.functions, tower(25).merged_into) == (80, None, tower(26))
    assert (owing(FEBRUARY, 25), owing(FEBRUARY, 26)) == ([], ["GCSF", "HEWT", "IGN", "TNO"])

    submit(as_(cast.clerk), "/plants/26/drop/", crossings=[listed(18).pk], on="1 March 1904", **PAPER)
    assert [protection(18, day) for day in (feb(29), TODAY)] == [("permitted", 26), ("ended", None)]
    assert protection(37, TODAY) == ("permitted", 26)
    assert "Tower 26 ceased to protect it on 1 March 1904" in text_of(as_(None).get(listed(18).get_absolute_url()))
    assert f"Every train must stop at {listed(18)}" in text_of(as_(None).get(carried.get_absolute_url()))


def test_a_dropped_crossing_can_get_a_plant_of_its_own(cast):
    merge_plant(cast.clerk, tower(25), jan(1), into=tower(26), **PAPER)
    drop_crossings(cast.clerk, tower(26), jan(2), crossings=[listed(18)], **PAPER)
    assert Matter(cast, 18).permitted().plant.tower == 31
    assert protection(37, TODAY) == ("permitted", 26)


def test_a_merger_entered_late_keeps_the_ending_that_came_after_it(cast):
    cancel_permit(cast.clerk, seeded_permit(26), date(1904, 3, 1), grounds="Neglect")
    merge_plant(cast.clerk, tower(25), feb(1), into=tower(26), **PAPER)
    assert [protection(18, day)[0] for day in (feb(29), TODAY)] == ["permitted", "cancelled"]


def test_a_merger_that_cannot_be(as_, cast):
    cancel_permit(cast.clerk, seeded_permit(26), jan(1), grounds="Neglect")
    form, permits = Form(as_(cast.clerk), "/plants/25/merge/"), Permit.objects.count()
    refused = form.send(into=tower(26).pk, on="1 February 1904", **PAPER)
    assert "Tower 26 had no permit in force on 1 February 1904" in problems(refused)
    assert "Retire the plant instead" in problems(as_(cast.clerk).get("/plants/25/drop/"))
    assert Permit.objects.count() == permits


def test_the_office_sets_the_month_from_which_reports_are_owed(as_, cast):
    submit(as_(cast.administrator), "/office/settings/", reports_owed_from="February 1904")
    assert (bool(owed(JANUARY)), bool(owed(FEBRUARY))) == (False, True)
    submit(as_(cast.administrator), "/office/settings/", reports_owed_from="December 1903")
    assert file_reports(cast.officer("TP"), "TP", date(1903, 12, 1))
    with pytest.raises(Refusal, match="law on crossings"):
        change_settings(cast.administrator, name="N", seat="S", reports_owed_from=date(1804, 1, 1))


def test_an_excused_report_is_not_owed_and_brings_no_reminder(as_, cast, undo):
    period = {"first_month": "January 1904", "last_month": "January 1904", "reason": "Washed out"}
    page = submit(as_(cast.clerk), "/reports/excuses/", railroad=road("ONW").pk, **period)
    send_reminders()

    assert "Washed out" in text_of(page)
    assert [duty.state for month in (JANUARY, FEBRUARY) for duty in owed(month, "ONW")] == ["excused", "due"]
    assert "January" not in cast.officer("ONW").notices.get(entry=None).body
    assert "January 1904, O." not in text_of(as_(cast.officer("ONW")).get("/desk/"))
    undo("excuse_reports")
    assert [duty.state for duty in owed(JANUARY, "ONW")] == ["missing"]


def test_an_excuse_of_one_plant_leaves_the_others_owed(cast):
    excuse_reports(cast.clerk, plant=tower(15), first_month=JANUARY, last_month=FEBRUARY, reason="Rebuilding")
    assert {duty.plant.tower for duty in owed(FEBRUARY) if duty.state == "excused"} == {15}
    with pytest.raises(Refusal, match="never held"):
        excuse_reports(
            cast.clerk, plant=tower(15), railroad=road("TP"), first_month=JANUARY, last_month=JANUARY, reason="R"
        )


def test_the_paper_of_a_merged_tower_does_not_say_that_trains_must_stop(client, cast):
    merge_plant(cast.clerk, tower(25), feb(1), into=tower(26), **PAPER)
    for number in (25, 26):
        page = text_of(client.get(f"/check/{number}/"))
        assert ("is in force there instead" in page, "must stop" in page) == (True, False)
    drop_crossings(cast.clerk, tower(26), feb(2), crossings=[listed(18)], **PAPER)
    assert f"Every train must stop at {listed(18)}" in text_of(client.get("/check/31/"))


def test_a_merger_dated_before_another_is_carried_on_by_it(cast):
    later = merge_plant(cast.clerk, tower(25), feb(10), into=tower(26), **PAPER)
    merge_plant(cast.clerk, tower(24), feb(1), into=tower(26), **PAPER)
    assert set(later.crossings.all()) == {listed(9), listed(18), listed(37)}


def test_merging_two_railroads_keeps_the_days_of_both(cast):
    duplicate = add_railroad(cast.clerk, name="A slip", code="SLIP", abbreviation="Slip")
    join_crossing(cast.clerk, listed(15), jan(10), railroad=duplicate, **PAPER)
    join_crossing(cast.clerk, listed(15), feb(10), railroad=road("TP"), **PAPER)
    merge_entries(cast.clerk, duplicate, survivor=road("TP"), reason="A slip")
    assert listed(15).parties.get(railroad=road("TP")).joined_on == jan(10)
    assert owing(JANUARY, 15) == ["HTC", "IGN", "TP"]
