"""Base classes for management commands that work on a data folder."""

import signal
from types import FrameType
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from commission.launch.books import check_database_connection
from commission.launch.buckets import check_buckets
from office.models import Office
from office.storage import StorageUnreachable


def _stop(number: int, frame: FrameType | None) -> None:
    raise SystemExit(128 + number)  # As a shell reports the signal.


class FolderCommand(BaseCommand):
    """A command on a data folder."""

    requires_system_checks = []

    def create_parser(self, prog_name: str, subcommand: str, **options: Any) -> CommandParser:
        parser = super().create_parser(prog_name, subcommand, **options)
        # For the help alone: commission.cli has read these, because the settings depend on them.
        parser.add_argument("--data", metavar="DIR", help="the office's data folder (default: COMMISSION_DATA)")
        parser.add_argument("--demo", action="store_true", help="the demo office")
        return parser

    def run_from_argv(self, argv: list[str]) -> None:
        """A command that is told to stop first clears up, as by removing half a backup or a decrypted copy."""
        for number in (signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) == signal.SIG_DFL:  # Under nohup, a hang-up is ignored.
                signal.signal(number, _stop)
        super().run_from_argv(argv)


class OfficeCommand(FolderCommand):
    """A command on an office that has been opened. It makes no database where it finds none."""

    needs_migrating_first = True

    def execute(self, *args: Any, **options: Any) -> Any:
        absent = CommandError(f"There is no office in {settings.DATA.root}. Start one, or give --data or --demo.")
        if settings.DATABASES["default"]["ENGINE"] == "commission.embedded" and not settings.DATA.database.exists():
            raise absent
        check_database_connection()
        executor = MigrationExecutor(connection)
        if not executor.loader.applied_migrations:
            raise absent
        if self.needs_migrating_first and executor.migration_plan(executor.loader.graph.leaf_nodes()):
            raise CommandError("This office was last run by an earlier release. Start it once, to bring it up to date.")
        if not Office.objects.exists():
            raise absent
        check_buckets()
        try:
            return super().execute(*args, **options)
        except StorageUnreachable as error:
            raise CommandError(f"Stopped, because {error.strerror}") from None
