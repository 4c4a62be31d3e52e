"""A defect is open until its repair is verified, relief covers it, or its plant ends."""

from dataclasses import replace
from datetime import date
from fractions import Fraction

import pytest

from mistakes.acts import strike_out, take_back
from office.calendar import move_calendar
from office.refusals import Refusal
from oversight.reminders import send_reminders
from permits.acts.endings import cancel_permit, retire_plant
from permits.acts.relief import end_relief
from permits.acts.visits import log_routine_visit
from tests.casework.test_judging_visits import BAR, allow, bar
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.matter import feb, seeded_permit
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.upkeep import FAVOURABLE, LAMP, log_visit, stages
from upkeep.acts import defects as acts
from upkeep.findings import Seen
from upkeep.models import Defect

VISIT = "/plants/15/visit/"


def desk(client):
    return text_of(client.get("/desk/"))


def test_from_a_visit_through_a_reopening_to_a_verified_repair(cast, derail, as_):
    clerk, inspector, officer = as_(cast.clerk), as_(cast.inspector), as_(cast.officer("IGN"))
    url = derail.get_absolute_url()
    assert "Defects to repair 1" in desk(officer)
    submit(inspector, VISIT, **FAVOURABLE)
    assert stages() == ["to-repair"]
    assert "Unsafe defects 1" in desk(clerk)

    submit(officer, f"{url}repair/", text="A new heel block", evidence=upload("heel.png", picture()))
    assert "Defects to repair" not in desk(officer)
    assert "Repairs to verify 1" in desk(inspector)
    assert "Unsafe defects 1" in desk(clerk)
    submit(inspector, f"{url}reopen/", text="It still binds", due_on="10 March 1904")
    assert "Due by 10 March 1904" in desk(officer)
    submit(officer, f"{url}repair/", text="Eased")
    page = text_of(submit(inspector, f"{url}verify/", text="Seen working"))

    assert stages() == ["verified"]
    assert all(words in page for words in ("A new heel block", "heel.png", "It still binds", "Seen working"))
    assert "Unsafe defects" not in desk(clerk)
    assert "stands at “Repair verified”" in problems(officer.get(f"{url}repair/"))


def test_the_visit_form_asks_about_each_open_defect(cast, hearne, derail, as_):
    log_visit(cast, hearne, feb(21), found=[LAMP])
    lamp, inspector = Defect.objects.last(), as_(cast.inspector)
    assert f"Defect {derail.pk}. Derail 4: It is broken at the heel" in text_of(inspector.get(VISIT))
    still_broken = {**FAVOURABLE, f"seen-{derail.pk}": "not-repaired", f"seen-{lamp.pk}": "repaired"}
    assert "does not work safely" in problems(Form(inspector, VISIT).send(**still_broken))
    submit(inspector, VISIT, **{**still_broken, "works_safely": "no"})
    assert stages() == ["to-repair", "verified"]
    assert stages(feb(29)) == ["to-repair", "to-repair"]
    assert "The lamp is dim" not in text_of(inspector.get(VISIT))


def test_a_visit_cannot_answer_for_what_was_found_later_or_elsewhere(cast, hearne, derail):
    for plant, on in ((hearne, feb(19)), (seeded_permit(7).plant, TODAY)):
        with pytest.raises(Refusal, match="was not known at this plant"):
            log_visit(cast, plant, on, seen=[Seen(derail, is_repaired=True)])


def test_an_unsafe_one_has_cancellation_at_hand_and_outlives_it(cast, hearne, derail, as_):
    log_visit(cast, hearne)
    clerk = as_(cast.clerk)
    [tray] = [each for each in clerk.get("/desk/").context["pressing"] if each.title == "Unsafe defects"]
    submit(clerk, tray.items[0].action_url)
    assert seeded_permit(15).grounds == "Found on 20 February 1904: Derail 4: It is broken at the heel"
    assert stages() == ["to-repair"]


def test_it_ends_with_its_plant(cast, hearne, derail):
    retire_plant(cast.clerk, hearne, feb(25), grounds="Taken down")
    assert (stages(feb(24)), stages(feb(25))) == (["to-repair"], ["ended"])


def test_it_goes_with_a_plant_that_is_merged(cast, hearne, derail, as_):
    retire_plant(cast.clerk, hearne, feb(25), grounds="One tower", merged_into=seeded_permit(7).plant)
    assert stages() == ["to-repair"]
    assert "It is broken at the heel" in text_of(as_(cast.inspector).get("/plants/7/visit/"))


def test_relief_closes_a_reading_that_it_reaches_for_as_long_as_it_holds(cast, hearne):
    log_routine_visit(cast.inspector, hearne, feb(20), report=bar(30))
    narrow = allow(cast, hearne.crossing, {("detector_bar_ft", ""): Fraction(40)}, on=feb(21))
    assert stages() == ["to-repair"]
    end_relief(cast.clerk, narrow, feb(22), reasons="Too narrow")
    variance = allow(cast, hearne.crossing, {("detector_bar_ft", ""): Fraction(30)}, on=feb(22))
    assert stages() == ["relieved"]
    move_calendar(cast.clerk, date(1904, 3, 9))
    end_relief(cast.clerk, variance, date(1904, 3, 9), reasons="The bridge is gone")
    assert (stages(), stages(date(1904, 3, 9))) == (["relieved"], ["to-repair"])


def test_a_clerk_closes_one_by_relief_only_where_there_is_some(cast, hearne, derail, as_):
    clerk, url = as_(cast.clerk), f"{derail.get_absolute_url()}relief/"
    assert "No relief or variance" in problems(clerk.get(url))
    variance = allow(cast, hearne.crossing, {("detector_bar_ft", ""): Fraction(30)}, BAR)
    submit(clerk, url, relief=variance.pk)
    assert stages() == ["relieved"]


def test_a_clerk_verifies_only_from_an_inspectors_paper(cast, derail, as_):
    acts.report_repair(cast.clerk, derail, feb(22), text="By letter")
    form = Form(as_(cast.clerk), f"{derail.get_absolute_url()}verify/")
    assert "Attach the paper" in problems(form.send(text="Seen"))
    assert "its last step was taken" in problems(form.send(text="Seen", on="21 Feb 1904", evidence=upload()))
    assert form.send(text="Seen", evidence=upload()).status_code == 302


def test_only_the_railroad_that_is_named_reports_the_repair(cast, derail, as_):
    acts.change_defect(cast.clerk, derail, railroad=road("HTC"))
    url, other = derail.get_absolute_url(), as_(cast.officer("IGN"))
    assert (other.get(url).status_code, other.get(f"{url}repair/").status_code) == (200, 403)
    assert "Defects to repair" not in desk(other)
    assert as_(cast.officer("TP")).get(url).status_code == 404
    assert as_(cast.officer("TP")).get("/api/v1/defects/").json()["results"] == []


def test_an_overdue_one_is_chased_each_week_until_it_is_reported(cast, hearne):
    log_visit(cast, hearne, found=[replace(LAMP, due_on=date(1904, 3, 8), railroad=road("IGN"))])

    def is_chased(day):
        move_calendar(cast.clerk, date(1904, 3, day))
        before = cast.officer("IGN").notices.filter(body__contains="Repairs overdue").count()
        send_reminders()
        return cast.officer("IGN").notices.filter(body__contains="Repairs overdue").count() > before

    assert [is_chased(day) for day in (8, 9, 10, 15, 16)] == [False, True, False, False, True]
    assert not cast.officer("HTC").notices.filter(body__contains="Repairs overdue").exists()
    acts.report_repair(cast.officer("IGN"), Defect.objects.get(), date(1904, 3, 16), text="A new wick")
    assert not is_chased(23)


def test_the_list_its_export_and_the_api_agree(cast, hearne, derail, as_):
    log_visit(cast, hearne, found=[replace(LAMP, description="=1+1")], seen=[Seen(derail, is_repaired=True)])
    clerk = as_(cast.clerk)
    assert "1 defect" in text_of(clerk.get("/defects/?state=open"))
    [row] = clerk.get("/api/v1/defects/?state=open").json()["results"]
    assert (row["description"], row["state"], row["due_on"]) == ("=1+1", "open", "1904-06-05")
    [then] = clerk.get("/api/v1/defects/?state=overdue&as_of=1904-02-25").json()["results"]
    assert then["id"] == derail.pk
    lines = clerk.get("/export/defects.csv?state=open").getvalue().decode().splitlines()
    assert (len(lines), "'=1+1" in lines[1]) == (2, True)


class TestTheWayBack:
    def test_a_struck_visit_takes_its_defects_and_its_answers(self, cast, hearne, derail):
        later = log_visit(cast, hearne, found=[LAMP], seen=[Seen(derail, is_repaired=True)])
        entry = strike_out(cast.clerk, later, reason="The wrong plant")
        assert stages() == ["to-repair"]
        take_back(cast.clerk, entry, reason="It was right")
        assert stages() == ["verified", "to-repair"]

    def test_each_step_can_be_taken_back(self, cast, derail, undo):
        acts.report_repair(cast.officer("IGN"), derail, TODAY, text="Done")
        acts.reopen_defect(cast.inspector, derail, TODAY, text="No", due_on=date(1904, 4, 1))
        undo("follow_defect")
        assert (stages(), Defect.objects.get().due_on) == (["to-verify"], feb(21))

    def test_a_struck_defect_has_a_page_that_says_so(self, cast, derail, as_):
        strike_out(cast.clerk, derail, reason="Not a defect")
        response = as_(cast.clerk).get(derail.get_absolute_url())
        assert (response.status_code, "Not a defect" in text_of(response)) == (410, True)
        with pytest.raises(Refusal, match="has been struck out"):
            acts.report_repair(cast.officer("IGN"), derail, TODAY, text="Done")

    def test_a_cancellation_can_be_taken_back_under_it(self, cast, derail, undo):
        cancel_permit(cast.clerk, seeded_permit(15), TODAY, grounds="Unsafe")
        acts.report_repair(cast.officer("IGN"), derail, TODAY, text="Done")
        undo("cancel_permit")
        assert (seeded_permit(15).ending, stages()) == ("", ["to-verify"])
