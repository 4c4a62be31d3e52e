"""Database triggers that keep the record from being lost, whatever code reaches the tables."""

from collections.abc import Iterator
from contextlib import contextmanager

import pgtrigger
from django.db import connection, transaction

from office.journal import current_change_set
from office.records import record_models


def never_deleted() -> list[pgtrigger.Trigger]:
    return [
        pgtrigger.Protect(name="no_delete", operation=pgtrigger.Delete),
        pgtrigger.Trigger(
            name="no_truncate",
            when=pgtrigger.Before,
            operation=pgtrigger.Truncate,
            level=pgtrigger.Statement,
            func="RAISE EXCEPTION USING MESSAGE = 'Cannot truncate ' || TG_TABLE_NAME;",
        ),
    ]


def append_only() -> list[pgtrigger.Trigger]:
    return [*never_deleted(), pgtrigger.Protect(name="no_update", operation=pgtrigger.Update)]


def fixed(*fields: str) -> pgtrigger.Trigger:
    return pgtrigger.ReadOnly(name="fixed_fields", fields=list(fields))


@contextmanager
def guards_lifted() -> Iterator[None]:
    """Let a journaled act change fixed columns, to put a mistake right. The old values stay in the journal."""
    if current_change_set() is None:
        raise RuntimeError("Outside a journaled act the old values would be lost.")
    guards = [
        trigger.get_pgid(model)
        for model, trigger in pgtrigger.registered()
        if model._meta.db_table in record_models() and trigger.name in ("no_update", "fixed_fields")
    ]
    # `pgtrigger.ignore` sets the same variable, but by rewriting each query, which breaks named parameters.
    with transaction.atomic():
        _ignore(guards)
        yield
        _ignore([])


def _ignore(trigger_ids: list[str]) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT set_config('pgtrigger.ignore', %s, true)", ["{" + ",".join(trigger_ids) + "}"])
