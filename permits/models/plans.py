"""Models for plan tables, their proofs, and variances."""

from functools import cached_property, lru_cache
from json import dumps, loads

import pgtrigger
from django.db import models

from interlocking.locking.faults import Fault, Kind
from interlocking.locking.pairs import Pair, Pairs, signalled_together
from interlocking.locking.proof import Verdict, proved_from_the_track
from interlocking.locking.trials import Trial
from interlocking.plans.building import build_plan
from interlocking.plans.gaps import find_gaps
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Cells, Tables
from interlocking.wording import counted
from office.records import Record
from office.triggers import append_only, never_deleted

SECONDS_FOR_PAIRS_IN_A_PAGE = 2.0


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
        return [Trial(**trial) for trial in self.test_sheet.get("trials", ())]

    @cached_property
    def gaps(self) -> list[str]:
        return find_gaps(self.tables.plan)

    @property
    def conclusion(self) -> str:
        """The verdict to show and to act on. Release 0.1.0 stored "proved" even for tables with gaps."""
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
            return proved_from_the_track(self.tables.plan)
        return {
            "": ("Locking being proved", "waiting"),
            "proved": ("Locking proved for the routes as typed", "plain"),
            "faulty": ("Locking faulty", "stop"),
            "undecided": ("Locking undecided", "caution"),
        }[self.conclusion]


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
