"""Models for the fees, deposits and bills at a crossing."""

from django.db import models
from django.urls import reverse

from crossings.models.crossings import Crossing
from crossings.models.railroads import Railroad
from office.models import Document
from office.records import Record
from office.triggers import append_only, fixed, never_deleted


class Bill(Record):
    number = models.PositiveIntegerField(unique=True)
    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="bills")
    document = models.ForeignKey(Document, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["number"]
        triggers = append_only()

    def __str__(self) -> str:
        return f"Bill {self.number}"

    def get_absolute_url(self) -> str:
        return reverse("bill", args=[self.crossing_id, self.number])


class AccountEntry(Record):
    """One line of what the proceedings at a crossing have cost, and who has paid. A wrong one is struck, and kept."""

    class Kind(models.TextChoices):
        FEE = "fee", "Engineer’s fee"
        EXPENSE = "expense", "Other expense"
        DEMAND = "demand", "Deposit required"
        DEPOSIT = "deposit", "Deposit received"
        SECURITY = "security", "Security given"
        SHARE = "share", "Share of a bill"
        PAYMENT = "payment", "Payment received"
        REFUND = "refund", "Deposit returned"

    crossing = models.ForeignKey(Crossing, models.PROTECT, related_name="account")
    kind = models.CharField(max_length=10, choices=Kind)
    on = models.DateField()
    railroad = models.ForeignKey(Railroad, models.PROTECT, null=True, blank=True, related_name="+")
    amount = models.DecimalField(max_digits=12, decimal_places=2)
    words = models.CharField(max_length=400, blank=True)
    bill = models.ForeignKey(Bill, models.PROTECT, null=True, blank=True, related_name="entries")
    struck_because = models.TextField(blank=True)

    class Meta:
        ordering = ["on", "pk"]
        verbose_name_plural = "account entries"
        triggers = [*never_deleted(), fixed("crossing", "kind", "on", "railroad", "amount", "words")]

    def __str__(self) -> str:
        of = f", {self.railroad.abbreviation}" if self.railroad else ""
        return f"{self.get_kind_display()}{of}: ${self.amount:,.2f}"
