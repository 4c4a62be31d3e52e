import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0009_sorts_of_vast_lists"),
        ("office", "0007_docket_in_order"),
        ("upkeep", "0009_sorting_indexes"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="testrecord",
            name="railroad",
            field=models.ForeignKey(
                db_index=False, on_delete=django.db.models.deletion.PROTECT, related_name="+", to="crossings.railroad"
            ),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["name"], name="apparatus_by_name"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["kind", "id"], name="apparatus_by_kind"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["railroad", "id"], name="apparatus_by_railroad"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(fields=["retired_on", "id"], name="apparatus_by_retired_on"),
        ),
        migrations.AddIndex(
            model_name="apparatus",
            index=models.Index(
                models.OrderBy(models.F("retired_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                name="apparatus_by_retired_on_desc",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(condition=models.Q(("until", None)), fields=["test_key", "id"], name="now_by_test_key"),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(condition=models.Q(("until", None)), fields=["due_on", "id"], name="now_by_due_on"),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)), fields=["last_passed_on", "id"], name="now_by_last_passed_on"
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.OrderBy(models.F("due_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                condition=models.Q(("until", None)),
                name="now_by_due_on_desc",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                models.OrderBy(models.F("last_passed_on"), descending=True, nulls_last=True),
                models.OrderBy(models.F("id"), descending=True),
                condition=models.Q(("until", None)),
                name="now_by_last_passed_on_desc",
            ),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["railroad", "tested_on", "id"], name="records_of_a_railroad"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["test_key", "id"], name="records_by_test_key"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["passed", "id"], name="records_by_passed"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["left", "id"], name="records_by_left"),
        ),
        migrations.AddIndex(
            model_name="testrecord",
            index=models.Index(fields=["signed_by", "id"], name="records_by_signed_by"),
        ),
    ]
