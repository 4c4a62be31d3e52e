"""Abstract models that record where a fact came from, and how it was printed."""

from django.db import models

from office.records import Record


class Sourced(Record):
    """A record that says where it came from, and what its editors make of it."""

    source = models.CharField(max_length=300, blank=True, help_text="The paper or publication it was entered from.")
    note = models.TextField("editorial note", blank=True, help_text="Shown to the public, marked as editorial.")

    class Meta:
        abstract = True

    def facts(self) -> dict[str, str]:
        return {"Source": self.source, "Note": self.note}


class Printed(Sourced):
    """A record that keeps its printed form beside the normal one."""

    printed_location = models.CharField("location as printed", max_length=120, blank=True)
    printed_railroads = models.CharField("railroads as printed", max_length=200, blank=True)

    class Meta:
        abstract = True

    def facts(self) -> dict[str, str]:
        printed = {
            "Location as printed": self.printed_location,
            "Railroads as printed": self.printed_railroads,
        }
        return printed | super().facts()
