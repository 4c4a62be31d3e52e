from django.db import migrations

from office.journal_triggers import journal_tables

TABLES = [
    "upkeep_apparatus",
    "upkeep_alteration",
    "upkeep_testrecord",
    "upkeep_signalfailure",
    "plant_changes_changeapplication",
    "plant_changes_changeapplication_applicants",
    "plant_changes_changeapplication_dropped_crossings",
    "plant_changes_changeapplication_prints",
    "plant_changes_applicantsignature",
    "plant_changes_protest",
]


class Migration(migrations.Migration):
    dependencies = [
        ("mistakes", "0003_journal_upkeep"),
        ("plant_changes", "0001_initial"),
        ("upkeep", "0003_apparatus_tests_and_failures"),
    ]

    operations = [journal_tables(*TABLES)]
