import django.contrib.postgres.indexes
from django.conf import settings
from django.db import migrations, models

import office.matching
import office.trigrams


class Migration(migrations.Migration):
    dependencies = [
        ("correspondence", "0001_initial"),
        ("crossings", "0009_sorts_of_vast_lists"),
        ("office", "0008_docket_trigrams"),
        ("oversight", "0011_covering_indexes"),
        ("permits", "0011_periods_by_standing"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="message",
            index=models.Index(fields=["dated", "id"], name="messages_in_order"),
        ),
        migrations.AddIndex(
            model_name="message",
            index=django.contrib.postgres.indexes.GinIndex(
                office.trigrams.Trigrams(office.matching.Unaccented(office.trigrams.Joined("text"))),
                name="message_trigrams",
            ),
        ),
        migrations.AddIndex(
            model_name="note",
            index=django.contrib.postgres.indexes.GinIndex(
                office.trigrams.Trigrams(office.matching.Unaccented(office.trigrams.Joined("text"))),
                name="note_trigrams",
            ),
        ),
    ]
