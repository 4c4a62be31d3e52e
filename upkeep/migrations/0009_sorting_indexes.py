from django.conf import settings
from django.db import migrations, models

import office.sorting


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0008_sorting_indexes"),
        ("office", "0006_index_of_acts"),
        ("upkeep", "0008_covering_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(office.sorting.Natural("name"), models.F("id"), name="apparatus_as_people_count"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(
                condition=models.Q(("passed", False)), fields=["tested_on", "id"], name="failures_in_order"
            ),
        ),
    ]
