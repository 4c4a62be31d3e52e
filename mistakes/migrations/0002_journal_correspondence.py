from django.db import migrations

from office.journal_triggers import journal_tables

TABLES = [
    "correspondence_message",
    "correspondence_message_documents",
    "correspondence_message_railroads",
    "correspondence_note",
    "correspondence_note_documents",
    "correspondence_request",
]


class Migration(migrations.Migration):
    dependencies = [("correspondence", "0001_initial"), ("mistakes", "0001_journal_the_record")]

    operations = [journal_tables(*TABLES)]
