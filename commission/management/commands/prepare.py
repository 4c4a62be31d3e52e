"""The `prepare` management command."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings

from commission.launch import books
from commission.launch.commands import FolderCommand
from interlocking.rulebooks import rulebook_ids
from office.opening import first_administrator_path


class Command(FolderCommand):
    help = "Do what start does to the database, and run nothing: for web servers and workers that you run yourself."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--empty", action="store_true", help="open a new office without the Texas record")
        parser.add_argument("--rulebook", choices=rulebook_ids(), help="the rules that a new office follows")

    def handle(self, *args: Any, empty: bool, rulebook: str | None, **options: Any) -> None:
        settings.DATA.create()
        books.make_ready(self.stdout.write, demo=False, empty=empty, rulebook=rulebook)
        books.open_books(self.stdout.write, demo=False, empty=empty, rulebook=rulebook)
        path = first_administrator_path()
        self.stdout.write(f"Create the administrator at {settings.SITE_URL}{path}" if path else "The office is ready.")
