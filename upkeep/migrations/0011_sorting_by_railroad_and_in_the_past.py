import datetime

import django.db.models.functions.comparison
from django.conf import settings
from django.db import migrations, models

import office.sorting


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0009_sorts_of_vast_lists"),
        ("office", "0008_docket_trigrams"),
        ("upkeep", "0010_sorts_of_vast_lists"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(
                models.F("railroad"), office.sorting.Natural("name"), models.F("id"), name="own_pieces_as_people_count"
            ),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["railroad", "kind", "id"], name="own_pieces_by_kind"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["railroad", "retired_on", "id"], name="own_pieces_by_retired_on"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(
                models.F("railroad"),
                models.OrderBy(models.F("retired_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                name="own_pieces_by_retired_on_desc",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)), fields=["railroad", "test_key", "id"], name="own_now_by_test_key"
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)), fields=["railroad", "due_on", "id"], name="own_now_by_due_on"
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["railroad", "last_passed_on", "id"],
                name="own_now_by_last_passed_on",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("railroad"),
                models.OrderBy(models.F("due_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                condition=models.Q(("until", None)),
                name="own_now_by_due_on_desc",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("railroad"),
                models.OrderBy(models.F("last_passed_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                condition=models.Q(("until", None)),
                name="own_now_by_last_passed_on_desc",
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
                condition=models.Q(("until", None), ("due_on__lt", models.F("until")), _connector="OR"),
                include=("id", "plant", "until"),
                name="past_overdue_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("test_key"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                models.F("id"),
                models.F("since"),
                models.F("railroad"),
                include=("plant", "until"),
                name="past_by_test_key",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("last_passed_on"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                models.F("id"),
                models.F("since"),
                models.F("railroad"),
                include=("test_key", "plant", "until"),
                name="past_by_last_passed_on",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.F("due_on"),
                django.db.models.functions.comparison.Coalesce("until", datetime.date(9999, 12, 31)),
                models.F("id"),
                models.F("since"),
                models.F("railroad"),
                include=("test_key", "plant", "until"),
                name="past_by_due_on",
            ),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "piece", "id"], name="own_records_by_piece"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "test_key", "id"], name="own_records_by_test_key"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "passed", "id"], name="own_records_by_passed"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "left", "id"], name="own_records_by_left"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "signed_by", "id"], name="own_records_by_signed_by"),
        ),
    ]
