"""Puts a running office back as it was, which takes a fraction of the time of starting another."""

# All but the broker's.
SEQUENCES = "SELECT sequencename, last_value FROM pg_sequences WHERE sequencename !~ '^(kombu|message|queue)_'"


class Rewindable:
    def __init__(self, office):
        self.office, self.sequences = office, office.sql(SEQUENCES)
        self.tables = office.tables()
        with office.connect() as database:
            database.execute("CREATE SCHEMA was")
            for table in self.tables:
                database.execute(f"CREATE TABLE was.{table} AS TABLE {table}")

    def rewound(self):
        with self.office.connect() as database:
            database.execute("SET session_replication_role = replica")  # Or the triggers would refuse.
            for table in self.tables:
                database.execute(f"DELETE FROM {table}; INSERT INTO {table} TABLE was.{table}")
            for name, last in self.sequences:
                database.execute("SELECT setval(%s, %s, %s)", [name, last or 1, last is not None])
        for mail in self.office.folder.mail.glob("*.eml"):
            mail.unlink()
        return self.office
