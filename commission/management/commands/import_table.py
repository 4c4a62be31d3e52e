"""The `import_table` management command."""

import json
import re
from argparse import ArgumentParser, ArgumentTypeError
from pathlib import Path
from typing import Any

from django.core.management import CommandError
from django.db import transaction

from commission.importing.jobs import record_import
from commission.importing.kinds import KINDS
from commission.importing.running import Outcome, Pass, row_json
from commission.importing.table import LARGEST_FILE, Row
from commission.launch.commands import OfficeCommand
from office.documents import plain_name
from office.journal import change_set
from office.locks import lock_register
from office.models import Role, User
from office.models.people import COMMAND_LINE

SHORT_NAMES = {"orders": "order-lines", "traffic": "traffic-returns", "reports": "monthly-reports"}


class Command(OfficeCommand):
    help = "Import a table: all of it, or with any error none of it."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("kind", type=_kind, choices=KINDS, metavar="KIND", help=", ".join(KINDS))
        parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, XLSX, XLS or ODS")
        parser.add_argument("--dry-run", action="store_true", help="only say what it would do")
        parser.add_argument("--json", action="store_true", help="print every row as understood, and every error")
        parser.add_argument(
            "--choose",
            action="append",
            default=[],
            type=_choice,
            metavar="ROW=CROSSING",
            help="answer a doubtful row with a crossing's id, or with 'none'; give it once for each such row",
        )
        parser.add_argument("--as", dest="clerk", metavar="EMAIL", help="the clerk to name in the docket")

    def handle(self, *args: Any, kind: str, file: Path, dry_run: bool, **options: Any) -> None:
        try:
            with file.open("rb") as opened:
                content = opened.read(LARGEST_FILE + 1)
        except OSError as error:
            outcome = Outcome(refusal=f"{file}: {error.strerror}.")
        else:
            with change_set():
                lock_register()  # Before the file is read against the register.
                actor = _clerk(options["clerk"])
                name = plain_name(file.name)
                run = Pass(actor, kind, name, content, dict(options["choose"]))
                run.understand()
                run.refuse_unasked_choices()
                outcome = run.enter(dry_run=dry_run)
                counts = outcome.counts
                if dry_run or not outcome.is_sound or not (counts["new"] or counts["changed"]):
                    transaction.set_rollback(True)
                else:
                    record_import(actor, run.kind.title, name, outcome)
        if options["json"]:
            rows = [row_json(row) | _choices_json(row) for row in outcome.rows]
            self.stdout.write(json.dumps({"rows": rows, "errors": list(outcome.errors), "notes": outcome.notes}))
        else:
            self._tell(outcome, dry_run)
        if not outcome.is_sound:
            raise SystemExit(1)

    def _tell(self, outcome: Outcome, dry_run: bool) -> None:
        lines = [*outcome.notes, *(f"Row {row.number}: {change}" for row in outcome.rows for change in row.changes)]
        for error in outcome.errors:
            place = ", ".join(filter(None, [error["row"] and f"Row {error['row']}", error["column"]]))
            lines.append(f"{place}: {error['message']}" if place else error["message"])
        for row in (each for each in outcome.rows if each.errors):
            lines += [f"  --choose {row.number}={pk or 'none'}  {label}" for pk, label in row.choices]
        counts = ", ".join(
            f"{count:,} {'with errors' if status == 'error' else status}" for status, count in outcome.counts.items()
        )
        lines.append(f"{counts}. {'Nothing was entered' if dry_run or not outcome.is_sound else 'Done'}.")
        self.stdout.write("\n".join(lines))


def _choices_json(row: Row) -> dict[str, Any]:
    choices = [{"crossing": pk or None, "label": label} for pk, label in row.choices]
    return {"choices": choices} if choices else {}


def _choice(text: str) -> tuple[str, int]:
    """As the preview keeps it: the row's number, and a crossing's id or else 0."""
    found = re.fullmatch(r"([0-9]{1,9})=([0-9]{1,12}|none|new)", text.strip().lower())
    if found is None:
        raise ArgumentTypeError(f"“{text}” is not a row and its answer, such as 12=345 or 12=none")
    return str(int(found[1])), int(found[2]) if found[2].isdecimal() else 0


def _kind(text: str) -> str:
    name = text.lower().replace("_", "-").replace(" ", "-")
    return SHORT_NAMES.get(name, name)


def _clerk(email: str | None) -> User:
    if email:
        if clerk := User.objects.filter(email__iexact=email, role=Role.CLERK, is_active=True).first():
            return clerk
        raise CommandError(f"No active clerk has the address {email}.")
    inactive = {"name": "The command line", "is_active": False, "password": "!"}
    operator, _ = User.objects.get_or_create(email=COMMAND_LINE, defaults={**inactive, "role": Role.CLERK})
    operator.is_active = True
    operator.role = Role.CLERK  # For this command alone. It is never saved so.
    return operator
