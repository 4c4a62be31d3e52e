"""Models for apparatus, the work done on it, its test records and its due dates."""

from datetime import date, datetime, timedelta
from decimal import Decimal

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce
from django.urls import reverse

from crossings.models import Plant, Railroad
from office.dates import long_date
from office.records import UNSTRUCK, Record
from office.sorting import Natural, sort_indexes
from office.triggers import append_only, fixed, never_deleted
from upkeep.periodic import schedule
from upkeep.periodic.catalogue import Requirement, kind_label, requirement
from upkeep.periodic.readings import show_reading

SOON = timedelta(days=30)
UNTIL_OR_EVER = Coalesce("until", date.max)
MOST_PRESSING_FIRST = ("-has_failed", "due_on", "piece_id", "test_key")  # PostgreSQL puts an unknown date last.
ORDERS_ITS_DAY = "It puts those of one day in order. If it is not known, the time of recording does."
NOT_DONE_IN_TIME = Q(until=None) | Q(due_on__lt=F("until"))  # True of every row that is overdue on some day.


class Apparatus(Record):
    """One piece of a plant, which some railroad must keep tested."""

    plant = models.ForeignKey(Plant, models.PROTECT, related_name="apparatus")
    name = models.CharField(max_length=80, help_text="As it is marked at the plant, such as 2TR or Switch 5.")
    kind = models.CharField(max_length=50)
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+", verbose_name="maintained by")
    set_seconds = models.DecimalField(
        "set time",
        max_digits=9,
        decimal_places=3,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.001")), MaxValueValidator(100_000)],
    )
    new_on = models.DateField(
        "new on", null=True, blank=True, help_text="Leave it empty for a piece that is older than these records."
    )
    retired_on = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "apparatus"
        indexes = [
            models.Index(Natural("name"), "id", name="apparatus_as_people_count"),
            models.Index(fields=["name"], name="apparatus_by_name"),
            *sort_indexes("apparatus", "kind", "railroad", blank=["retired_on"]),
            models.Index("railroad", Natural("name"), "id", name="own_pieces_as_people_count"),
            *sort_indexes("own_pieces", "kind", blank=["retired_on"], within=["railroad"]),
        ]
        constraints = [models.UniqueConstraint(fields=["plant", "name"], condition=UNSTRUCK, name="one_piece_a_name")]
        triggers = [*never_deleted(), fixed("plant")]

    def __str__(self) -> str:
        return f"{self.name} at {self.plant}, {self.plant.location}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.pk])

    @property
    def kind_in_words(self) -> str:
        return kind_label(self.kind)

    def facts(self) -> dict[str, str]:
        return {
            "Name": self.name,
            "Kind": self.kind_in_words,
            "Maintained by": str(self.railroad),
            "Set time": show_reading(self.set_seconds, "seconds") if self.set_seconds else "",
            "New on": long_date(self.new_on),
            "Retired on": long_date(self.retired_on),
        }


class Alteration(Record):
    """Work on a piece, or an upset of it, that may call for a test."""

    class Kind(models.TextChoices):
        REPAIRED = schedule.REPAIRED, "Repaired"
        CHANGED = schedule.CHANGED, "Changed or disarranged"
        REPLACED = schedule.REPLACED, "Replaced"

    piece = models.ForeignKey(Apparatus, models.PROTECT, related_name="alterations")
    kind = models.CharField(max_length=10, choices=Kind)
    on = models.DateField()
    text = models.TextField()
    by_name = models.CharField(max_length=300)
    step = models.ForeignKey("upkeep.DefectStep", models.PROTECT, null=True, related_name="+")
    recorded_at = models.DateTimeField(auto_now_add=True)
    made_at = models.DateTimeField(null=True, blank=True, help_text=ORDERS_ITS_DAY)

    class Meta:
        ordering = ["on", "pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.piece}: {self.get_kind_display().lower()} on {long_date(self.on)}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id])

    @property
    def moment(self) -> datetime:
        return self.made_at or self.recorded_at


class TestRecord(Record):
    """One test of one piece, as it was signed. It never changes."""

    __test__ = False  # For pytest, which would take it for a class of tests.

    class Left(models.TextChoices):
        IN_ORDER = "in-order", "In service, in order"
        AWAITING_REPAIR = "awaiting-repair", "In service, awaiting repair"
        OUT_OF_SERVICE = "out-of-service", "Out of service"

    piece = models.ForeignKey(Apparatus, models.PROTECT, related_name="records")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+", db_index=False)
    test_key = models.CharField(max_length=50)
    tested_on = models.DateField()
    passed = models.BooleanField()
    reading = models.DecimalField(max_digits=17, decimal_places=3, null=True, blank=True)
    least = models.DecimalField(max_digits=17, decimal_places=5, null=True, blank=True, help_text="That would pass.")
    work = models.TextField("repairs, replacements and adjustments", blank=True)
    left = models.CharField("condition in which it was left", max_length=20, choices=Left)
    signed_by = models.CharField(max_length=150, help_text="Who made the test, or the test equipment’s number.")
    is_own_signature = models.BooleanField(help_text="The signer entered it. Otherwise it came by paper or program.")
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    recorded_at = models.DateTimeField(auto_now_add=True)
    made_at = models.DateTimeField(null=True, blank=True, help_text=ORDERS_ITS_DAY)

    class Meta:
        ordering = ["tested_on", "pk"]
        indexes = [
            models.Index(fields=["tested_on", "id"], name="test_records_in_order"),
            models.Index(fields=["tested_on", "id"], condition=Q(passed=False), name="failures_in_order"),
            models.Index(fields=["railroad", "tested_on", "id"], name="records_of_a_railroad"),
            *sort_indexes("records", "test_key", "passed", "left", "signed_by"),
            *sort_indexes("own_records", "piece", "test_key", "passed", "left", "signed_by", within=["railroad"]),
        ]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.requirement} of {self.piece}, on {long_date(self.tested_on)}"

    def get_absolute_url(self) -> str:
        return f"{reverse('piece', args=[self.piece_id])}#test-{self.pk}"

    @property
    def moment(self) -> datetime:
        return self.made_at or self.recorded_at

    @property
    def position(self) -> tuple[date, datetime, int]:
        """The key that sorts records in the order in which the tests were made."""
        return self.tested_on, self.moment, self.pk

    @property
    def requirement(self) -> Requirement:
        return requirement(self.test_key)

    @property
    def result(self) -> str:
        return schedule.PASSED if self.passed else schedule.FAILED

    @property
    def must_be_out(self) -> bool:
        return not self.passed and schedule.must_be_out(self.requirement.test, self.reading)

    @property
    def outcome(self) -> tuple[str, str]:
        return ("Passed", "clear") if self.passed else ("Failed", "stop")

    @property
    def reading_in_words(self) -> str:
        return "" if self.reading is None else show_reading(self.reading, self.requirement.test.unit)

    @property
    def limit_in_words(self) -> str:
        return "" if self.least is None else f"at least {show_reading(self.least, self.requirement.test.unit)}"


def _index_of_the_past(name: str, *fields: str, condition: Q | None = None) -> models.Index:
    keys = [F(each[1:]).desc() if each.startswith("-") else F(each) for each in (*fields, "since")]
    return models.Index(*keys, UNTIL_OR_EVER, include=["id", "plant", "until"], condition=condition, name=name)


def _index_for_sorting_the_past(field: str) -> models.Index:
    """With the end of each row next, PostgreSQL can skip those that had ended by the day."""
    also = [name for name in ("test_key", "plant", "until") if name != field]
    return models.Index(field, UNTIL_OR_EVER, "id", "since", "railroad", include=also, name=f"past_by_{field}")


class DueTest(models.Model):
    """How one test of one piece stood for a run of days. It is derived: see `upkeep/periodic/due.py`."""

    piece = models.ForeignKey(Apparatus, models.PROTECT, related_name="+")
    plant = models.ForeignKey(Plant, models.PROTECT, related_name="+")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    test_key = models.CharField(max_length=50)
    since = models.DateField()
    until = models.DateField(null=True, help_text="The first day on which it no longer stood so.")
    due_on = models.DateField(null=True, help_text="Not known while no test is on record.")
    last_passed_on = models.DateField(null=True)
    is_a_retest = models.BooleanField()
    is_low = models.BooleanField()
    has_failed = models.BooleanField()
    must_be_out = models.BooleanField()

    class Meta:
        indexes = [
            models.Index(
                fields=["railroad", "due_on"],
                include=["plant", "test_key"],
                condition=Q(until=None),
                name="now_due_by_railroad",
            ),
            models.Index(fields=["due_on"], include=["plant", "test_key"], condition=Q(until=None), name="now_due"),
            # These two hold all that is needed to page today's list, in its usual order.
            models.Index(
                fields=MOST_PRESSING_FIRST, include=["id", "plant"], condition=Q(until=None), name="now_in_order"
            ),
            models.Index(
                fields=["railroad", *MOST_PRESSING_FIRST],
                include=["id", "plant"],
                condition=Q(until=None),
                name="now_in_order_by_railroad",
            ),
            *sort_indexes("now", "test_key", blank=["due_on", "last_passed_on"], condition=Q(until=None)),
            *sort_indexes(
                "own_now", "test_key", blank=["due_on", "last_passed_on"], within=["railroad"], condition=Q(until=None)
            ),
            # And these the list of a past day. See `upkeep/periodic/past.py`.
            _index_of_the_past("past_in_order", *MOST_PRESSING_FIRST),
            _index_of_the_past("past_in_order_by_railroad", "railroad", *MOST_PRESSING_FIRST),
            _index_of_the_past("past_overdue", *MOST_PRESSING_FIRST, "railroad", condition=NOT_DONE_IN_TIME),
            _index_of_the_past(
                "past_overdue_by_railroad", "railroad", *MOST_PRESSING_FIRST, condition=NOT_DONE_IN_TIME
            ),
            *map(_index_for_sorting_the_past, ("test_key", "last_passed_on", "due_on")),
        ]

    def __str__(self) -> str:
        return f"{self.requirement} of {self.piece}"

    def get_absolute_url(self) -> str:
        return reverse("piece", args=[self.piece_id])

    @property
    def requirement(self) -> Requirement:
        return requirement(self.test_key)

    @property
    def why(self) -> str:
        if self.is_a_retest:
            return "It is new, or has been worked on"
        if self.is_low:
            return f"Every {self.requirement.test.months_once_low} months, after a low reading"
        months = self.requirement.test.months
        return "Every month" if months == 1 else f"Every {months} months"

    def state_on(self, day: date) -> str:
        """Of its date alone."""
        if self.due_on is None:
            return "unknown"
        if self.due_on < day:
            return "overdue"
        return "due" if self.due_on - day <= SOON else "in-date"

    def marks_on(self, day: date) -> list[tuple[str, str]]:
        """In a few words each, with their tones."""
        by_state = {
            "unknown": ("No pass on record", "plain"),
            "overdue": ("Overdue", "stop"),
            "due": ("Retest due" if self.is_a_retest else "Due soon", "caution"),
            "in-date": ("In date", "clear"),
        }
        state = self.state_on(day)
        if not self.has_failed:
            return [by_state[state]]
        failure = ("Must be out of service" if self.must_be_out else "Failed", "stop")
        return [failure, by_state[state]] if state in ("overdue", "due") else [failure]
