import datetime

import django.db.models.functions.comparison
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0007_lines_that_stand"),
        ("upkeep", "0007_due_by_plant"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_in_order",
        ),
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_in_order_by_railroad",
        ),
        migrations.RemoveIndex(
            model_name="duetest",
            name="due_in_the_past",
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["-has_failed", "due_on", "piece_id", "test_key"],
                include=("id", "plant"),
                name="now_in_order",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["railroad", "-has_failed", "due_on", "piece_id", "test_key"],
                include=("id", "plant"),
                name="now_in_order_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.OrderBy(models.F("has_failed"), descending=True),
                models.F("due_on"),
                models.F("piece_id"),
                models.F("test_key"),
                models.F("since"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                include=("id", "plant", "until"),
                name="past_in_order",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("railroad"),
                models.OrderBy(models.F("has_failed"), descending=True),
                models.F("due_on"),
                models.F("piece_id"),
                models.F("test_key"),
                models.F("since"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                include=("id", "plant", "until"),
                name="past_in_order_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.OrderBy(models.F("has_failed"), descending=True),
                models.F("due_on"),
                models.F("piece_id"),
                models.F("test_key"),
                models.F("railroad"),
                models.F("since"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                condition=models.Q(("until", None), ("due_on__lt", models.F("until")), _connector="OR"),
                include=("id", "plant", "until"),
                name="past_overdue",
            ),
        ),
    ]
