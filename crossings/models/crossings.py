"""Models for crossings and their parties."""

from collections.abc import Collection, Iterable
from datetime import date

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.expressions import RawSQL

from crossings.models.provenance import Printed
from crossings.models.railroads import Railroad
from crossings.models.terms import Term, named_railroads, read_named_railroads
from office.current import day_being_read
from office.dates import long_date
from office.prepared import prepared
from office.records import UNSTRUCK, unstruck
from office.related import is_prefetched, related
from office.routes import path_to
from office.sorting import Natural
from office.triggers import never_deleted


class Crossing(Printed):
    class Kind(models.TextChoices):
        CROSSING = "crossing", "Crossing"
        JUNCTION = "junction", "Junction"
        DRAWBRIDGE = "drawbridge", "Drawbridge"

    kind = models.CharField(max_length=10, choices=Kind, default=Kind.CROSSING)
    location = models.CharField(max_length=120, help_text="The town or station, and the spot if it has several.")
    list_number = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="Its number on the Commission's list of devices ordered or approved. Not the tower number.",
    )
    railroads = models.ManyToManyField(Railroad, through="Party", related_name="crossings")
    known_from = models.DateField(
        "in the register from",
        null=True,
        blank=True,
        help_text="For a new crossing. Leave it blank for one that is older than the books.",
    )
    plan_approved_by = models.DateField(
        "plan known to be approved by",
        null=True,
        blank=True,
        help_text="Only for a plan approved before the books opened: the date of the paper that shows it.",
    )
    latitude = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(-90), MaxValueValidator(90)],
        help_text="In degrees, for the map. Without it, the map uses the town’s centre if it knows the town.",
    )
    longitude = models.FloatField(
        null=True,
        blank=True,
        validators=[MinValueValidator(-180), MaxValueValidator(180)],
        help_text="West is negative.",
    )
    is_doubtful = models.BooleanField("It may be the same as another crossing (say which in the note)", default=False)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, related_name="+", help_text="Of a duplicate."
    )

    class Meta:
        ordering = [Natural("location").asc(), "list_number", "pk"]
        indexes = [
            models.Index(fields=["location", "list_number", "id"], name="crossings_in_order"),
            models.Index(
                Natural("location"),
                "list_number",
                "id",
                include=["location", "known_from", "struck_by"],  # Or the sort key is worked out for every row passed.
                name="crossings_as_people_count",
            ),
            models.Index(fields=["id"], condition=models.Q(is_doubtful=True), name="doubtful_crossings"),
        ]
        constraints = [models.UniqueConstraint(fields=["list_number"], condition=UNSTRUCK, name="list_number_once")]
        triggers = never_deleted()

    def __str__(self) -> str:
        return self.name_on(day_being_read()) if self.pk else self.location

    def name_on(self, day: date) -> str:
        """Its town and its railroads. For a list of crossings, read them `with_railroad_ids`."""
        return self.name_with(self.railroad_ids, day)

    def name_with(self, railroad_ids: Iterable[int], day: date) -> str:
        """For a caller that already knows its parties."""
        from crossings.roster import Roster, abbreviated  # That module imports this one.

        roads = abbreviated(Roster(day, only_for_names=True).operators(railroad_ids))
        return f"{self.location}, {roads}" if roads else self.location

    def get_absolute_url(self) -> str:
        return path_to("crossing", self.pk)

    @property
    def duplicate_note(self) -> str:
        """To end a line of details."""
        return " · Possible duplicate" if self.is_doubtful else ""

    @property
    def kind_mark(self) -> str:
        return "" if self.kind == self.Kind.CROSSING else f" ({self.kind})"

    @property
    def railroad_ids(self) -> list[int]:
        """The parties as they were named, in their printed order. `Roster` says who operates them on a day."""
        known = vars(self).get("known_railroad_ids")  # See `with_railroad_ids`.
        if known is None:
            return [party.named for party in self._parties()]
        return read_named_railroads(known)

    def _parties(self) -> Iterable["Party"]:
        return self.parties.all() if is_prefetched(self, "parties") else related(self, "parties")

    def facts(self) -> dict[str, str]:
        return {
            "Location": self.location,
            "Kind": self.get_kind_display(),
            "List number": str(self.list_number or ""),
            "Railroads": "; ".join(railroad.name for railroad in dict.fromkeys(self.railroads.all())),
            "In the register from": long_date(self.known_from),
            "Plan known to be approved by": long_date(self.plan_approved_by),
            "Position": "" if self.latitude is None else f"{self.latitude}, {self.longitude}",
            "Possible duplicate": "Yes" if self.is_doubtful else "No",
        } | super().facts()


class Party(Term):
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="parties")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "parties"
        constraints = [
            models.UniqueConstraint(
                fields=["crossing", "railroad"], condition=UNSTRUCK & models.Q(left_on=None), name="party_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.railroad} at {self.crossing}"


def with_railroad_ids(crossings: models.QuerySet) -> models.QuerySet:
    return crossings.annotate(known_railroad_ids=named_railroads("crossings_party", "crossing_id = {owner}"))


@prepared
def crossings_among(ids: Collection[int]) -> models.QuerySet[Crossing]:
    """With their railroads, in no order."""
    return with_railroad_ids(Crossing.objects.filter(pk__in=ids).order_by())


def crossings_with(railroad_ids: list[int], on: date) -> RawSQL:
    """The ids of those to which any of the railroads was party on the day, for an `__in` filter.

    Most of a railroad's pages ask this several times, and the ORM is slow to build it.
    """
    sql = f"""SELECT crossing_id FROM {unstruck("crossings_party")} party WHERE railroad_id = ANY(%s::bigint[])
        AND (joined_on IS NULL OR joined_on <= %s) AND (left_on IS NULL OR left_on > %s)"""
    return RawSQL(sql, [railroad_ids, on, on])
