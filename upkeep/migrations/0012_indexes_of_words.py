import django.contrib.postgres.indexes
from django.db import migrations

import office.matching
import office.trigrams


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0009_sorts_of_vast_lists"),
        ("office", "0008_docket_trigrams"),
        ("oversight", "0011_covering_indexes"),
        ("permits", "0011_periods_by_standing"),
        ("upkeep", "0011_sorting_by_railroad_and_in_the_past"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="defect",
            index=django.contrib.postgres.indexes.GinIndex(
                office.trigrams.Trigrams(
                    office.matching.Unaccented(office.trigrams.Joined("description", "apparatus"))
                ),
                name="defect_trigrams",
            ),
        ),
    ]
