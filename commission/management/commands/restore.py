import shlex
from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.utils.formats import date_format
from django.utils.timezone import localtime

from commission.folders import INSTALLED
from commission.launch import books
from commission.launch.claims import claim_folder
from commission.launch.commands import FolderCommand
from commission.safekeeping.restore import open_backup, restore
from office.models import Office


class Command(FolderCommand):
    help = "Restore a backup into a data folder, or a DATABASE_URL, that holds no records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        with open_backup(file) as backup, claim_folder(settings.DATA, "a restore"):
            books.reach_database()
            restore(backup)
            books.migrate(lambda step: None, back_up=False)
        manifest, demo = backup[1], " --demo" if Office.objects.filter(is_demo=True).exists() else ""
        self.stdout.write(
            f"Restored {manifest.contents}, as they were on "
            f"{date_format(localtime(datetime.fromisoformat(manifest.made_at)), 'DATETIME_FORMAT')}"
        )
        if manifest.missing:
            self.stdout.write(f"It lacked {len(manifest.missing)} of the documents. Run verify to name them.")
        self.stdout.write(
            f"Open the office with: {'commission start' if INSTALLED else 'scripts/start'}{demo} --data "
            f"{shlex.quote(str(settings.DATA.root))}"
        )
