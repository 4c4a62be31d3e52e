"""Derived tables of what railroads owe. See `office/derived.py`."""

from django.db import models


class ObligationPeriod(models.Model):
    """What one order asked of one railroad at one crossing, and what had been done there, for a run of days."""

    order_id = models.BigIntegerField()
    crossing_id = models.BigIntegerField()
    railroad_id = models.BigIntegerField()
    since = models.DateField()
    until = models.DateField(help_text="The last day.")
    deadline = models.DateField()
    dated = models.DateField(help_text="The order's day.")
    is_doubtful = models.BooleanField()
    is_worst = models.BooleanField(help_text="Of those bound there, it has the first deadline, and so the worst state.")
    inspected = models.BooleanField(help_text="An inspection has borne out the notice of completion.")
    agreed = models.BooleanField(help_text="A separation of grades is agreed.")
    permitted = models.DateField(null=True)
    separated = models.DateField(null=True)
    noticed = models.DateField(null=True)
    varied_by = models.BigIntegerField(null=True)
    absorbed_on = models.DateField(null=True, help_text="When it became one company with another that is bound there.")

    class Meta:
        indexes = [
            models.Index(fields=["crossing_id"], name="obligations_at_a_crossing"),
            models.Index(fields=["railroad_id"], name="obligations_of_a_railroad"),
            models.Index(fields=["order_id"], name="obligations_under_an_order"),
            models.Index(fields=["dated", "order_id"], name="obligations_in_order"),
            models.Index(
                fields=["railroad_id", "order_id", "until", "since"],
                include=[
                    *("crossing_id", "deadline", "dated", "varied_by", "is_doubtful"),
                    *("inspected", "agreed", "permitted", "separated", "noticed", "absorbed_on"),
                ],
                condition=models.Q(permitted=None) | models.Q(permitted__gt=models.F("deadline")),
                name="not_permitted_in_time",
            ),
        ]

    def __str__(self) -> str:
        return f"Order {self.order_id}, crossing {self.crossing_id}, railroad {self.railroad_id} from {self.since}"


class CountInState(models.Model):
    """How many obligations were in one state for a run of days."""

    notice_counts = models.BooleanField(help_text="It is for an office where a notice of completion meets a deadline.")
    state = models.IntegerField(help_text="Its place in `State`.")
    since = models.DateField()
    until = models.DateField(help_text="The last day.")
    crossings = models.IntegerField()
    doubtful = models.IntegerField(help_text="How many of the crossings are possible duplicates.")
    obligations = models.IntegerField()

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return f"{self.crossings} in state {self.state} from {self.since}"


def _counts_on_a_day(key: str) -> models.Index:
    counts = [key, "state", "crossings", "doubtful", "obligations"]
    return models.Index(fields=["notice_counts", "until", "since"], include=counts, name="%(class)s_on_a_day")


class CountUnderOrder(CountInState):
    order_id = models.BigIntegerField(db_index=True)

    class Meta:
        indexes = [_counts_on_a_day("order_id")]


class CountForRailroad(CountInState):
    railroad_id = models.BigIntegerField(db_index=True)

    class Meta:
        indexes = [_counts_on_a_day("railroad_id")]


class DutyRun(models.Model):
    """A run of months for which one railroad answers for one plant, and whose reports stand alike."""

    plant_id = models.BigIntegerField()
    railroad_id = models.BigIntegerField()
    since = models.IntegerField(help_text="The first month, counted from January of the year 0.")
    until = models.IntegerField(help_text="The month after the last.")
    is_excused = models.BooleanField()
    filing = models.CharField(max_length=7, help_text="Filed, late, unfiled, or filed but unowed.")

    class Meta:
        indexes = [
            models.Index(fields=["plant_id"], include=["since", "until", "filing"], name="duties_on_a_plant"),
            models.Index(
                fields=["until"],
                condition=models.Q(is_excused=True) | models.Q(filing="unowed"),
                name="needless_duties",
            ),
            models.Index(fields=["railroad_id"], name="duties_of_a_railroad"),
            models.Index(fields=["until", "since"], condition=models.Q(filing="unfiled"), name="unfiled_duties"),
        ]

    def __str__(self) -> str:
        return f"Plant {self.plant_id}, railroad {self.railroad_id}: {self.filing} from month {self.since}"


class DutyTotal(models.Model):
    """How many of a railroad's runs are alike."""

    railroad_id = models.BigIntegerField(db_index=True)
    since = models.IntegerField()
    until = models.IntegerField()
    is_excused = models.BooleanField()
    filing = models.CharField(max_length=7)
    plants = models.IntegerField()

    class Meta:
        indexes = [
            models.Index(
                fields=["railroad_id"],
                include=["since", "until", "plants"],
                condition=models.Q(filing="unfiled", is_excused=False),
                name="reports_owing",
            )
        ]

    def __str__(self) -> str:
        return f"Railroad {self.railroad_id}: {self.plants} {self.filing} from month {self.since}"


class StaleDuty(models.Model):
    """A plant whose runs must be worked out again. Triggers write these, whatever code changed the facts."""

    plant_id = models.BigIntegerField()

    def __str__(self) -> str:
        return f"Plant {self.plant_id}"
