"""The triggers that mark what a derived table must work out again, as migration operations. Never change them."""

from django.db import migrations


def mark_on_change(table: str, marks: str, records: str, *, name: str) -> migrations.RunSQL:
    """`records` selects the ids that the rows called `changed` bear on. `marks` is their table, with its column."""
    function = f"{name}_of_{table}"
    create = f"""
        CREATE OR REPLACE FUNCTION {function}() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN
            IF TG_OP <> 'INSERT' THEN WITH changed AS (TABLE old_rows) INSERT INTO {marks} {records}; END IF;
            IF TG_OP <> 'DELETE' THEN WITH changed AS (TABLE new_rows) INSERT INTO {marks} {records}; END IF;
            RETURN NULL;
        END $$
    """
    rows = {
        "insert": "NEW TABLE AS new_rows",
        "update": "OLD TABLE AS old_rows NEW TABLE AS new_rows",
        "delete": "OLD TABLE AS old_rows",
    }
    triggers = [
        f"CREATE TRIGGER {name}_on_{event} AFTER {event} ON {table} REFERENCING {names} EXECUTE FUNCTION {function}()"
        for event, names in rows.items()
    ]
    return migrations.RunSQL([create, *triggers], [f"DROP FUNCTION {function} CASCADE"])
