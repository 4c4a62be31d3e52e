"""Restoring a backup, whole or not at all, into a database that holds no records."""

import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader

from commission.safekeeping.backup import FORMAT, MANIFEST, Manifest, backed_up_tables, copy_target, intact_document
from commission.safekeeping.new_tables import create_tables
from office.locks import lock
from office.storage import storage_name

MEMBER = re.compile(r"tables/\w+|documents/[0-9a-f]{64}|rulebooks/[^/\\]+\.toml")
# What an office holds that was opened with --empty and never used.
ROWS_OF_AN_EMPTY_OFFICE = {"office_office": 1, "office_docketentry": 1, "oversight_reminderday": float("inf")}
Backup = tuple[zipfile.ZipFile, Manifest]


@contextmanager
def open_backup(path: Path) -> Iterator[Backup]:
    """Reads every byte and checks it against the manifest, before anything is written."""
    try:
        archive = zipfile.ZipFile(path)
    except (FileNotFoundError, PermissionError, IsADirectoryError) as error:
        raise CommandError(f"Cannot read {path}: {error.strerror}.") from None
    except (OSError, zipfile.BadZipFile, ValueError, NotImplementedError):
        raise CommandError(f"{path} is not a backup, or is damaged or cut short. Nothing was restored.") from None
    with archive:
        try:
            manifest = _checked(archive)
        except (
            OSError,
            EOFError,
            zipfile.BadZipFile,
            zlib.error,
            LookupError,
            ValueError,
            TypeError,
            RuntimeError,
        ) as error:
            raise CommandError(f"{path} is damaged ({error}). Nothing was restored.") from None
        yield archive, manifest


def _checked(archive: zipfile.ZipFile) -> Manifest:
    stated = json.loads(archive.read(MANIFEST))
    known = MigrationLoader(None).graph.nodes
    if stated["format"] > FORMAT or any(tuple(each) not in known for each in stated["migrations"]):
        raise CommandError("This backup was made by a later release. Restore it with that one.")
    manifest = Manifest(**stated)
    if unlisted := {f"tables/{table}" for table in manifest.tables} - set(manifest.files):
        raise ValueError(f"{min(unlisted)} is missing")
    for name, sha256 in manifest.files.items():
        with archive.open(name) as member:
            if not MEMBER.fullmatch(name) or hashlib.file_digest(member, "sha256").hexdigest() != sha256:  # type: ignore[arg-type]
                raise ValueError(f"{name} is not as it was written")
    return manifest


def holds_records() -> bool:
    with connection.cursor() as cursor:
        for table in backed_up_tables():
            cursor.execute(f"SELECT count(*) FROM (SELECT FROM {connection.ops.quote_name(table)} LIMIT 2) few")
            if cursor.fetchone()[0] > ROWS_OF_AN_EMPTY_OFFICE.get(table, 0):
                return True
    return False


def restore(backup: Backup) -> None:
    """Leaves the database in the shape of the release that made the backup. The caller migrates it from there."""
    archive, manifest = backup
    with transaction.atomic(), connection.cursor() as cursor:
        lock("opening the books")
        if holds_records():
            raise CommandError("This office holds records, and a restore overwrites none. Give --data a new folder.")
        for table in connection.introspection.django_table_names(only_existing=True, include_views=False):
            cursor.execute(f"DROP TABLE {connection.ops.quote_name(table)} CASCADE")
        cursor.execute("DROP TABLE IF EXISTS django_migrations")
        create_tables(list(dict(manifest.migrations).items()))
        cursor.execute("SET CONSTRAINTS ALL DEFERRED")
        for table, columns in manifest.tables.items():
            with (
                archive.open(f"tables/{table}") as member,
                cursor.copy(f"COPY {copy_target(table, columns)} FROM STDIN") as copy,
            ):
                while chunk := member.read(1 << 20):
                    copy.write(chunk)
        reset_ids()
        cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")
        _write_files(archive, manifest)
        cursor.execute("ANALYZE")


def reset_ids() -> None:
    """Each table's next id follows its highest, or is 1."""
    with connection.cursor() as cursor:
        for table in backed_up_tables():
            for sequence in connection.introspection.get_sequences(cursor, table):
                column, name = map(connection.ops.quote_name, (sequence["column"], table))
                cursor.execute(
                    f"SELECT setval(%s, coalesce(max({column}), 1), count(*) > 0) FROM {name}", [sequence["name"]]
                )


def _write_files(archive: zipfile.ZipFile, manifest: Manifest) -> None:
    try:
        for member in manifest.files:
            folder, _, name = member.partition("/")
            if folder == "documents" and intact_document(name) is None:
                default_storage.delete(storage_name(name))
                default_storage.save(storage_name(name), ContentFile(archive.read(member)))
            elif folder == "rulebooks":
                settings.DATA.rulebooks.mkdir(mode=0o700, exist_ok=True)
                (settings.DATA.rulebooks / name).write_bytes(archive.read(member))
    except OSError as error:
        raise CommandError(f"Cannot write into {settings.DATA.root}: {error.strerror}. Nothing was restored.") from None
