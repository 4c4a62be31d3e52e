"""Models for the terms on which railroads share a plant's cost."""

from fractions import Fraction

from django.db import models

from crossings.models.crossings import Crossing
from crossings.models.railroads import Railroad
from office.records import Record
from office.triggers import append_only


class CostTerms(Record):
    """How one kind of cost is shared at a crossing. The latest recorded governs."""

    class Purpose(models.TextChoices):
        BUILDING = "building", "Building"
        UPKEEP = "upkeep", "Operation and upkeep"
        OPERATION = "operation", "Operation"  # Where it is shared apart, which leaves only maintenance in UPKEEP.

    class Basis(models.TextChoices):
        EQUAL = "equal", "Equally"
        LEVERS = "levers", "By levers"
        NEWCOMER = "newcomer", "The newcomer pays"
        CONTRACT = "contract", "By contract"
        ORDER = "order", "As ordered"

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="cost_terms")
    purpose = models.CharField(max_length=10, choices=Purpose)
    basis = models.CharField(max_length=10, choices=Basis)
    authority = models.TextField(help_text="The contract, return or order that these terms come from.")

    class Meta:
        ordering = ["pk"]
        verbose_name_plural = "cost terms"
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.get_purpose_display()}: {self.get_basis_display().lower()}"


class CostPart(Record):
    """One railroad's weight: its levers, or its fraction under a contract. A third stays a third."""

    terms = models.ForeignKey(CostTerms, models.PROTECT, related_name="parts")
    railroad = models.ForeignKey(Railroad, models.PROTECT, related_name="+")
    numerator = models.PositiveBigIntegerField()
    denominator = models.PositiveBigIntegerField()

    class Meta:
        ordering = ["pk"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"{self.railroad}: {self.weight}"

    @property
    def weight(self) -> Fraction:
        return Fraction(self.numerator, self.denominator)
