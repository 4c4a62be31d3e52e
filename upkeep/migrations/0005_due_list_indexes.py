import datetime

import django.db.models.functions.comparison
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0005_names_in_plain_words"),
        ("upkeep", "0004_failed_tests_index"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_failed",
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["-has_failed", "due_on", "piece_id", "test_key"],
                include=("plant",),
                name="now_in_order",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["railroad", "-has_failed", "due_on", "piece_id", "test_key"],
                include=("plant",),
                name="now_in_order_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("railroad"),
                models.OrderBy(models.F("has_failed"), descending=True),
                models.F("due_on"),
                models.F("piece"),
                models.F("test_key"),
                models.F("since"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                include=("plant", "until"),
                name="due_in_the_past",
            ),
        ),
    ]
