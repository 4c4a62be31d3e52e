"""Brings the database up to date, and opens the books on the first start."""

from collections.abc import Callable
from typing import Any

import psycopg
from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.management.commands.migrate import Command as MigrateCommand
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

from commission.celery import app
from commission.demo import ohio
from commission.demo.setup import set_up_demo
from commission.launch import buckets
from commission.launch.pooling import pooling_obstacle
from commission.record.loading import BOOKS_OPEN_ON, load_record
from commission.record.reading import RecordError
from commission.safekeeping import encryption
from commission.safekeeping.backup import APPS_KEPT, write_backup
from commission.safekeeping.new_tables import create_tables
from commission.safekeeping.restore import holds_records, reset_ids
from interlocking.rulebooks import DEFAULT_RULEBOOK, get_rulebook, rulebook_ids
from office.derived import refresh_derived_tables, refreshing_at_the_end
from office.locks import lock
from office.models import Adoption, Office
from office.opening import open_office
from oversight.reminders import send_reminders

Progress = Callable[[str], None]


def check_database_connection() -> None:
    try:
        if obstacle := pooling_obstacle():
            raise CommandError(obstacle)
    except psycopg.Error as error:
        raise CommandError(f"Cannot reach the database: {' '.join(str(error).split())}") from None


class MigrateInOneTransaction(MigrateCommand):
    """So an upgrade that is killed leaves the database as the last release had it, and either release can open it."""

    def migration_progress_callback(self, action: str, migration: Any = None, fake: bool = False) -> None:
        if action == "apply_success":
            connection.check_constraints()  # PostgreSQL will not alter a table whose deferred checks are waiting.


def migrate(say: Progress, *, back_up: bool = True) -> None:
    executor = MigrationExecutor(connection)
    loader = executor.loader
    if any(each[0] in APPS_KEPT and each not in loader.disk_migrations for each in loader.applied_migrations):
        raise CommandError("This office was last run by a later release. Use that one, or restore an earlier backup.")
    is_an_upgrade = False
    if executor.migration_plan(loader.graph.leaf_nodes()):
        is_an_upgrade = holds_records()
        if back_up and is_an_upgrade:
            settings.DATA.close_backups()
            path = settings.DATA.backups / f"before-migrating-{timezone.now():%Y%m%d-%H%M%S}.zip"
            say(f"Backing up to {path}")
            write_backup(path)
        say("Migrating the database")
        with transaction.atomic():
            if not loader.applied_migrations:
                create_tables()
            call_command(MigrateInOneTransaction(), verbosity=0, interactive=False, skip_checks=True)
    refresh_derived_tables()
    if is_an_upgrade:
        # PostgreSQL gathers statistics on a new column only once many rows have changed. Until then it plans badly.
        with connection.cursor() as cursor:
            cursor.execute("ANALYZE")
    if settings.CELERY_BROKER_URL.startswith("sqla") and (
        "kombu_message" not in connection.introspection.table_names()
    ):
        # The transport makes its tables on first use. Left to that, the worker and the beat race to.
        with app.connection_for_write() as broker:
            broker.default_channel.queue_declare(app.conf.task_default_queue)


def make_ready(say: Progress, *, demo: bool, empty: bool, rulebook: str | None) -> None:
    """All that comes before the books are opened."""
    check_database_connection()
    buckets.check_buckets()
    buckets.copy_documents_to_the_bucket(say)
    migrate(say)
    check_options(demo=demo, empty=empty, rulebook=rulebook)


def open_books(say: Progress, *, demo: bool, empty: bool, rulebook: str | None) -> None:
    """Open the office, whole or not at all, unless it is open already."""
    with transaction.atomic():
        lock("opening the books")
        if Office.objects.exists():
            return
        reset_ids()  # An opening that was cut short has used some up, and they are in pages' addresses.
        rulebook = rulebook or DEFAULT_RULEBOOK
        has_the_record = rulebook == DEFAULT_RULEBOOK and not empty
        first_day = timezone.localdate() - ohio.HISTORY if demo else None
        open_office(rulebook, calendar_from=BOOKS_OPEN_ON if has_the_record else first_day, demo=demo)
        with refreshing_at_the_end():
            if has_the_record:
                _load_the_record(say)
            if demo:
                say("Making the demo accounts and practice cases")
                set_up_demo()
        if not demo:
            send_reminders()  # So that the worker finds the opening day done, and changes nothing.


def _load_the_record(say: Progress) -> None:
    say("Loading the record of 1902–1903")
    try:
        load_record(settings.RECORD_FOLDER)
    except RecordError as error:
        raise CommandError(f"The record was not loaded.\n{error}") from None


def check_options(*, demo: bool, empty: bool, rulebook: str | None) -> None:
    """What kind of office a folder holds was settled when it opened."""
    office = Office.objects.first()
    folder = settings.DATA.root
    for each in rulebook_ids():
        get_rulebook(each)  # A mistake in one is told now, and not on some page later.
    encryption.recipients()  # And one in these, not in the night.
    if office is None:
        if rulebook and get_rulebook(rulebook).procedure is None:
            raise CommandError(f"{rulebook} has no procedure of its own. Open an office under another, and adopt it.")
        has_a_demo = demo and rulebook == ohio.RULEBOOK
        if rulebook not in (None, DEFAULT_RULEBOOK) and not (empty or has_a_demo):
            what = f"The demos are those of Texas and {ohio.RULEBOOK}" if demo else "The record is that of Texas"
            raise CommandError(f"{what}. Use --empty with --rulebook {rulebook}.")
        return
    for each in (office.rulebook_id, *Adoption.objects.values_list("rulebook_id", flat=True)):
        get_rulebook(each)
    if demo and not office.is_demo:
        raise CommandError(f"{folder} holds a real office, which can never be a demo. Give --data another folder.")
    if office.is_demo and not demo:
        raise CommandError(f"{folder} holds a demo. Add --demo, or give --data another folder for a real office.")
    if rulebook and rulebook != office.rulebook_id:
        raise CommandError(f"The office in {folder} follows {office.rulebook_id}, not {rulebook}.")


# The names of release 0.1.0.
reach_database = check_database_connection
