"""The triggers that write the journal, as migration operations. Released migrations use these, so never change them."""

from typing import Any

from django.db import migrations

FUNCTIONS = """
CREATE OR REPLACE FUNCTION office_journal_inserts() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO office_rowchange (change_set, table_name, operation, row_ids, before, after)
    SELECT current_setting('office.change_set')::uuid, TG_TABLE_NAME, 'insert', array_agg(id ORDER BY id), '{}', '{}'
    FROM inserted HAVING count(*) > 0;
    RETURN NULL;
END $$;

CREATE OR REPLACE FUNCTION office_journal_row() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    INSERT INTO office_rowchange (change_set, table_name, operation, row_ids, before, after)
    SELECT current_setting('office.change_set')::uuid, TG_TABLE_NAME, lower(TG_OP), ARRAY[OLD.id],
        jsonb_object_agg(key, was.value), jsonb_object_agg(key, became.value)
    FROM jsonb_each(to_jsonb(OLD)) was LEFT JOIN jsonb_each(to_jsonb(NEW)) became USING (key)
    WHERE was.value IS DISTINCT FROM became.value HAVING count(*) > 0;
    RETURN NULL;
END $$;
"""
DURING_AN_ACT = "WHEN (current_setting('office.change_set', true) <> '')"


def create_functions() -> migrations.RunSQL:
    return migrations.RunSQL([FUNCTIONS], "DROP FUNCTION office_journal_inserts, office_journal_row CASCADE")


def journal_tables(*tables: str) -> migrations.RunSQL:
    """For each new table of the record, and for the table behind each of its many-to-many fields."""
    create: list[Any] = []
    drop: list[Any] = []
    for table in tables:
        create += [
            f"CREATE TRIGGER journal_inserts AFTER INSERT ON {table} REFERENCING NEW TABLE AS inserted "
            f"FOR EACH STATEMENT {DURING_AN_ACT} EXECUTE FUNCTION office_journal_inserts()",
            f"CREATE TRIGGER journal_rows AFTER UPDATE OR DELETE ON {table} "
            f"FOR EACH ROW {DURING_AN_ACT} EXECUTE FUNCTION office_journal_row()",
        ]
        drop += [f"DROP TRIGGER journal_inserts ON {table}", f"DROP TRIGGER journal_rows ON {table}"]
    return migrations.RunSQL(create, drop)
