"""Models for plants."""

from django.db import models

from crossings.models.crossings import Crossing
from crossings.models.provenance import Printed
from office.matching import containing
from office.records import UNSTRUCK, RecordQuerySet
from office.routes import path_to
from office.sorting import Natural
from office.triggers import fixed, never_deleted

UNNUMBERED = 10**9  # Above every tower number. A plant whose number is not known is addressed by this plus its id.


def at_address(address: int) -> models.Q:
    return models.Q(pk=address - UNNUMBERED) if address > UNNUMBERED else models.Q(tower=address)


class Machine(models.TextChoices):
    MECHANICAL = "mechanical", "Mechanical"
    ELECTRICAL = "electrical", "Electrical"
    ELECTRO_MECHANICAL = "electro-mechanical", "Electro-mechanical"
    PNEUMATIC = "pneumatic", "Pneumatic"
    ELECTRO_PNEUMATIC = "electro-pneumatic", "Electro-pneumatic"


def address_in(words: str) -> int:
    """Of words such as "17" or "Tower 17". Otherwise 0, which no plant has."""
    number = words.casefold().removeprefix("tower").strip()
    return int(number) if number.isdecimal() and len(number) < 11 else 0


class PlantQuerySet(RecordQuerySet["Plant"]):
    def called(self, words: str) -> "PlantQuerySet":
        """By a part of its location, or by its number."""
        return self.filter(containing(words, "location") | at_address(address_in(words)))


class Plant(Printed):
    """A tower and its works. What it consists of changes by permit, so each permit carries those figures."""

    tower = models.PositiveIntegerField(null=True, blank=True, help_text="Blank if its number is not known.")
    location = models.CharField(max_length=120)
    crossing = models.ForeignKey(
        Crossing,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The first it protected under a permit.",
    )
    known_from = models.DateField(null=True, blank=True, help_text="For one known only from a railroad's booklet.")
    printed_builder = models.CharField(max_length=120, blank=True, help_text="Where the table misprints who built it.")
    retired_on = models.DateField(null=True, blank=True)
    retired_because = models.TextField(blank=True)
    merged_into = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="absorbed")

    objects = PlantQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["tower", "pk"]
        indexes = [
            models.Index(fields=["tower", "id"], name="plants_in_order"),
            models.Index(models.F("tower").desc(nulls_last=True), name="plants_by_tower_descending"),
            models.Index(Natural("location"), name="plants_as_people_count"),
        ]
        constraints = [models.UniqueConstraint(fields=["tower"], condition=UNSTRUCK, name="tower_once")]
        triggers = [*never_deleted(), fixed("tower")]

    def __str__(self) -> str:
        return f"Tower {self.tower}" if self.tower else "Tower (number not known)"

    @property
    def in_words(self) -> str:
        """For the middle of a sentence."""
        return f"tower {self.tower}" if self.tower else f"the tower at {self.location} (number not known)"

    @property
    def address(self) -> int:
        """What stands for it in the addresses of pages."""
        return self.tower or UNNUMBERED + self.pk

    def get_absolute_url(self) -> str:
        return path_to("plant", self.address)
