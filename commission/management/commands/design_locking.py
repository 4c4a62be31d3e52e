"""The `design_locking` management command."""

import io
import sys
from argparse import ArgumentParser
from typing import Any

from django.core.management import BaseCommand

from commission.management.plan_files import read_file
from interlocking.plans.building import build_plan, without_the_locking
from interlocking.plans.tables import PlanError
from interlocking.plans.writing import as_toml
from interlocking.track.design import design_locking

UNREADABLE = 2


class Command(BaseCommand):
    help = "Print a plan as TOML, with its locking and its routes made from its track. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", metavar="FILE", help="TOML or a workbook, with levers, tracks and fittings")

    def handle(self, *args: Any, file: str, **options: Any) -> None:
        try:
            tables = read_file(file)
            design = design_locking(build_plan(without_the_locking(tables)))
        except PlanError as error:
            self.stderr.write("\n  ".join([f"{file}: cannot be read", *map(str, error.problems)]))
            raise SystemExit(UNREADABLE) from None
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # TOML is UTF-8, whatever the terminal.
        self.stdout.write(as_toml(design.plan).decode(), ending="")
        for note in (*tables.notes, *design.notes):
            self.stderr.write(note)
