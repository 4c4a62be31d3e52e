"""Models for plan tables, their proofs, and variances."""

from functools import cached_property, lru_cache
from json import dumps, loads
from typing import Any

import pgtrigger
from django.db import models

from interlocking.findings import distances_failed
from interlocking.locking.faults import Fault, Kind
from interlocking.locking.headline import proved_from_the_track
from interlocking.locking.pairs import Pair, Pairs, signalled_together
from interlocking.locking.proof import Verdict
from interlocking.locking.reservations import Reservation, find_reservations
from interlocking.locking.term_trials import with_every_term_tried
from interlocking.locking.trials import Trial, TrialSheet
from interlocking.plans.building import build_plan
from interlocking.plans.gaps import find_gaps
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Cells, Tables
from interlocking.wording import counted
from office.current import the_office
from office.records import Record
from office.triggers import append_only, never_deleted

SECONDS_FOR_PAIRS_IN_A_PAGE = 2.0
SECONDS_FOR_TERMS_IN_A_PAGE = 3.0


class PlanTables(models.Model):
    """A plan's tables. Versions with the same tables share one row, and so one proof."""

    digest = models.CharField(max_length=64, unique=True)
    # Read through `build_plan`, which must therefore go on taking whatever it has once taken.
    data = models.JSONField()
    railroads = models.JSONField(help_text="The id of each railroad, under the name that the tables give it.")

    class Meta:
        verbose_name_plural = "plan tables"
        triggers = append_only()

    def __str__(self) -> str:
        plan = self.plan
        return f"{counted(len(plan.levers), 'lever')}, {counted(len(plan.routes), 'route')} [{self.digest[:8]}]"

    @cached_property
    def plan(self) -> Plan:
        return plan_from(self.data)

    @property
    def particulars(self) -> dict[str, object]:
        """Those particulars of a filing that its tables settle."""
        plan = self.plan
        stated = {key: plan.plant[key] for key in ("scale", "machine") if key in plan.plant}
        return {**stated, "levers": len(plan.working_levers), "functions": plan.functions}


def plan_from(data: dict[str, list[Cells]]) -> Plan:
    """The latest few are kept."""
    return _built(dumps(data))


@lru_cache(maxsize=16)
def _built(data: str) -> Plan:
    return build_plan(Tables.of(loads(data)))


WAITING = models.Q(verdict="") | models.Q(is_asked_again=True)


class Proof(models.Model):
    """The proof of one locking sheet. It waits for the worker until it has a verdict.

    That never changes, unless the time ran out with some kind of fault unsettled. Then it can be run again.
    """

    tables = models.OneToOneField(PlanTables, models.PROTECT, related_name="proof")
    started_at = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    settled = models.PositiveIntegerField(default=0)
    questions = models.PositiveIntegerField(default=0)

    verdict = models.CharField(max_length=10, blank=True, choices=[(each.value, each.value) for each in Verdict])
    found = models.JSONField(default=list, help_text="The faults.")
    unsettled = models.JSONField(default=list, help_text="Kinds of fault neither found nor ruled out.")
    test_sheet = models.JSONField(default=dict)
    is_asked_again = models.BooleanField(default=False, db_default=False, help_text="Its verdict stands meanwhile.")

    class Meta:
        indexes = [models.Index(fields=["id"], condition=WAITING, name="proofs_waiting")]
        triggers = [
            *never_deleted(),
            pgtrigger.Protect(
                name="verdict_stands",
                operation=pgtrigger.Update,
                condition=pgtrigger.Condition("OLD.verdict <> '' AND OLD.unsettled = '[]'"),
            ),
        ]

    def __str__(self) -> str:
        return self.outcome[0]

    @property
    def is_waiting(self) -> bool:
        return not self.verdict or self.is_asked_again

    @property
    def can_run_again(self) -> bool:
        return bool(self.unsettled) and not self.is_waiting

    @property
    def faults(self) -> list[Fault]:
        return [Fault(**fault) for fault in self.found]

    @property
    def collision(self) -> Fault | None:
        """The first fault in which two trains are signalled into one another."""
        return next((fault for fault in self.faults if fault.kind == Kind.CONFLICT), None)

    @property
    def trials(self) -> list[Trial]:
        return list(self._sheet.trials)

    @property
    def untried(self) -> list[int]:
        """The levers whose locking the test sheet does not try in full."""
        return list(self._sheet.untried)

    @cached_property
    def _sheet(self) -> TrialSheet:
        """Releases up to 0.2.0 did not try each term by itself, so there those lines are worked out."""
        if not self.verdict or self.test_sheet.get("tries_each_term"):
            return _stored_sheet(self.test_sheet)
        return _completed_sheet(dumps(self.tables.data), dumps(self.test_sheet))

    @cached_property
    def reservations(self) -> list[Reservation]:
        return find_reservations(self.tables.plan)

    @cached_property
    def gaps(self) -> list[str]:
        return find_gaps(self.tables.plan)

    @property
    def conclusion(self) -> str:
        """The verdict to show and to act on. An earlier release may have stored "proved" for tables with gaps."""
        if self.verdict == Verdict.PROVED and self.gaps:
            return Verdict.UNDECIDED.value
        return self.verdict

    @cached_property
    def together(self) -> Pairs:
        """The routes that can be signalled at once. Release 0.1.0 did not store them, so there they are worked out."""
        stored = self.test_sheet.get("together")
        if stored is None:
            return _worked_out_pairs(dumps(self.tables.data))
        return Pairs([Pair(**pair) for pair in stored["pairs"]], stored["is_complete"])

    @property
    def pulls(self) -> dict[str, list[int] | None]:
        """For each route of a track, the moves that signal it, or None if the locking never allows it."""
        return dict(self.test_sheet.get("pulls", {}))

    @property
    def unsignalled(self) -> list[str]:
        return [route.name for route in self.tables.plan.routes if self.pulls.get(route.name, []) is None]

    @property
    def is_only_exposed(self) -> bool:
        """The one fault that a variance can allow."""
        return {fault.kind for fault in self.faults} == {Kind.EXPOSED} and not self.unsettled

    @property
    def outcome(self) -> tuple[str, str]:
        """In a few words, with its tone."""
        if self.conclusion == Verdict.PROVED and self.tables.plan.track:
            return self._headline
        return {
            "": ("Locking being proved", "waiting"),
            "proved": ("Locking proved for the routes as typed", "plain"),
            "faulty": ("Locking faulty", "stop"),
            "undecided": ("Locking undecided", "caution"),
        }[self.conclusion]

    @cached_property
    def _headline(self) -> tuple[str, str]:
        """It is never stored, so a verdict of any release is told by today's checks."""
        plan = self.tables.plan
        return proved_from_the_track(plan, distances_failed(plan, the_office().rulebook))


def _stored_sheet(stored: dict[str, Any]) -> TrialSheet:
    return TrialSheet([Trial(**trial) for trial in stored.get("trials", ())], stored.get("untried", ()))


@lru_cache(maxsize=16)
def _completed_sheet(data: str, stored: str) -> TrialSheet:
    return with_every_term_tried(_built(data), _stored_sheet(loads(stored)), seconds=SECONDS_FOR_TERMS_IN_A_PAGE)


@lru_cache(maxsize=16)
def _worked_out_pairs(data: str) -> Pairs:
    return signalled_together(_built(data), seconds=SECONDS_FOR_PAIRS_IN_A_PAGE)


class Variance(Record):
    """The Commission's leave for one measurement to miss its limit. It stays with the plant."""

    milestone = models.ForeignKey("permits.Milestone", models.PROTECT, related_name="variances")
    rule = models.CharField(max_length=50)
    key = models.CharField(max_length=50)
    subject = models.CharField(max_length=120, blank=True)
    value = models.CharField(max_length=120)
    finding = models.TextField()
    reason = models.TextField()

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return self.finding
