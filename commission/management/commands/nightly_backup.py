"""The `nightly_backup` management command."""

from typing import Any

from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.safekeeping.nightly import back_up_now


class Command(OfficeCommand):
    help = "Make the nightly backup now, with its trial restore. The office may be running."

    def handle(self, *args: Any, **options: Any) -> None:
        run = back_up_now()
        if run.trouble:
            raise CommandError(run.trouble)
        self.stdout.write(f"Backed up to {run.name}, and restored it on trial.")
