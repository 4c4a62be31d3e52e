import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("mistakes", "0004_journal_tests_and_changes"),
        ("office", "0007_docket_in_order"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="LongRevision",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "act",
                    models.CharField(
                        choices=[
                            ("strike_out", "Strike it out"),
                            ("take_back", "Take it back"),
                            ("merge_entries", "Merge them"),
                        ],
                        max_length=20,
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        help_text="The label of the model of the record, or of the docket entry.", max_length=100
                    ),
                ),
                ("record_id", models.BigIntegerField()),
                ("survivor_id", models.BigIntegerField(help_text="Of a merger.", null=True)),
                ("title", models.TextField()),
                ("caption", models.TextField()),
                ("back", models.TextField(help_text="The page to go to without acting.")),
                ("asked_at", models.DateTimeField(auto_now_add=True)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("previewing", "Being worked out"),
                            ("previewed", "Previewed"),
                            ("confirmed", "Confirmed"),
                            ("done", "Done"),
                        ],
                        default="previewing",
                        max_length=10,
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("previewed_at", models.DateTimeField(null=True)),
                (
                    "preview",
                    models.JSONField(default=dict, help_text="The part of its `Consequences` that a clerk is shown."),
                ),
                ("obstacles", models.JSONField(default=list)),
                ("reason", models.TextField(blank=True)),
                ("warning", models.TextField(blank=True, help_text="Why it was not done, though it was confirmed.")),
                (
                    "asked_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
                    ),
                ),
                (
                    "entry",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="office.docketentry",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
    ]
