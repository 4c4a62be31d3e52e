"""True facts, entered in any order and on any later day, give the same register on every date.

A fact may be refused, if the refusal says what to do. The clerk here does just that, and so ends with all of them in.
"""

import random
import re
from dataclasses import dataclass, field
from datetime import date, timedelta

import pytest
from django.db import transaction

from commission.safekeeping.verify import faults
from crossings.acts.railroads import record_takeover, rename_railroad
from crossings.models import Crossing, Plant
from crossings.roster import Roster
from office.calendar import move_calendar, today
from office.dates import add_months
from office.refusals import Refusal
from oversight.acts.reports import enter_paper_report
from oversight.compliance import per_company
from oversight.duties import Duties
from oversight.obligations import Obligations
from permits.acts.entering import OldPlant, enter_old_plants
from permits.acts.paper import Signer
from permits.acts.regrouping import merge_plant
from permits.models import Permit
from permits.standing import with_standing
from tests.support.oversight import SOUND, listed, road

FIRST_DAY = date(1904, 3, 10)
TOWERS = {8: 30, 21: 17, 15: 15, 23: 8}  # Each with the list number of its crossing.
ROADS = ("HTC", "IGN", "MKT", "STLSW", "SAAP", "TP")
# Refusals that say to enter another fact first, or to take one back and enter it afterwards.
WAIT = re.compile(r"enter that as a permit of the past first|These were: |record that first")
TAKE_BACK = re.compile(r"[Tt]ake (that|it) back")


@dataclass
class Fact:
    on: date
    kind: str
    details: dict = field(default_factory=dict)

    def enter(self, clerk):
        getattr(self, f"_{self.kind}")(clerk, **self.details)

    def _permit(self, clerk, tower, places, machine):
        first, *others = [(listed(number), list(listed(number).railroads.all())) for number in places]
        permit = Permit(issued_on=self.on, machine=machine)
        enter_old_plants(clerk, [OldPlant(Plant.objects.get(tower=tower), permit, *first, others)])

    def _merger(self, clerk, tower, into):
        plant, other = (Plant.objects.get(tower=each) for each in (tower, into))
        merge_plant(clerk, plant, self.on, into=other, authority="An order", later_permits="cover")

    def _takeover(self, clerk, code, successor):
        record_takeover(clerk, road(code), self.on, successor=road(successor), authority="A charter")

    def _renaming(self, clerk, code, name):
        rename_railroad(clerk, road(code), self.on, name=name, abbreviation=name[-6:], authority="A charter")

    def _report(self, clerk, tower, code, month):
        signer = Signer("An officer", "general-manager")
        plant = Plant.objects.get(tower=tower)
        enter_paper_report(clerk, plant, self.on, railroad=road(code), month=month, signer=signer, **SOUND)


def a_history(chance):
    """A dozen facts that could all be true, in the order in which they happened."""
    protects = {tower: [place] for tower, place in TOWERS.items()}
    independent = list(ROADS)
    reported = set()
    facts = []
    day = FIRST_DAY
    while len(facts) < 12:
        day += timedelta(chance.randint(5, 25))
        tower = chance.choice(list(protects))
        kind = chance.choice(["permit", "permit", "merger", "takeover", "renaming", "report", "report", "report"])
        if kind == "permit":
            machine = chance.choice(["mechanical", "electrical", "pneumatic"])
            facts.append(Fact(day, kind, {"tower": tower, "places": list(protects[tower]), "machine": machine}))
        elif kind == "merger" and len(protects) > 1:
            into = chance.choice([each for each in protects if each != tower])
            protects[into] += protects.pop(tower)
            facts.append(Fact(day, kind, {"tower": tower, "into": into}))
        elif kind == "takeover" and len(independent) > 2:
            code, successor = chance.sample(independent, 2)
            independent.remove(code)
            facts.append(Fact(day, kind, {"code": code, "successor": successor}))
        elif kind == "renaming":
            facts.append(Fact(day, kind, {"code": chance.choice(independent[:2]), "name": f"Practice {day:%y%m%d}"}))
        elif kind == "report":
            code = chance.choice([each.code for each in listed(TOWERS[tower]).railroads.all()])
            month = add_months(day.replace(day=1), -1)
            if (tower, code, month) not in reported:
                reported.add((tower, code, month))
                facts.append(Fact(day, kind, {"tower": tower, "code": code, "month": month}))
    return facts


def refusal_of(fact, clerk):
    try:
        fact.enter(clerk)
    except Refusal as refusal:
        return str(refusal)
    return ""


def enter_as_told(clerk, facts, chance):
    """Each on some day after it happened. Gives the order in which they were finally taken."""
    waiting, entered, savepoints = list(facts), [], []
    for _ in range(10 * len(facts)):
        if not waiting:
            return entered
        fact = waiting.pop(0)
        savepoint = transaction.savepoint()
        move_calendar(clerk, max(today(), fact.on) + timedelta(chance.randint(1, 3)))
        refusal = refusal_of(fact, clerk)
        if not refusal:
            entered.append(fact)
            savepoints.append(savepoint)
        elif WAIT.search(refusal) and any(each.on < fact.on for each in waiting):
            earlier = [each for each in waiting if each.on < fact.on]
            waiting = [*earlier, fact, *(each for each in waiting if each.on > fact.on)]
        else:
            assert TAKE_BACK.search(refusal), f"{fact} is refused with no advice that helps: {refusal}"
            later = next(at for at, each in enumerate(entered) if each.kind == "merger" and each.on > fact.on)
            transaction.savepoint_rollback(savepoints[later])
            waiting = [fact, *entered[later:], *waiting]
            del entered[later:], savepoints[later:]
    raise AssertionError(f"The advice goes round in a circle at {waiting[0]}.")


def register_on(day):
    roster = Roster(day)
    obligations = Obligations(roster)
    rows = obligations[:]
    firm = [row for row in rows if not row.crossing.is_doubtful]
    assert obligations.total().per_company == per_company(firm), "The page's sum is an information's."
    duties = Duties(roster, plants=list(Plant.objects.filter(tower__in=TOWERS).values_list("pk", flat=True)))
    states = [duty.state for duty in duties]
    assert duties.counts() == {state: states.count(state) for state in duties.counts()}
    return {
        "standing": list(with_standing(Crossing.objects.all(), day).values_list("pk", "standing", "tower")),
        "permits": {
            permit.plant.tower: (
                permit.issued_on,
                permit.machine,
                {each.pk for each in permit.crossings.all()},
                {each.name for each in roster.operators(permit.railroad_ids)},
            )
            for permit in Permit.objects.in_force(day).filter(plant__tower__in=TOWERS)
        },
        "names": {each.code: (each.name, roster.operator(each.pk).code) for each in roster.railroads.values()},
        "compliance": sorted((row.key, row.state, row.weeks) for row in rows),
        "reports": sorted((duty.plant.tower, duty.railroad.code, duty.month, duty.state) for duty in duties),
    }


@pytest.mark.parametrize("seed", range(8))
def test_the_same_facts_give_the_same_register(cast, seed):
    chance = random.Random(seed)
    facts = a_history(chance)
    days = [facts[0].on - timedelta(1), *(fact.on for fact in facts), facts[-1].on + timedelta(45)]
    registers = []
    for order in (facts, chance.sample(facts, len(facts)), facts[::-1]):
        with transaction.atomic():
            enter_as_told(cast.clerk, order, chance)
            move_calendar(cast.clerk, max(today(), days[-1]) + timedelta(1))
            assert list(faults()) == []
            registers.append([register_on(day) for day in days])
            transaction.set_rollback(True)
    for other in registers[1:]:
        for day, one, another in zip(days, registers[0], other, strict=True):
            assert one == another, day
