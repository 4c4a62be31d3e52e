"""Database triggers that keep the record from being lost, whatever code reaches the tables."""

import pgtrigger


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
