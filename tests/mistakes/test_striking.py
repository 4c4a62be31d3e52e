"""Striking out, taking back, correcting a tower number, and merging."""

import re
from datetime import date, time

import pytest

from crossings.acts.hearings import notice_hearing
from crossings.acts.railroads import add_railroad
from crossings.models import Crossing, Edition, Plant, Railroad
from mistakes.acts import merge_entries, strike_out, take_back
from mistakes.obstacles import InTheWay
from office import docket
from office.models import DocketEntry
from office.refusals import Refusal
from oversight.acts.referrals import chargeable, prepare_information
from permits.acts.endings import cancel_permit
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.permit_corrections import correct_permit
from permits.acts.visits import log_routine_visit
from permits.models import Permit
from tests.support import readings
from tests.support.cast import TODAY
from tests.support.matter import BAD, Matter, feb, jan, seeded_permit
from tests.support.oversight import JANUARY, accident, extend, file_reports, listed, owed, road, standing_under_orders
from tests.support.pages import Form, problems, submit, text_of

WHY = {"reason": "A slip"}


def strike_url(record):
    return f"/strike-out/{record._meta.model_name}/{record.pk}/"


def test_a_struck_permit_is_void_and_its_number_is_never_given_again(as_, cast, taylor):
    exposure = readings.exposure(TODAY, taylor.passed().crossing)
    permit, clerk = taylor.issue(), as_(cast.clerk)
    preview = text_of(clerk.get(strike_url(permit)))
    submit(clerk, strike_url(permit), **WHY)

    assert re.search(r"Taylor, I. & G. N. × M. K. & T.: standing today\s*Under permit\s*Plan approved", preview)
    assert "Tower 31, Taylor" in preview
    assert (readings.exposure(TODAY, taylor.crossing), taylor.stage) == (exposure, "passed")
    for url in (permit.get_absolute_url(), f"/check/{permit.number}/"):
        assert "This permit is void" in text_of(as_(None).get(url))
    assert taylor.officer.notices.filter(subject__startswith="Struck out").exists()
    again = taylor.issue()
    assert (again.number, again.plant.tower) == (permit.number + 1, 31)


def test_striking_out_can_be_undone_unless_another_has_taken_the_place(cast, taylor):
    permit = taylor.permitted()
    before, striking = readings.standing_rows(), strike_out(cast.clerk, permit, **WHY)
    restoring = take_back(cast.clerk, striking, **WHY)
    assert readings.standing_rows() == before

    again = take_back(cast.clerk, restoring, **WHY)
    taylor.issue()
    with pytest.raises(InTheWay, match="permit 32 issued"):
        take_back(cast.clerk, again, **WHY)


RECORDS = {
    "visit": lambda cast: log_routine_visit(cast.inspector, seeded_permit(15).plant, TODAY, report=BAD),
    "varying order": lambda cast: extend(cast.clerk, 19, date(1905, 1, 1)),
    "hearing": lambda cast: notice_hearing(cast.clerk, TODAY, subject="S", place="P", day=TODAY, at=time(9)),
    "report": lambda cast: file_reports(cast.officer("ONW"), "ONW")[0],
    "accident": lambda cast: accident(cast.officer("IGN"), listed(15)).accident,
    "referral": lambda cast: prepare_information(
        cast.clerk, road("IGN"), TODAY, counts=[chargeable(road("IGN"), TODAY)[0].key], verifier="The clerk"
    ),
    "railroad": lambda cast: add_railroad(cast.clerk, name="A slip", code="SLIP", abbreviation="Slip"),
    "case": lambda cast: Matter(cast, 19).passed().case,
}


@pytest.mark.parametrize("kind", RECORDS)
def test_each_record_is_struck_out_from_its_own_page(as_, cast, kind):
    clerk = as_(cast.clerk)
    before, record = readings.every_list(clerk, TODAY), RECORDS[kind](cast)
    assert strike_url(record) in clerk.get(record.get_absolute_url()).content.decode()
    assert "What was the mistake? This is needed" in problems(Form(clerk, strike_url(record)).send())

    response = Form(clerk, strike_url(record)).send(**WHY)
    assert clerk.get(response.url).status_code in (200, 410)
    page = clerk.get(record.get_absolute_url())
    assert (page.status_code, "A slip" in text_of(page)) == (410, True)
    assert as_(None).get(record.get_absolute_url()).status_code in (302, 410)
    assert readings.every_list(clerk, TODAY) == before
    assert type(record).with_struck.get(pk=record.pk).struck_by.detail == "A slip"


def test_a_struck_report_is_owed_and_can_be_filed_again(cast):
    strike_out(cast.clerk, file_reports(cast.officer("ONW"), "ONW")[0], **WHY)
    assert [duty.state for duty in owed(JANUARY, "ONW")] == ["missing"]
    assert file_reports(cast.officer("ONW"), "ONW")[0].revision == 1


def test_a_decision_is_struck_from_the_last_step_back(as_, cast, taylor):
    approval = taylor.passed().file.approval
    assert "It is followed by" in problems(as_(cast.clerk).get(strike_url(approval)))
    stages = []
    while taylor.file.milestones[-1] != approval:
        strike_out(cast.clerk, taylor.file.milestones[-1], **WHY)
        stages.append(taylor.stage)
    strike_out(cast.clerk, approval, **WHY)
    assert [*stages, taylor.stage] == ["petition-filed", "approved", "application-filed"]
    assert taylor.standing() == "ordered"


def test_what_rests_on_a_record_stands_in_its_way_and_is_named(as_, cast):
    before = readings.standing_rows()
    for record, words in ((listed(15), "Permit 15"), (road("IGN"), "depends on it")):
        assert words in problems(as_(cast.clerk).get(strike_url(record)))
        with pytest.raises(InTheWay):
            strike_out(cast.clerk, record, **WHY)
    assert readings.standing_rows() == before


def test_an_ending_cannot_be_taken_back_into_another_permits_days(cast):
    cancel_permit(cast.clerk, seeded_permit(15), jan(1), grounds="Neglect")
    cancelling, crossing = DocketEntry.objects.latest("pk"), listed(15)
    old = OldPlant(Plant(tower=31, location="Hearne"), Permit(issued_on=feb(1)), crossing, crossing.railroads.all())
    enter_old_plants(cast.clerk, [old])
    before = readings.standing_rows()
    with pytest.raises(InTheWay, match=r"Two permits would be in force at once: Permit 15.*Permit 31"):
        take_back(cast.clerk, cancelling, **WHY)
    with pytest.raises(Refusal, match="permit 15 ended"):
        correct_permit(cast.clerk, old.permit, issued_on=date(1903, 12, 30), **WHY)
    assert readings.standing_rows() == before


def test_a_page_left_open_strikes_nothing_that_it_did_not_show(as_, cast):
    permit = seeded_permit(15)
    form = Form(as_(cast.clerk), strike_url(permit))
    log_routine_visit(cast.inspector, permit.plant, TODAY, report=BAD)
    assert "The record changed" in problems(form.send(**WHY))


def test_a_tower_number_is_put_right_in_one_form(as_, cast, undo):
    permit, clerk = Matter(cast, 66).paper("petition", feb(1)).inspect().issue(tower=730), as_(cast.clerk)
    url = f"/permits/{permit.number}/correct/"
    assert "Tower 15 is at Hearne" in problems(Form(clerk, url).send(tower=15, **WHY))
    assert "cannot be left blank" in problems(Form(clerk, url).send(tower="", **WHY))
    page = text_of(submit(clerk, url, tower=37, **WHY))

    assert "Tower 37, Vernon" in page
    assert "Issued18 February 1904" in page
    assert (permit.certificates.count(), clerk.get("/plants/730/").status_code) == (2, 404)
    undo()
    assert Plant.objects.get(pk=permit.plant_id).tower == 730


def test_a_tower_known_from_a_booklet_joins_the_plant_that_gets_its_number(cast):
    plant = Plant.objects.create(tower=37, location="Hearne", known_from=TODAY)
    Edition.objects.create(plant=plant, railroad=road("IGN"), title="T", effective_on=TODAY, place="Hearne")
    correct_permit(cast.clerk, seeded_permit(15), tower=37, **WHY)
    assert Edition.objects.get().plant == seeded_permit(37).plant


@pytest.mark.parametrize(("roads", "survivor"), [("HTC TP", 16), ("MKT TP", 20)])
def test_a_doubtful_dallas_crossing_is_resolved_by_a_merger(as_, cast, undo, roads, survivor):
    doubtful = next(
        each
        for each in Crossing.objects.filter(is_doubtful=True)
        if {one.code for one in each.railroads.all()} == set(roads.split())
    )
    clerk, before, url = as_(cast.clerk), readings.standing_rows(), f"{doubtful.get_absolute_url()}merge/"
    assert f"list number {survivor}" in text_of(clerk.get(url))
    submit(clerk, f"{url}?into={listed(survivor).pk}", **WHY)

    assert as_(None).get(doubtful.get_absolute_url(), {"as_of": "1903-01-01"}).url == (
        f"{listed(survivor).get_absolute_url()}?as_of=1903-01-01"
    )
    assert set(standing_under_orders(survivor)) == set(roads.split())
    assert "overdue" not in {state for state, _ in standing_under_orders(survivor).values()}
    assert Crossing.objects.filter(is_doubtful=True).count() == 1
    undo()
    assert readings.standing_rows() == before


def test_a_form_that_another_clerks_merger_overtook_says_where_the_entry_went(as_, cast):
    duplicate = add_railroad(cast.clerk, name="Practice Belt", code="PB", abbreviation="P. B.")
    form = Form(as_(cast.clerk), f"/railroads/PB/merge/?into={road('TP').pk}")
    merge_entries(cast.clerk, duplicate, survivor=road("HTC"), **WHY)
    late = form.send(**WHY)
    assert late.status_code == 410
    assert f"merged into {road('HTC')}" in problems(late)


def test_two_crossings_under_permit_at_once_cannot_be_merged(cast):
    with pytest.raises(InTheWay, match="Two permits would be in force at once"):
        merge_entries(cast.clerk, listed(27), survivor=listed(26), **WHY)


def test_a_second_entry_for_a_railroad_is_questioned_and_can_be_merged(as_, cast):
    clerk, name = as_(cast.clerk), road("TP").name.replace("Pacific", "Pacifik")
    form = Form(clerk, "/railroads/add/")
    asked = form.send(name=name, code="TPX", abbreviation="T. P. X.")
    assert f"may be in the register already, as the {road('TP')}" in text_of(asked)
    form.after(asked).send(despite=asked.context["doubts_key"])
    submit(clerk, "/crossings/add/", location="Ames", railroads=[road("TPX").pk, road("IGN").pk])
    submit(clerk, f"/railroads/TPX/merge/?into={road('TP').pk}", **WHY)

    assert as_(None).get("/railroads/TPX/").url == "/railroads/TP/"
    assert set(Crossing.objects.get(location="Ames").railroads.all()) == {road("TP"), road("IGN")}
    assert not Railroad.objects.filter(code="TPX").exists()
    assert Railroad.objects.in_bulk(["TP"], field_name="code") == {"TP": road("TP")}


def test_a_preview_says_when_it_leaves_crossings_out(as_, cast):
    assert "more crossings than are shown here" in text_of(as_(cast.clerk).get("/strike-out/order/2/"))


def test_a_merger_of_unlike_crossings_is_questioned(as_, cast):
    form = Form(as_(cast.clerk), f"/crossings/{listed(66).pk}/merge/?into={listed(65).pk}")
    assert "not crossings of the same railroads" in problems(form.send(**WHY))


def test_taking_back_names_the_entry_that_was_chosen_and_undoes_its_whole_act(as_, cast):
    roads = [road("IGN").pk, road("TP").pk]
    answers = {"issued_on": "20 January 1904", "location": "Nowhere", "railroads": roads, "source": "A ledger"}
    submit(as_(cast.clerk), "/permits/past/", **answers)
    first, last = DocketEntry.objects.filter(change_set=DocketEntry.objects.latest("pk").change_set).order_by("pk")
    assert f"Entry {first.pk} is taken back" in text_of(submit(as_(cast.clerk), first.take_back_url, **WHY))
    assert first.summary in DocketEntry.objects.latest("pk").summary
    assert docket.not_taken_back([first, last]) == []
