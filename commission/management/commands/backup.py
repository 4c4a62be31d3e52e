"""The `backup` management command."""

from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.safekeeping.backup import write_backup


class Command(OfficeCommand):
    help = "Write the database and the documents to one archive. The office may be running."
    needs_migrating_first = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE", help="a file that does not exist yet")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        manifest = write_backup(file)
        self.stdout.write(f"Backed up {manifest.contents} to {file}.")
        if manifest.missing:
            raise CommandError(f"It lacks {len(manifest.missing)} of the documents, missing or altered. Run verify.")
