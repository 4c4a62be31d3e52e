"""The `verify` management command."""

from typing import Any

from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.safekeeping.verify import faults
from interlocking.wording import counted
from office.models import Document


class Command(OfficeCommand):
    help = "Check every document against its hash, and the record against itself."

    def handle(self, *args: Any, **options: Any) -> None:
        found = 0
        for found, fault in enumerate(faults(), 1):  # noqa: B007
            self.stdout.write(fault)
        if found:
            raise CommandError(f"{counted(found, 'fault')} found.")
        self.stdout.write(f"The record and its {counted(Document.objects.count(), 'document')} are sound.")
