"""The `start` management command."""

import os
import signal
import time
from argparse import ArgumentParser
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException
from types import FrameType
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from commission.embedded.server import Server
from commission.launch.aside import django_aside
from commission.launch.claims import HOST, check_port, claim_folder
from commission.launch.services import Service, adopt_orphans, collect_orphans, office_services, stop_all
from interlocking.rulebooks import add_folder, rulebook_ids

STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
SECONDS_TO_ANSWER = 90


class Command(BaseCommand):
    help = "Run the whole office on this machine: database, web server, worker and beat."
    requires_system_checks = []  # The children load the pages; loading them here too would only slow the start.
    stopping = False

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000, help="the port on 127.0.0.1 (default 8000)")
        parser.add_argument("--data", metavar="DIR", help="the data folder (default: COMMISSION_DATA)")
        contents = parser.add_mutually_exclusive_group()
        contents.add_argument("--demo", action="store_true", help="a practice office with one-click sign-in")
        contents.add_argument("--empty", action="store_true", help="open a new office without the Texas record")
        add_folder(settings.DATA.rulebooks)
        parser.add_argument("--rulebook", choices=rulebook_ids(), help="the rules that a new office follows")

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        address = f"http://{HOST}:{port}"
        if "SITE_URL" not in os.environ:
            settings.SITE_URL = address
        self.embedded = settings.DATABASES["default"]["ENGINE"] == "commission.embedded"
        self.database = Server(settings.DATA, before_release=lambda: None)
        self.environment = {
            **os.environ,
            "COMMISSION_DATA": str(settings.DATA.root),
            "SITE_URL": settings.SITE_URL,
        }
        self.environment["CELERY_SKIP_CHECKS"] = "1"
        self.environment.setdefault("MALLOC_ARENA_MAX", "2")  # Or each thread keeps what it has freed to itself.
        services = office_services(settings.DATA, port)
        if not settings.DATA.root.exists():
            check_port(port)  # Before making a folder that would not be used.
        with claim_folder(settings.DATA, address):
            check_port(port)
            adopt_orphans()
            for number in STOP_SIGNALS:
                signal.signal(number, self._stop)
            try:
                web, *background = services
                kind = {name: options[name] for name in ("demo", "empty", "rulebook")}
                self._reach_database()
                with django_aside() as call:
                    call("commission.launch.books.make_ready", say, **kind)
                    say("Starting the web server, the worker and the beat")
                    web.start(self.environment)  # It warms up while a new office's books are opened.
                    call("commission.launch.books.open_books", say, **kind)
                    setup_path = call("office.opening.first_administrator_path")
                for service in background:
                    service.start(self.environment)
                self._await(services, port)
                self._announce(address, setup_path)
                self._watch(services)
            except KeyboardInterrupt:
                with suppress(OSError):  # The terminal may be what went away.
                    say("Stopping")
            finally:
                _ignore_stop_signals()
                stop_all(services)
                self.database.release()
                collect_orphans()

    def _reach_database(self) -> None:
        say(f"Starting PostgreSQL in {settings.DATA.root}" if self.embedded else "Reaching the database")
        if self.embedded:
            self.database.hold()

    def _await(self, services: list[Service], port: int) -> None:
        deadline = time.monotonic() + SECONDS_TO_ANSWER
        while not _answers(port):
            self._pause(0.05)
            for service in services:
                if not service.running:
                    raise CommandError(f"The {service.name} did not start. See {service.where_it_logs}.")
            if time.monotonic() > deadline:
                raise CommandError(f"The web server does not answer. See {services[0].where_it_logs}.")

    def _announce(self, address: str, setup_path: str | None) -> None:
        lines = ["", f"The office is open at {address}/"]
        if settings.BEHIND_PROXY:
            lines[1] = f"The office is open at {settings.SITE_URL}/, through a proxy that passes to {address}/"
        if setup_path:
            lines += [
                "Create its administrator with this link, which works once:",
                f"  {settings.SITE_URL}{setup_path}",
            ]
        self.stdout.write("\n".join([*lines, "Press Ctrl-C to stop."]))
        self.stdout.flush()

    def _watch(self, services: list[Service]) -> None:
        while True:
            self._pause(2)
            collect_orphans()
            try:
                if self.embedded and self.database.revive():
                    say("PostgreSQL stopped, and was started again", done=True)
            except CommandError as error:
                say(f"{error} Trying again")
            for service in services:
                if not service.running:
                    say(f"The {service.name} stopped (see {service.where_it_logs}). Starting it again")
                    service.start(self.environment)

    def _stop(self, number: int, frame: FrameType | None) -> None:
        if not self.stopping:
            self.stopping = True
            raise KeyboardInterrupt

    def _pause(self, seconds: float) -> None:
        if self.stopping:  # Python drops an exception that is raised while it forks.
            raise KeyboardInterrupt
        time.sleep(seconds)


def say(step: str, *, done: bool = False) -> None:
    print(f"{step}." if done else f"{step} ...", flush=True)


def _answers(port: int) -> bool:
    try:
        with closing(HTTPConnection(HOST, port, timeout=5)) as web:
            web.request("GET", "/healthz")
            return web.getresponse().status == 200
    except (OSError, HTTPException):
        return False


def _ignore_stop_signals() -> None:
    """A second Ctrl-C must not cut the shutdown short."""
    for number in STOP_SIGNALS:
        signal.signal(number, signal.SIG_IGN)
