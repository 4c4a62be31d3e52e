"""Models for accidents."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.formats import time_format
from django.utils.text import capfirst

from crossings.models import Crossing, Railroad
from office.current import the_office
from office.dates import long_date
from office.grouping import group_by
from office.models import Document
from office.money import dollars
from office.records import Record, RecordQuerySet
from office.related import related
from office.routes import path_to
from office.sorting import natural_key
from office.triggers import never_deleted
from office.wall_clock import is_over_hours_after
from permits.models import Visit

FIRST_REPORT = ("occurred_on", "occurred_at", "account", "killed", "injured")
DETAILS = ("casualties", "trains", "signals", "weather", "damage", "damage_dollars", "cause")


class Toll(dict[str, Any]):
    """The totals of some accidents that have been `counted`. A total is None while any part of it is not known."""

    def __init__(self, accidents: list[Any]) -> None:
        super().__init__(accidents=len(accidents))
        self.at_least: dict[str, int] = {}
        self.not_known_in: dict[str, int] = {}
        for how in ("killed", "injured"):
            known = [getattr(each, how) for each in accidents if getattr(each, how) is not None]
            self.at_least[how] = sum(known)
            self.not_known_in[how] = len(accidents) - len(known)
            self[how] = None if self.not_known_in[how] else sum(known)


def toll(accidents: list[Any]) -> Toll:
    return Toll(accidents)


def tolls_by_crossing(accidents: Iterable[Any]) -> list[tuple[Crossing, Toll]]:
    """The worst first."""
    tolls = [(crossing, toll(its)) for crossing, its in group_by(accidents, lambda each: each.crossing).items()]
    return sorted(tolls, key=lambda row: (-row[1]["accidents"], natural_key(row[0].location), row[0].pk))


class AccidentQuerySet(RecordQuerySet["Accident"]):
    def counted(self) -> models.QuerySet:
        """Each accident once, however many roads report it. Where their figures differ, the higher stands."""
        return self.filter(same_as=None).annotate(
            day=models.Min("reports__occurred_on"),
            killed=models.Max("reports__killed"),
            injured=models.Max("reports__injured"),
        )


class Accident(Record):
    """One event. What is known of it is in the railroads' reports."""

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="accidents")
    same_as = models.ForeignKey("self", models.PROTECT, null=True, related_name="+", help_text="Once linked.")
    inspection = models.ForeignKey(Visit, models.PROTECT, null=True, related_name="accidents")
    closed_because = models.TextField(blank=True, help_text="Why no inspection is needed.")

    objects = AccidentQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Accident {self.pk}, {self.crossing.location}"

    def get_absolute_url(self) -> str:
        return path_to("accident", self.pk)


class AccidentReport(Record):
    """A railroad's report, made short at once and completed later. The docket keeps each earlier wording."""

    accident = models.ForeignKey(Accident, models.PROTECT, related_name="reports")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    reported_on = models.DateField()
    reported_at = models.TimeField(null=True, blank=True, help_text="Not known for one on paper.")

    occurred_on = models.DateField("day of the accident")
    occurred_at = models.TimeField("time", help_text="As near as you know.")
    account = models.TextField("what happened")
    killed = models.PositiveIntegerField(
        "number killed",
        null=True,
        blank=True,
        validators=[MaxValueValidator(10_000)],
        help_text="On all trains and on the ground.",
    )
    injured = models.PositiveIntegerField(
        "number injured", null=True, blank=True, validators=[MaxValueValidator(10_000)]
    )

    casualties = models.TextField(
        "who was killed or injured", blank=True, help_text="Seen only by your railroad and the Commission."
    )
    trains = models.TextField(blank=True, help_text="Each train’s railroad, number and direction.")
    signals = models.TextField("signals shown", blank=True, help_text="What each train’s signals showed.")
    weather = models.CharField(max_length=120, blank=True)
    damage = models.TextField(blank=True)
    damage_dollars = models.DecimalField("cost of the damage", max_digits=12, decimal_places=2, null=True, blank=True)
    cause = models.TextField(blank=True)
    photographs = models.ManyToManyField(Document, related_name="accidents_shown", blank=True)
    scans = models.ManyToManyField(Document, related_name="accidents_reported", blank=True)

    signer = models.CharField(max_length=200, blank=True, help_text="The officer who signed it as complete.")
    source = models.CharField(
        max_length=100, blank=True, db_default="", help_text="Its number in a published file, if it was not made here."
    )

    class Meta:
        ordering = ["pk"]
        triggers = never_deleted()

    def __str__(self) -> str:
        return f"Report of the {self.railroad.abbreviation}"

    @property
    def occurred(self) -> datetime:
        return datetime.combine(self.occurred_on, self.occurred_at)

    @property
    def is_late(self) -> bool:
        """A paper report, whose hour is not known, is given the earliest of its day."""
        reported = datetime.combine(self.reported_on, self.reported_at or datetime.min.time())
        hours = the_office().policies.accident_hours
        return bool(hours) and not self.source and is_over_hours_after(reported, self.occurred, hours)

    @classmethod
    def question(cls, field: str) -> str:
        return str(cls._meta.get_field(field).verbose_name)  # type: ignore[union-attr]

    @property
    def unanswered(self) -> list[str]:
        needed = ("killed", "injured", "trains", "signals", "weather", "damage", "cause")
        return [field for field in needed if getattr(self, field) in (None, "")]

    @property
    def answers(self) -> dict[str, str]:
        shown = {field: getattr(self, field) for field in (*FIRST_REPORT, *DETAILS)} | {
            "occurred_on": long_date(self.occurred_on),
            "occurred_at": time_format(self.occurred_at),
            "damage_dollars": dollars(self.damage_dollars),
        }
        worded = {capfirst(self.question(field)): "" if value is None else str(value) for field, value in shown.items()}
        return {**worded, "Signed as complete by": self.signer}

    def facts(self) -> dict[str, str]:
        files = {"Photographs": related(self, "photographs"), "Scans": related(self, "scans")}
        return self.answers | {name: "; ".join(each.identity for each in held) for name, held in files.items()}
