"""Refuses a connection pooler in transaction mode, such as PgBouncer's.

Mail, imports and long files are each held by a lock that lasts across transactions, and exports read through cursors
that do. Behind such a pooler those would pass silently from one process to another.
"""

from contextlib import suppress
from typing import Any

import psycopg
from django.conf import settings
from django.db import connection

REFUSAL = (
    "DATABASE_URL leads to a pooler in transaction mode, such as PgBouncer, and the office cannot run behind one. "
    "Connect to PostgreSQL itself, or set pool_mode = session."
)
OPTIONS_REFUSED = (
    "DATABASE_URL leads to PgBouncer. Connect to PostgreSQL itself, or give PgBouncer pool_mode = session and "
    "ignore_startup_parameters = options. The office cannot run in transaction mode."
)


def pooling_obstacle() -> str:
    """Raises psycopg.Error if the database cannot be reached. Django's pool would say only that it waited too long."""
    parameters = {**connection.get_connection_params(), "autocommit": True}
    try:
        first = psycopg.connect(**parameters)
    except psycopg.OperationalError as error:
        if "unsupported startup parameter" in str(error):
            return OPTIONS_REFUSED
        raise
    with first:
        if _server_process(first) == first.info.backend_pid:  # A pooler tells its clients a made-up number.
            return ""
        with psycopg.connect(**parameters) as second:
            ours = {_server_process(first), _server_process(first)}
            theirs = {_server_process(second), _server_process(second)}
            ours.add(_server_process(first))
    each_has_its_own = len(ours) == len(theirs) == 1 and ours != theirs
    return "" if each_has_its_own else REFUSAL


def _server_process(database: psycopg.Connection[Any]) -> int:
    (pid,) = database.execute("SELECT pg_backend_pid()").fetchall()[0]
    return int(pid)


def exit_if_behind_a_pooler(**signal: Any) -> None:
    """For a web server or a worker that is run by itself. It may start while the database is down."""
    if settings.DATABASES["default"]["ENGINE"] != "commission.embedded":
        with suppress(psycopg.Error):
            if obstacle := pooling_obstacle():
                raise SystemExit(obstacle)
