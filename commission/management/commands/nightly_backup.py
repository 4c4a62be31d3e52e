"""The `nightly_backup` management command."""

from typing import Any

from django.conf import settings
from django.core.files.storage import storages
from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.safekeeping.nightly import back_up_now


class Command(OfficeCommand):
    help = "Make the nightly backup now, with its trial restore. The office may be running."

    def handle(self, *args: Any, **options: Any) -> None:
        run = back_up_now()
        if run.trouble:
            raise CommandError(run.trouble)
        place = "the bucket" if "://" in settings.BACKUP_URL else storages["backups"].path("")
        self.stdout.write(f"Backed up to {run.name}, and restored it on trial. It is in {place}.")
        if not settings.BACKUP_PUBLIC_KEYS:
            self.stdout.write("It is not encrypted, because BACKUP_PUBLIC_KEYS is not set for this command.")
