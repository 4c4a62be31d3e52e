"""The `commission` command, which is also `manage.py`."""

import argparse
import gc
import io
import os
import sys

from django.core.management import execute_from_command_line, load_command_class
from django.core.management.base import handle_default_options

from commission.folders import PLACES_OF_THE_OFFICE, default_folder
from interlocking.rulebooks import DEFAULT_RULEBOOK, RulebookError, rulebook_ids
from office.stack import with_stack_room


@with_stack_room
def main() -> None:
    # Loading and migrating make a great many lasting objects, which the collector would go over again and again.
    gc.set_threshold(50_000)
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # A terminal that lacks “ must not stop a command.
    is_start = sys.argv[1:2] == ["start"]
    sys.argv[2:] = _choose_folder(sys.argv[2:], is_start=is_start)
    try:
        if is_start:
            _start()
        else:
            execute_from_command_line(sys.argv)
    except RulebookError as error:
        sys.exit(f"A rulebook cannot be read. {error}")
    except KeyboardInterrupt:
        sys.exit(130)  # As a shell reports Ctrl-C.


def _start() -> None:
    """As Django would run the command, but without loading every app, which the launcher does not need."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=False)
    parser.add_argument("--settings")
    parser.add_argument("--pythonpath")
    handle_default_options(parser.parse_known_args(sys.argv[2:])[0])
    load_command_class("commission", "start").run_from_argv(sys.argv)


def _choose_folder(arguments: list[str], *, is_start: bool) -> list[str]:
    """Settings depend on the data folder, so every command's --data and --demo are read before Django starts."""
    parser = argparse.ArgumentParser(add_help=False, allow_abbrev=is_start)
    parser.add_argument("--data")
    parser.add_argument("--demo", action="store_true")
    options, others = parser.parse_known_args(arguments)
    chosen = options.data or os.environ.get("COMMISSION_DATA")
    folder = default_folder(demo=options.demo)
    if options.demo:  # Each rulebook's demo has a folder of its own.
        parser.add_argument("--rulebook", default=DEFAULT_RULEBOOK)
        rulebook = parser.parse_known_args(arguments)[0].rulebook
        if rulebook != DEFAULT_RULEBOOK and rulebook in rulebook_ids():
            folder = folder.with_name(f"demo-{rulebook}")
    os.environ["COMMISSION_DATA"] = chosen or str(folder)
    if options.demo:
        # A demo keeps to its own folder, even in a shell that is set up for the real office.
        for name in (*PLACES_OF_THE_OFFICE, "OIDC_ISSUER"):
            os.environ.pop(name, None)
    return arguments if is_start else others
