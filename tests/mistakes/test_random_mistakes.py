"""Random acts are made and then undone. Every list, total and standing is as it was, and nothing is deleted."""

from collections import Counter
from datetime import date, time, timedelta
from random import Random

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection, transaction

from crossings.acts import hearings, railroads
from crossings.acts.crossings import add_crossing, correct_crossing
from crossings.acts.gates import record_gates
from crossings.acts.issuing import vary_order
from crossings.acts.orders import add_order, add_order_line
from crossings.models import Crossing, Plant, Railroad
from mistakes.acts import merge_entries, strike_out, take_back
from office.docket import not_taken_back
from office.models import DocketEntry, RowChange
from office.records import record_models
from office.refusals import Refusal
from oversight.acts.accidents import report_accident
from oversight.acts.excuses import excuse_reports
from oversight.acts.grades import record_separation
from oversight.acts.referrals import chargeable, prepare_information
from permits.acts import endings, parties, regrouping
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.permit_corrections import correct_permit
from permits.acts.visits import log_routine_visit
from permits.models import Permit
from tests.casework.test_random_acts import Thrower
from tests.support import readings
from tests.support.cast import TODAY
from tests.support.matter import BAD, GOOD
from tests.support.oversight import FEBRUARY, JANUARY, file_reports

FIRST_DAY = date(1903, 12, 27)
EVERY_DAY = [FIRST_DAY + timedelta(days) for days in range((TODAY - FIRST_DAY).days + 1)]
# These only add records, so striking those out must undo them as well as taking the act back does.
ADDING = ("past permit", "visit", "order", "vary", "hearing", "accident", "referral", "crossing", "railroad", "gates")
ADDING += ("separation", "excuse", "reports")
STRUCK = ("Permit", "Visit", "Order", "Hearing", "Accident", "Referral", "Gates", "Separation", "Excuse")
STRUCK += ("MonthlyReport", "Crossing", "Railroad")


class Slips:
    """Acts of every kind on the register, at random."""

    def __init__(self, cast, dice):
        self.cast, self.clerk, self.dice = cast, cast.clerk, dice

    def any(self, model, **which):
        return self.dice.choice(list(model.objects.filter(**which).order_by("pk")))

    def acts(self):
        clerk, dice, on = self.clerk, self.dice, self.dice.choice(EVERY_DAY[4:])
        crossing, road, permit = self.any(Crossing), self.any(Railroad), self.any(Permit)
        party, plant, word = crossing.railroads.first(), permit.plant, f"W{dice.randrange(10**6)}"
        paper = {"authority": "A letter"}
        return {
            "past permit": lambda: self.past_permit(crossing, on),
            "visit": lambda: log_routine_visit(self.cast.inspector, plant, on, report=dice.choice([GOOD, BAD])),
            "order": lambda: self.order(crossing, party, on),
            "vary": lambda: self.vary(on),
            "hearing": lambda: hearings.notice_hearing(
                clerk, on, subject=word, place="Austin", day=TODAY, at=time(9), crossings=[crossing]
            ),
            "accident": lambda: report_accident(
                clerk, crossing, TODAY, railroad=party, occurred_on=on, occurred_at=time(0), account=word
            ),
            "referral": lambda: self.referral(party),
            "crossing": lambda: add_crossing(clerk, location=word, railroads=[road, party]),
            "railroad": lambda: railroads.add_railroad(clerk, name=word, code=word, abbreviation=word),
            "gates": lambda: record_gates(clerk, crossing, installed_on=on),
            "separation": lambda: record_separation(clerk, crossing, agreed_on=on, completed_on=on, terms=word),
            "excuse": lambda: excuse_reports(clerk, plant=plant, first_month=JANUARY, last_month=JANUARY, reason=word),
            "reports": lambda: file_reports(self.cast.officer("TP"), "TP", dice.choice([JANUARY, FEBRUARY])),
            "cancel": lambda: endings.cancel_permit(clerk, permit, on, grounds=word),
            "forfeit": lambda: endings.record_forfeiture(clerk, permit, on, grounds=word),
            "retire": lambda: endings.retire_plant(clerk, plant, on, grounds=word),
            "merge plant": lambda: regrouping.merge_plant(clerk, plant, on, into=self.any(Permit).plant, **paper),
            "drop": lambda: self.drop(on),
            "renumber": lambda: correct_permit(clerk, permit, tower=dice.randrange(200, 900), reason=word),
            "join": lambda: parties.join_crossing(clerk, crossing, on, railroad=road, **paper),
            "leave": lambda: self.leave(on),
            "rename": lambda: railroads.rename_railroad(clerk, road, on, name=word, abbreviation=word, **paper),
            "takeover": lambda: railroads.record_takeover(clerk, road, on, successor=party, **paper),
            "correct": lambda: correct_crossing(
                clerk, crossing, railroads=[*crossing.railroads.all(), road], reason=word
            ),
            "merge crossing": lambda: merge_entries(
                clerk, self.any(Crossing, permits=None), survivor=crossing, reason=word
            ),
            "merge railroad": lambda: merge_entries(clerk, road, survivor=self.any(Railroad), reason=word),
            "strike": lambda: strike_out(clerk, permit, reason=word),
        }

    def past_permit(self, crossing, on):
        plant = Plant(tower=self.dice.choice([None, self.dice.randrange(200, 900)]), location=crossing.location)
        ending = self.dice.choice([{}, {"ended_on": TODAY}, {"ended_on": TODAY, "ending": "retired"}])
        old = OldPlant(plant, Permit(issued_on=on, **ending), crossing, list(crossing.railroads.all()))
        enter_old_plants(self.clerk, [old])

    def order(self, crossing, party, on):
        crossing = self.any(Crossing, order_lines=None)
        with transaction.atomic():
            order = add_order(self.clerk, title="A slip", dated=on, deadline=on + timedelta(1))
            add_order_line(self.clerk, order, railroad=crossing.railroads.first(), crossing=crossing, crossed=[])

    def vary(self, on):
        line = self.any(Crossing, order_lines__isnull=False).order_lines.first()
        terms = self.dice.choice([{"effect": "vacate"}, {"effect": "extend", "deadline": date(1905, 1, 1)}])
        vary_order(self.clerk, line.order, on, crossings=[line.crossing], reasons="Cause", **terms)

    def referral(self, road):
        counts = [each.key for each in chargeable(road, TODAY)][:1]
        prepare_information(self.clerk, road, TODAY, counts=counts, verifier="The clerk")

    def drop(self, on):
        permit = Permit.objects.exclude(change="").last() or self.any(Permit)
        dropped = [permit.crossings.last()]
        regrouping.drop_crossings(self.clerk, permit.plant, TODAY, crossings=dropped, authority="A letter")

    def leave(self, on):
        crossing = self.dice.choice([each for each in Crossing.objects.all() if len(each.railroad_ids) > 2])
        parties.leave_crossing(self.clerk, crossing, on, railroad=crossing.railroads.last(), authority="A letter")

    def throw(self, names):
        acts = self.acts()
        for name in names:
            try:
                acts[name]()
                yield name
            except (Refusal, PermissionDenied):
                pass
            acts = self.acts()


def read_everything(client):
    connection.check_constraints()
    return {
        "rows": readings.standing_rows(),
        "standing": [readings.standings(day) for day in EVERY_DAY],
        "exposure": [readings.exposure(day) for day in EVERY_DAY],
        "owed": [readings.reports_owed(day) for day in (FEBRUARY, date(1904, 2, 20), TODAY)],
        **{
            f"{name} on {day}": text
            for day in (FEBRUARY, TODAY)
            for name, text in readings.every_list(client, day).items()
        },
    }


def differing(before, after):
    return [name for name in before if before[name] != after[name]]


def take_everything_back(clerk, since):
    """Newest first, leaving out what an earlier taking back has emptied."""
    change_sets = DocketEntry.objects.filter(pk__gt=since).exclude(change_set=None).order_by("-pk")
    for entry in {each.change_set: each for each in change_sets}.values():
        if RowChange.objects.filter(change_set=entry.change_set).exists() and not_taken_back([entry]):
            take_back(clerk, entry, reason="A slip")


def strike_everything_out(clerk, ids_before):
    models = {model.__name__: (table, model) for table, model in record_models().items()}
    for table, model in map(models.get, STRUCK):
        for pk in model.objects.order_by("-pk").values_list("pk", flat=True):
            if (table, pk) not in ids_before and (record := model.objects.filter(pk=pk).first()):
                strike_out(clerk, record, reason="A slip")


@pytest.mark.parametrize(("seed", "way_back"), [(1, "take back"), (2, "take back"), (3, "strike out")])
def test_random_acts_undone_leave_everything_as_it_was(as_, cast, taylor, seed, way_back):
    client, dice, done = as_(cast.clerk), Random(seed), Counter()
    before, ids_before, since = read_everything(client), readings.every_id(), DocketEntry.objects.latest("pk").pk
    slips, thrower = Slips(cast, dice), Thrower(taylor, taylor.document(), dice)

    names = list(slips.acts()) if way_back == "take back" else ADDING
    if way_back == "take back":
        done.update(thrower.throw() for _ in range(50))
    done.update(slips.throw(dice.sample([*names, *names], 2 * len(names))))
    between, ids_between, entries = read_everything(client), readings.every_id(), DocketEntry.objects.count()
    if way_back == "take back":
        take_everything_back(cast.clerk, since)
    else:
        strike_everything_out(cast.clerk, ids_before)

    assert differing(before, read_everything(client)) == []
    assert DocketEntry.objects.count() > entries
    assert ids_before < ids_between <= readings.every_id()
    # The run means little unless its acts went through, and showed.
    assert len(set(names) - set(done)) <= 3, set(names) - set(done)
    assert {"rows", "standing", "exposure", "owed"} < set(differing(before, between))
    assert len(differing(before, between)) > 20
