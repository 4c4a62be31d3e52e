"""Models for railroads."""

from copy import copy
from datetime import date

from django.conf import settings
from django.contrib.postgres.fields import ArrayField
from django.core.validators import RegexValidator
from django.db import models

from crossings.models.provenance import Sourced
from office.addresses import address_lines
from office.current import day_being_read
from office.dates import long_date
from office.records import UNSTRUCK
from office.routes import path_to
from office.sorting import Natural
from office.triggers import never_deleted


class Railroad(Sourced):
    name = models.CharField(max_length=120)
    code = models.CharField(
        max_length=12,
        validators=[RegexValidator(r"\A[A-Z0-9]+\Z", "Use capital letters and figures only, such as GHSA.")],
        help_text="Its initials in capitals, such as GHSA.",
    )
    abbreviation = models.CharField(max_length=40, help_text="As tables should print it, such as G. H. & S. A.")
    aliases = ArrayField(models.CharField(max_length=120), default=list, blank=True)
    postal_address = models.TextField(
        max_length=300, blank=True, db_default="", help_text="For letters, while none of its people has an account."
    )
    successor = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="predecessors",
        help_text="The company that took this one over, and signs for it from then on.",
    )
    succeeded_on = models.DateField("taken over on", null=True, blank=True)
    officials = models.ManyToManyField(settings.AUTH_USER_MODEL, related_name="railroads", blank=True)
    former_names = models.JSONField(
        default=list, blank=True, editable=False, help_text="Each name and abbreviation, with the day it gave way."
    )
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, editable=False, related_name="+", help_text="Of a duplicate."
    )

    class Meta:
        ordering = [Natural("name").asc()]
        constraints = [
            models.CheckConstraint(
                condition=models.Q(successor=None, succeeded_on=None)
                | models.Q(successor__isnull=False, succeeded_on__isnull=False),
                name="succession_is_dated",
                violation_error_message="Give both the successor and the date it took over, or neither.",
            ),
            models.UniqueConstraint(fields=["code"], condition=UNSTRUCK, name="code_once"),
        ]
        triggers = never_deleted()

    def __str__(self) -> str:
        return self.as_then.name

    def get_absolute_url(self) -> str:
        return path_to("railroad", self.code)

    @property
    def spellings(self) -> list[str]:
        former = [each[form] for each in self.former_names for form in ("name", "abbreviation")]
        return [self.code, self.name, self.abbreviation, *self.aliases, *former]

    @property
    def renamings(self) -> list[tuple[date, str]]:
        """Each day on which it was renamed, with the name that it had before."""
        return [(date.fromisoformat(each["until"]), each["name"]) for each in self.former_names]

    def as_named_on(self, on: date) -> "Railroad":
        """For showing. It is a copy if the name was then another, and must not be saved."""
        for former in self.former_names:
            if on < date.fromisoformat(former["until"]):
                then = copy(self)
                then.name = former["name"]
                then.abbreviation = former["abbreviation"]
                return then
        return self

    @property
    def as_then(self) -> "Railroad":
        """Under the name that it had on the day which the page shows."""
        return self.as_named_on(day_being_read()) if self.former_names else self

    def facts(self) -> dict[str, str]:
        return {
            "Name": self.name,
            "Code": self.code,
            "Abbreviation": self.abbreviation,
            "Aliases": "; ".join(self.aliases),
            "Postal address": ", ".join(address_lines(self.postal_address)),
            "Successor": str(self.successor or ""),
            "Taken over on": long_date(self.succeeded_on),
        } | super().facts()
