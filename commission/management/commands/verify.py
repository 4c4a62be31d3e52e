"""The `verify` management command."""

from typing import Any

from django.core.management import CommandError, CommandParser

from commission.launch.commands import OfficeCommand
from commission.safekeeping.derived import work_out_derived_tables
from commission.safekeeping.verify import faults
from interlocking.wording import counted
from mistakes.mending import mend_struck_links
from office.models import Document


class Command(OfficeCommand):
    help = "Check every document against its hash, and the record against itself."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument(
            "--recompute",
            action="store_true",
            help="first mend links to struck records, and work out the derived tables",
        )
        super().add_arguments(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["recompute"]:
            mend_struck_links()
            work_out_derived_tables()
        found = 0
        for found, fault in enumerate(faults(), 1):  # noqa: B007
            self.stdout.write(fault)
        if found:
            raise CommandError(f"{counted(found, 'fault')} found.")
        self.stdout.write(f"The record and its {counted(Document.objects.count(), 'document')} are sound.")
