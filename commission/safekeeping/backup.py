"""Writing a backup: one ZIP archive of the tables, the documents and the office's own rulebooks.

Tables are in the text form of PostgreSQL's COPY, and the manifest names the migrations that shaped them. pg_dump is
not used, because what it writes for the embedded server cannot be loaded into an older one. Nothing here reads a
model, since `start` backs up a database that is still in an earlier release's shape.
"""

import hashlib
import json
import zipfile
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from pathlib import Path

from django.conf import settings
from django.core.files.storage import default_storage
from django.core.management import CommandError
from django.db import connection, transaction
from django.utils import timezone

from interlocking.wording import counted
from office.derived import TABLES, tables_and_totals
from office.storage import StorageUnreachable, storage_name
from office.whole_files import remove_abandoned_drafts, whole_file

FORMAT = 1
MANIFEST = "manifest.json"
# Sessions, sign-in failures, the broker's messages, imports, previews and prepared files are not worth keeping.
APPS_KEPT = (
    "office",
    "crossings",
    "permits",
    "oversight",
    "correspondence",
    "workload",
    "upkeep",
    "plant_changes",
    "otp_totp",
)


@dataclass
class Manifest:
    format: int
    made_at: str
    migrations: list[list[str]] = field(default_factory=list)
    tables: dict[str, list[str]] = field(default_factory=dict)  # Each one's columns.
    rows: dict[str, int] = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)  # Each member's SHA-256.
    missing: list[str] = field(default_factory=list)  # Documents that were gone or altered when it was made.

    @property
    def contents(self) -> str:
        documents = sum(name.startswith("documents/") for name in self.files)
        return f"{sum(self.rows.values()):,} rows and {counted(documents, 'document')}"


def backed_up_tables() -> list[str]:
    """A restore works the derived tables out again."""
    worked_out_again = {each.table for each in tables_and_totals()} | {each.marks._meta.db_table for each in TABLES}
    return [
        name
        for name in connection.introspection.table_names()
        if name.startswith(tuple(f"{app}_" for app in APPS_KEPT)) and name not in worked_out_again
    ]


def copy_target(table: str, columns: Iterable[str]) -> str:
    quote = connection.ops.quote_name
    return f"{quote(table)} ({', '.join(map(quote, columns))})"


def write_backup(path: Path) -> Manifest:
    """The file appears whole or not at all, private to its owner, and replaces no other."""
    try:
        if path.exists():
            raise FileExistsError(0, "it exists already, and a backup replaces nothing")
        remove_abandoned_drafts(path.parent)
        with whole_file(path) as draft, zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
            manifest = _fill(archive)
    except OSError as error:
        raise CommandError(f"Cannot write the backup {path}: {error.strerror}.") from None
    return manifest


def _fill(archive: zipfile.ZipFile) -> Manifest:
    manifest = Manifest(FORMAT, timezone.now().isoformat(timespec="seconds"))

    def add(name: str, chunks: Iterable[bytes | memoryview]) -> None:
        digest = hashlib.sha256()
        with archive.open(name, "w", force_zip64=True) as member:
            for chunk in chunks:
                digest.update(chunk)
                member.write(chunk)
        manifest.files[name] = digest.hexdigest()

    with transaction.atomic(durable=True), connection.cursor() as cursor:
        # One snapshot for every table. A document is on disk before its row commits, and never changes.
        cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
        cursor.execute("SET LOCAL DateStyle = ISO")
        cursor.execute("SELECT app, name FROM django_migrations WHERE app = ANY(%s) ORDER BY id", [list(APPS_KEPT)])
        manifest.migrations = list(map(list, cursor.fetchall()))
        for table in backed_up_tables():
            columns = [each.name for each in connection.introspection.get_table_description(cursor, table)]
            with cursor.copy(f"COPY {copy_target(table, columns)} TO STDOUT") as copy:
                add(f"tables/{table}", copy)
            manifest.tables[table] = columns
            manifest.rows[table] = cursor.rowcount
        cursor.execute("SELECT DISTINCT sha256 FROM office_document ORDER BY 1")
        hashes = [each for (each,) in cursor.fetchall()]
    for sha256 in hashes:
        if (content := intact_document(sha256)) is None:
            manifest.missing.append(sha256)
        else:
            add(f"documents/{sha256}", [content])
    for rulebook in sorted(settings.DATA.rulebooks.glob("*.toml")):
        add(f"rulebooks/{rulebook.name}", [rulebook.read_bytes()])
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))
    return manifest


def intact_document(sha256: str) -> bytes | None:
    try:
        with default_storage.open(storage_name(sha256)) as file:
            content: bytes = file.read()
    except StorageUnreachable:
        raise
    except OSError:
        return None
    return content if hashlib.sha256(content).hexdigest() == sha256 else None


# The names of release 0.1.0.
kept_tables = backed_up_tables
