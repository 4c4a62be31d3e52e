"""Models for the office's settings and the rulebooks that it has adopted."""

from datetime import date, datetime, timedelta

from django.contrib.postgres.fields import ArrayField
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone

from interlocking.rulebooks import Procedure, Rulebook, get_rulebook
from office.addresses import address_lines
from office.dates import long_month
from office.records import UNSTRUCK, Record
from office.request_cache import cached_for_request
from office.triggers import fixed, never_deleted


class Office(models.Model):
    """The one commission that this installation serves."""

    name = models.CharField("name of the commission", max_length=120)
    seat = models.CharField("where it sits", max_length=80, help_text="Printed on permits.")
    postal_address = models.TextField(
        max_length=300, blank=True, db_default="", help_text="It stands at the foot of every page, and on letters."
    )
    telephone = models.CharField(max_length=40, blank=True, db_default="")
    contact_email = models.EmailField("email address for the public", blank=True, db_default="")
    commissioners = ArrayField(models.CharField(max_length=150), default=list, blank=True)
    rulebook_id = models.CharField(max_length=30)
    is_demo = models.BooleanField()
    books_opened_on = models.DateField()
    days_behind = models.PositiveIntegerField(help_text="How far the office calendar runs behind the real one.")
    report_due_day = models.PositiveSmallIntegerField(
        "day of the month on which reports are due",
        default=10,
        validators=[MinValueValidator(1), MaxValueValidator(28)],
        help_text="For the month before. Reports already filed keep the day that applied to them.",
    )
    reports_owed_from = models.DateField(null=True, blank=True, help_text="If not from the month the books opened.")
    requires_codes = models.BooleanField("Require everyone to sign in with an authenticator as well", default=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_office")]
        triggers = [*never_deleted(), fixed("is_demo", "books_opened_on")]

    def __str__(self) -> str:
        return self.name

    @property
    def today(self) -> date:
        return cached_for_request(timezone.localdate) - timedelta(days=self.days_behind)

    @property
    def now(self) -> datetime:
        """The office's day, at the time on the wall."""
        return datetime.combine(self.today, timezone.localtime().time())

    @property
    def address_lines(self) -> list[str]:
        """Until an address is given, only its seat is known."""
        return address_lines(self.postal_address) or [self.seat]

    @property
    def first_month_owed(self) -> date:
        return (self.reports_owed_from or self.books_opened_on).replace(day=1)

    @property
    def rulebook(self) -> Rulebook:
        return get_rulebook(self.rulebook_id)

    @property
    def policies(self) -> Procedure:
        return self.rulebook.policies

    def facts(self) -> dict[str, str]:
        return {
            "Name": self.name,
            "Seat": self.seat,
            "Postal address": ", ".join(address_lines(self.postal_address)),
            "Telephone": self.telephone,
            "Email address for the public": self.contact_email,
            "Reports due on day": str(self.report_due_day),
            "Reports owed from": long_month(self.first_month_owed),
            "Commissioners": "; ".join(self.commissioners),
            "Authenticators": "Required" if self.requires_codes else "Optional",
        }


class Adoption(Record):
    """A further rulebook that the office follows from a date."""

    rulebook_id = models.CharField(max_length=30)
    effective_on = models.DateField("in effect from")

    class Meta:
        ordering = ["effective_on", "pk"]
        constraints = [models.UniqueConstraint(fields=["rulebook_id"], condition=UNSTRUCK, name="adopted_once")]
        triggers = [*never_deleted(), fixed("rulebook_id")]

    def __str__(self) -> str:
        return str(self.rulebook)

    @property
    def rulebook(self) -> Rulebook:
        return get_rulebook(self.rulebook_id)
