"""True tests, repairs, replacements and visits give the same pieces and defects, in whatever order they are entered."""

import random
from collections import deque
from dataclasses import dataclass
from datetime import date, timedelta

import pytest
from django.db import transaction

from office.calendar import move_calendar, today
from office.current import clear_office_cache
from tests.support.cast import TODAY
from tests.support.today import add_piece, record
from tests.support.upkeep import LAMP, log_visit
from upkeep.acts.apparatus import record_alteration
from upkeep.acts.defects import report_repair
from upkeep.findings import Seen
from upkeep.models import Defect
from upkeep.periodic.due import pieces_in_error
from upkeep.periodic.due import tests_standing as standing_tests

DAYS = [date(1904, 2, 16) + timedelta(number) for number in range(18)]
TESTS = {
    "cable": {
        "pass": {"reading": "5 M"},
        "fail": {"reading": "400 k", "left": "awaiting-repair"},
        "fail badly": {"reading": "100 k", "left": "out-of-service"},
    },
    "route-locking": {"pass": {}, "fail": {"result": "failed", "left": "out-of-service"}},
}
OF_A_DEFECT = ("repair", "replace", "see repaired", "see not repaired")
POSITION = ("piece__name", "due_on", "last_passed_on", "is_a_retest", "is_low", "has_failed", "must_be_out")


@dataclass(frozen=True)
class Fact:
    on: date
    what: str


class Office:
    def __init__(self, cast, plant, kind):
        self.cast, self.plant, self.tests = cast, plant, TESTS[kind]
        self.piece = add_piece(cast, plant, kind)

    def defect_on(self, day):
        return Defect.objects.open_on(day).filter(test_record__piece=self.piece).order_by("found_on").last()

    def enter(self, fact):
        """False if it is about a defect that the office does not have yet, so that no page would offer it."""
        cast, defect = self.cast, self.defect_on(fact.on)
        if fact.what in self.tests:
            record(cast, self.piece, fact.on, **self.tests[fact.what])
        elif fact.what == "renew":
            record_alteration(cast.clerk, self.piece, fact.on, kind="replaced", text="Renewed")
        elif fact.what == "find the lamp dim":
            log_visit(cast, self.plant, fact.on, found=[LAMP])
        elif defect is None:
            return False
        elif fact.what in ("repair", "replace"):
            report_repair(cast.staff("IGN"), defect, fact.on, text="Done", was_replaced=fact.what == "replace")
        else:
            is_repaired = fact.what == "see repaired"
            log_visit(cast, self.plant, fact.on, seen=[Seen(defect, is_repaired)], works_safely=is_repaired)
        return True

    def live_through(self, chance):
        """Facts that could be true, each entered in its turn."""
        facts = []
        for day in sorted(chance.sample(DAYS, 9)):
            possible = [*self.tests, "fail", "renew", "find the lamp dim"]
            if self.defect_on(day):
                possible += OF_A_DEFECT * 2
            of_the_day = [Fact(day, chance.choice(possible))]
            if of_the_day[0].what in ("repair", "replace") and chance.random() < 0.5:
                of_the_day.append(Fact(day, "pass"))
            assert all(map(self.enter, of_the_day))
            facts += of_the_day
        return facts

    def enter_shuffled(self, facts, chance, *, most_days_between):
        waiting = deque(chance.sample(facts, len(facts)))
        for _ in range(len(facts) ** 2):
            if not waiting:
                return
            fact = waiting.popleft()
            if not self.enter(fact):
                waiting.append(fact)
            elif days := chance.randint(0, most_days_between):
                move_calendar(self.cast.clerk, today() + timedelta(days))
        raise AssertionError(f"These could never be entered: {waiting}")

    def state(self, *, with_due_dates):
        by_day = {
            day: (
                list(standing_tests(day).values_list(*POSITION)),
                sorted(Defect.objects.as_of(day).values_list("apparatus", "found_on", "stage")),
            )
            for day in DAYS
        }
        still_open = Defect.objects.open_on(TODAY).order_by("apparatus")
        facts = ["description", "severity", "due_on"] if with_due_dates else ["description", "severity"]
        return by_day, list(still_open.values_list(*facts))


@pytest.mark.parametrize("seed", range(12))
def test_the_order_and_the_day_of_entry_change_nothing(cast, hearne, seed):
    chance = random.Random(seed)
    office = Office(cast, hearne, chance.choice(["cable", "cable", "route-locking"]))
    is_prompt = seed % 2 == 0  # Paper that is over a month old sets no due date.
    with transaction.atomic():
        facts = office.live_through(chance)
        in_order = office.state(with_due_dates=is_prompt)
        transaction.set_rollback(True)
    for _ in range(2):
        with transaction.atomic():
            office.enter_shuffled(facts, chance, most_days_between=1 if is_prompt else 40)
            assert office.state(with_due_dates=is_prompt) == in_order, facts
            assert list(pieces_in_error()) == []
            transaction.set_rollback(True)
        clear_office_cache()
