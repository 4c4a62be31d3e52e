"""No act attaches to a record that is being struck, and any that an earlier release let attach is mended."""

from datetime import time
from functools import partial

import pytest
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.recorder import MigrationRecorder

from commission.safekeeping.verify import faults
from correspondence.acts.messages import send_message
from correspondence.models import Message
from crossings.acts.crossings import add_crossing
from crossings.models import Crossing, Plant
from mistakes import acts
from mistakes.acts import merge_entries, strike_out, take_back
from mistakes.obstacles import InTheWay
from mistakes.struck_links import struck_links
from office.journal import change_set
from office.models import DocketEntry
from office.refusals import Refusal
from oversight.models import Accident, AccidentReport
from permits.acts.entering import OldPlant, enter_old_plants
from permits.models import Permit
from tests.support.cast import TODAY
from tests.support.matter import jan
from tests.support.oversight import accident, listed, road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.threads import at_once, overtaking

WHY = {"reason": "A slip"}
ACCOUNT = {"occurred_on": "1904-03-06", "occurred_at": "10:00", "account": "An engine took the derail"}


def second_taylor(cast):
    return add_crossing(cast.clerk, location="Taylor Yard", railroads=[road("IGN"), road("MKT")])


def last_entry():
    return DocketEntry.objects.latest("pk")


def past_plant(cast):
    crossing = second_taylor(cast)
    plant = Plant(tower=31, location=crossing.location)
    enter_old_plants(cast.clerk, [OldPlant(plant, Permit(issued_on=jan(5)), crossing, list(crossing.railroads.all()))])
    return plant


def test_an_accident_that_races_a_merger_comes_back_filled_in_at_the_survivor(committing, as_):
    duplicate, officer = second_taylor(committing), as_(committing.officer("IGN"))
    form = Form(officer, f"/crossings/{duplicate.pk}/accident/")
    merging = partial(merge_entries, committing.clerk, duplicate, survivor=listed(19), **WHY)
    response = overtaking(merging, partial(form.send, **ACCOUNT))
    assert "has just been merged into Taylor, I. & G. N. × M. K. & T." in problems(response)
    assert not Accident.with_struck.exists()

    moved = form.after(response).send()
    assert moved.url.startswith(f"/crossings/{listed(19).pk}/accident/")
    assert "has been merged into this entry" in problems(officer.get(moved.url))
    assert "An engine took the derail" in text_of(submit(officer, moved.url))
    assert Accident.objects.get().crossing == listed(19)
    assert as_(None).get("/accidents/").status_code == 200


def test_an_accident_that_races_a_take_back_is_refused_and_its_words_are_shown(committing, as_):
    crossing, officer = second_taylor(committing), as_(committing.officer("IGN"))
    form = Form(officer, f"/crossings/{crossing.pk}/accident/")
    response = overtaking(partial(take_back, committing.clerk, last_entry(), **WHY), partial(form.send, **ACCOUNT))
    assert "has just been struck out as entered in error" in problems(response)
    again = form.after(response).send()
    assert (again.status_code, "An engine took the derail" in text_of(again)) == (410, True)
    assert not Accident.with_struck.exists()


def test_a_revision_that_comes_second_waits_and_finds_the_accident(committing):
    crossing, officer = second_taylor(committing), committing.officer("IGN")
    striking = partial(strike_out, committing.clerk, crossing, **WHY)
    assert isinstance(overtaking(partial(accident, officer, crossing), striking), InTheWay)

    merging = partial(merge_entries, committing.clerk, crossing, survivor=listed(19), **WHY)
    overtaking(partial(accident, officer, crossing, occurred_at=time(1)), merging)
    assert [each.crossing for each in Accident.objects.all()] == [listed(19)] * 2


def test_however_they_fall_nothing_rests_on_a_struck_crossing(committing):
    officer = committing.officer("IGN")
    for _ in range(10):
        crossing = add_crossing(
            committing.clerk, location=f"Spur {last_entry().pk}", railroads=[road("IGN"), road("TP")]
        )
        at_once(partial(take_back, committing.clerk, last_entry(), **WHY), partial(accident, officer, crossing))
        assert Crossing.objects.filter(pk=crossing.pk).exists() == crossing.accidents.exists()
    assert list(struck_links()) == []


def test_a_message_that_races_its_plant_s_take_back_is_not_lost(committing, as_):
    plant = past_plant(committing)
    form = Form(as_(committing.officer("IGN")), f"/plants/{plant.tower}/messages/")
    taking_back = partial(take_back, committing.clerk, last_entry(), **WHY)
    response = overtaking(taking_back, partial(form.send, text="The lamp is out"))
    assert response.status_code == 410
    assert "Your form was not filed" in text_of(response)
    assert "The lamp is out" in text_of(response)


def test_a_message_that_arrives_after_the_preview_is_not_struck_unseen(cast, as_, monkeypatch):
    plant = past_plant(cast)
    form, begin = Form(as_(cast.clerk), last_entry().take_back_url), acts._begin

    def a_message_slips_in(*arguments, **options):
        send_message(cast.officer("IGN"), plant, TODAY, text="The lamp is out")
        begin(*arguments, **options)

    monkeypatch.setattr(acts, "_begin", a_message_slips_in)
    assert "The record changed after the preview" in problems(form.send(**WHY))
    assert Plant.objects.filter(tower=31).exists()
    assert not Message.with_struck.exclude(struck_by=None).exists()


def test_saving_a_copy_read_before_the_striking_does_not_put_it_back(cast):
    stale = accident(cast.officer("IGN"), listed(19)).accident
    strike_out(cast.clerk, stale, **WHY)
    with pytest.raises(Refusal, match="has just been struck out"), change_set():
        stale.save()
    assert not Accident.objects.exists()


def land_on(crossing, cast):
    """As release 0.2.0 could leave it."""
    report = accident(cast.officer("IGN"), listed(19))
    Accident.objects.filter(pk=report.accident_id).update(crossing=crossing)
    return report


def upgrade():
    """Applies a migration, as any upgrade does."""
    call_command("migrate", "sessions", "zero", verbosity=0)
    assert list(struck_links()), "Nothing is mended while the tables are not today's."
    call_command("migrate", verbosity=0)
    assert MigrationRecorder(connection).migration_qs.filter(app="sessions").exists()


def test_an_upgrade_moves_what_landed_on_a_merged_crossing(committing, as_):
    duplicate = second_taylor(committing)
    merge_entries(committing.clerk, duplicate, survivor=listed(19), **WHY)
    report = land_on(duplicate, committing)
    (fault,) = faults()
    assert fault.startswith(f"Accident {report.accident_id}, Taylor Yard rests on Taylor Yard")

    upgrade()
    assert list(faults()) == []
    assert Accident.objects.get().crossing == listed(19)
    assert as_(None).get("/accidents/").status_code == 200
    assert "now names Taylor" in committing.clerk.notices.get(subject__startswith="Mended").body


def test_what_landed_on_a_struck_crossing_is_struck_too_and_can_be_restored(committing, as_):
    crossing = second_taylor(committing)
    striking = strike_out(committing.clerk, crossing, **WHY)
    land_on(crossing, committing)

    upgrade()
    mending = last_entry()
    assert list(faults()) == []
    assert not AccidentReport.objects.exists()
    assert as_(None).get("/accidents/").status_code == 200

    with pytest.raises(InTheWay, match="Restore that first"), transaction.atomic():
        take_back(committing.clerk, mending, **WHY)
    take_back(committing.clerk, striking, **WHY)
    take_back(committing.clerk, mending, **WHY)
    assert AccidentReport.objects.get().accident.crossing == crossing
