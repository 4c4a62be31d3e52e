from django.db import migrations

from office.journal_triggers import journal_tables

TABLES = ["upkeep_defect", "upkeep_defect_photographs", "upkeep_defectstep", "upkeep_defectstep_evidence"]


class Migration(migrations.Migration):
    dependencies = [("mistakes", "0002_journal_correspondence"), ("upkeep", "0001_initial")]

    operations = [journal_tables(*TABLES)]
