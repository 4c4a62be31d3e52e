"""A Django database backend that starts the embedded PostgreSQL server when it is first needed."""

from functools import cache
from typing import Any

from django.conf import settings
from django.db import connections
from django.db.backends.postgresql import base

from commission.embedded.server import Server


@cache
def server() -> Server:
    return Server(settings.DATA, before_release=_disconnect)


class DatabaseWrapper(base.DatabaseWrapper):
    """PostgreSQL, started by whichever command first needs it."""

    def get_connection_params(self) -> dict[str, Any]:
        server().hold()
        return super().get_connection_params()


def _disconnect() -> None:
    for connection in connections.all():
        if isinstance(connection, DatabaseWrapper):
            connection.close_pool()
