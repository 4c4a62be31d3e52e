"""The `restore` management command."""

import shlex
from argparse import ArgumentParser
from datetime import datetime
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.utils.formats import date_format
from django.utils.timezone import localtime

from commission.folders import INSTALLED
from commission.launch import books, buckets
from commission.launch.claims import claim_folder
from commission.launch.commands import FolderCommand
from commission.safekeeping.encryption import decrypted
from commission.safekeeping.restore import open_backup, restore
from interlocking.wording import counted
from office.models import Office, User


class Command(FolderCommand):
    help = "Restore a backup into a data folder, or a DATABASE_URL, that holds no records."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE")
        parser.add_argument("--key", type=Path, metavar="FILE", help="the private key of an encrypted backup")

    def handle(self, *args: Any, file: Path, key: Path | None = None, **options: Any) -> None:
        with decrypted(file, key) as plain, open_backup(plain) as backup, claim_folder(settings.DATA, "a restore"):
            books.check_database_connection()
            buckets.check_buckets()
            restore(backup)
            books.migrate(lambda step: None, back_up=False)
        manifest = backup[1]
        demo = " --demo" if Office.objects.filter(is_demo=True).exists() else ""
        self.stdout.write(
            f"Restored {manifest.contents}, as they were on "
            f"{date_format(localtime(datetime.fromisoformat(manifest.made_at)), 'DATETIME_FORMAT')}"
        )
        if manifest.missing:
            self.stdout.write(f"It lacked {len(manifest.missing)} of the documents. Run verify to name them.")
        invited = User.objects.filter(is_active=True, password__startswith=UNUSABLE_PASSWORD_PREFIX).count()
        if invited and not demo:
            self.stdout.write(
                f"{counted(invited, 'account')} had no password yet. Links that were mailed before the backup work "
                "only if SECRET_KEY is set as it was then. Otherwise send each a new one, under People."
            )
        self.stdout.write(
            f"Open the office with: {'commission start' if INSTALLED else 'scripts/start'}{demo} --data "
            f"{shlex.quote(str(settings.DATA.root))}"
        )
