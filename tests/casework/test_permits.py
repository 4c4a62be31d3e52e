"""Issuing a permit, and every way in which one ends."""

from datetime import date

import pytest
from django.db import IntegrityError, connection

from crossings.models import Crossing, Plant
from office.refusals import Refusal
from permits.acts.endings import cancel_permit, record_forfeiture, retire_plant
from permits.models import Permit
from tests.support.cast import TODAY
from tests.support.matter import Matter, feb, jan, seeded_permit

HEARNE = 15


class TestIssue:
    def test_the_permit_takes_its_figures_from_the_petition(self, taylor):
        permit = taylor.permitted()
        assert (permit.number, permit.plant.tower, permit.functions, permit.levers) == (31, 31, 14, 12)
        assert (taylor.stage, permit.is_practice) == ("permitted", False)

    def test_it_is_not_dated_before_the_inspection(self, taylor):
        with pytest.raises(Refusal, match="before 10 February 1904, when the plant passed inspection"):
            taylor.passed().issue(feb(9))

    def test_a_paper_permit_brings_its_own_tower_number_and_the_gap_is_filled_later(self, cast):
        assert Matter(cast, 48).passed().issue(tower=32).plant.tower == 32
        assert [Matter(cast, number).permitted().plant.tower for number in (49, 50)] == [31, 33]

    def test_a_tower_number_is_never_given_twice_even_after_retirement(self, taylor, cast):
        retire_plant(cast.clerk, Plant.objects.get(tower=7), jan(1), grounds="Taken up")
        with pytest.raises(Refusal, match="Tower 7 is at College"):
            taylor.passed().issue(tower=7)
        assert taylor.issue().plant.tower == 31

    def test_the_database_itself_refuses_two_permits_in_force(self, cast):
        twin = seeded_permit(HEARNE)
        twin.pk, twin.number, twin.issued_on = None, 99, TODAY
        twin.save()
        with pytest.raises(IntegrityError, match="one_permit_in_force"):
            connection.check_constraints()


class TestCancellation:
    def test_trains_stop_from_its_date_and_a_petition_restores_the_same_tower(self, taylor):
        first = taylor.permitted()
        cancel_permit(taylor.clerk, first, feb(20), grounds="Neglect")
        second = taylor.paper("petition", feb(22)).inspect(on=feb(24)).issue(feb(25))
        assert (second.number, second.plant, second.case.kind) == (32, first.plant, "restoration")
        days = (19, 20, 24, 25)
        assert [taylor.standing(feb(day)) for day in days] == ["permitted", "cancelled", "cancelled", "permitted"]

    def test_the_petition_to_restore_follows_the_cancellation(self, cast):
        cancel_permit(cast.clerk, seeded_permit(HEARNE), feb(20), grounds="Neglect")
        with pytest.raises(Refusal, match="before 20 February 1904, when permit 15 ended"):
            Matter(cast, HEARNE).paper("petition", feb(19))

    @pytest.mark.parametrize(
        ("on", "grounds", "cause"),
        [(feb(1), " ", r"grounds \(Rule 6\)"), (date(1903, 7, 15), "Neglect", "when permit 15 was issued")],
    )
    def test_it_needs_grounds_and_a_possible_date(self, cast, on, grounds, cause):
        with pytest.raises(Refusal, match=cause):
            cancel_permit(cast.clerk, seeded_permit(HEARNE), on, grounds=grounds)

    def test_it_happens_once(self, cast):
        permit = seeded_permit(HEARNE)
        cancel_permit(cast.clerk, permit, feb(1), grounds="Neglect")
        with pytest.raises(Refusal, match="already ended on 1 February 1904"):
            cancel_permit(cast.clerk, permit, feb(2), grounds="Again")


class TestChange:
    def test_the_old_permit_stands_until_the_new_one_supersedes_it(self, cast, client):
        matter = Matter(cast, HEARNE).passed()
        assert (matter.case.kind, seeded_permit(HEARNE).ending) == ("change", "")
        new, old = matter.issue(feb(18)), seeded_permit(HEARNE)
        assert (old.ending, old.ended_on, new.plant.tower) == ("superseded", feb(18), 15)
        levers = [client.get(f"/api/v1/plants/?tower=15&as_of={feb(day)}").json()["results"] for day in (17, 18)]
        assert [[each["levers"] for each in found] for found in levers] == [[22], [12]]

    def test_it_says_what_will_change(self, cast):
        assert "Not stated: what will change (Rule 30)." in Matter(cast, HEARNE).draft().file.contents.missing

    def test_it_cannot_skip_the_application(self, cast):
        with pytest.raises(Refusal, match=r"supplemental application first \(Rule 30\)"):
            Matter(cast, HEARNE).draft("petition")

    @pytest.mark.parametrize("end", [cancel_permit, record_forfeiture])
    @pytest.mark.parametrize("day", [10, 15])
    def test_losing_the_old_permit_after_the_inspection_calls_for_a_new_one(self, cast, end, day):
        matter = Matter(cast, HEARNE).passed()
        end(cast.clerk, seeded_permit(HEARNE), feb(day), grounds="Since the inspection")
        with pytest.raises(Refusal, match=f"on {day} February 1904, after this inspection"):
            matter.issue(feb(18))
        assert matter.inspect(on=feb(day)).issue(feb(18)).plant.tower == 15


class TestForfeiture:
    def test_it_changes_the_register_from_the_date_of_the_change(self, cast):
        record_forfeiture(cast.clerk, seeded_permit(HEARNE), date(1903, 11, 2), grounds="Derail moved")
        matter = Matter(cast, HEARNE)
        assert [matter.standing(date(1903, 11, day)) for day in (1, 2)] == ["permitted", "forfeited"]
        assert Permit.objects.in_force(date(1903, 12, 31)).count() == 29

    def test_one_found_after_the_permit_was_superseded_opens_a_gap(self, cast):
        matter = Matter(cast, HEARNE)
        matter.permitted()
        record_forfeiture(cast.clerk, seeded_permit(HEARNE), jan(20), grounds="Built before approval")
        assert [matter.standing(day) for day in (jan(19), jan(20), feb(18))] == ["permitted", "forfeited", "permitted"]

    def test_a_change_after_the_permit_ended_forfeits_nothing(self, cast):
        cancel_permit(cast.clerk, seeded_permit(HEARNE), feb(1), grounds="Neglect")
        with pytest.raises(Refusal, match="had already ended"):
            record_forfeiture(cast.clerk, seeded_permit(HEARNE), feb(1), grounds="Derail moved")

    def test_the_changed_plant_needs_its_plan_approved(self, cast):
        record_forfeiture(cast.clerk, seeded_permit(HEARNE), jan(2), grounds="Derail moved")
        matter = Matter(cast, HEARNE)
        with pytest.raises(Refusal, match="forfeited by an unapproved change"):
            matter.draft("petition")
        assert matter.permitted().plant.tower == 15

    def test_one_found_during_a_restoration_stops_it(self, cast):
        cancel_permit(cast.clerk, seeded_permit(HEARNE), jan(20), grounds="Neglect")
        matter = Matter(cast, HEARNE).paper("petition", feb(1)).inspect()
        record_forfeiture(cast.clerk, seeded_permit(HEARNE), jan(2), grounds="Derail moved")
        with pytest.raises(Refusal, match="no longer has an approved plan"):
            matter.issue()


class TestSeveralCrossings:
    def test_one_plant_protects_both_and_every_road_signs(self, cast):
        first, second = Matter(cast, 44), Matter(cast, 45)
        first.draft(others=[second.crossing])
        assert [party.code for party in first.file.contents.awaited] == ["GHSA", "CB", "SAAP"]
        permit = first.permitted()
        assert (permit.plant.crossing, first.standing(), second.standing()) == (
            first.crossing,
            "permitted",
            "permitted",
        )
        assert set(second.draft().file.crossings) == {first.crossing, second.crossing}

    def test_a_railroad_brings_in_only_its_own_crossings(self, taylor):
        with pytest.raises(Refusal, match="not a party to Kaufman"):
            taylor.draft(others=[Crossing.objects.get(list_number=62)])

    def test_a_permit_that_covers_another_plants_crossing_merges_it_with_no_gap(self, cast):
        absorbed = Matter(cast, 30)
        permit = Matter(cast, 17).permitted(others=[absorbed.crossing])
        tower_8 = Plant.objects.get(tower=8)
        assert (permit.plant.tower, tower_8.merged_into, tower_8.retired_on) == (21, permit.plant, feb(18))
        assert (seeded_permit(8).ending, absorbed.standing(feb(17)), absorbed.standing()) == (
            "merged",
            "permitted",
            "permitted",
        )


class TestRetirement:
    def test_a_later_plant_there_gets_a_new_number(self, cast):
        retire_plant(cast.clerk, Plant.objects.get(tower=HEARNE), jan(2), grounds="Taken up")
        matter = Matter(cast, HEARNE)
        assert matter.standing() == "retired"
        with pytest.raises(Refusal, match="no longer serves here"):
            matter.draft("petition")
        assert matter.permitted().plant.tower == 31

    def test_a_merger_alone_gives_no_right_and_the_next_case_is_the_survivors(self, cast):
        tower_8, tower_21 = Plant.objects.filter(tower__in=[8, 21])
        retire_plant(cast.clerk, tower_8, jan(2), grounds="Worked from 21", merged_into=tower_21)
        matter = Matter(cast, 30)
        assert matter.standing() == "retired"
        assert (matter.permitted().plant, seeded_permit(21).ending) == (tower_21, "superseded")

    def test_not_while_a_case_is_open_nor_into_itself(self, cast):
        plant = Plant.objects.get(tower=HEARNE)
        with pytest.raises(Refusal, match="only into another"):
            retire_plant(cast.clerk, plant, TODAY, grounds="x", merged_into=plant)
        Matter(cast, HEARNE).draft()
        with pytest.raises(Refusal, match="still open"):
            retire_plant(cast.clerk, plant, TODAY, grounds="x")
