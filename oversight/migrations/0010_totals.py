from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("oversight", "0009_derived_tables"),
    ]

    operations = [
        migrations.CreateModel(
            name="CountForRailroad",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notice_counts",
                    models.BooleanField(help_text="It is for an office where a notice of completion meets a deadline."),
                ),
                ("state", models.IntegerField(help_text="Its place in `State`.")),
                ("since", models.DateField()),
                ("until", models.DateField(help_text="The last day.")),
                ("crossings", models.IntegerField()),
                ("doubtful", models.IntegerField(help_text="How many of the crossings are possible duplicates.")),
                ("obligations", models.IntegerField()),
                ("railroad_id", models.BigIntegerField(db_index=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="CountUnderOrder",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "notice_counts",
                    models.BooleanField(help_text="It is for an office where a notice of completion meets a deadline."),
                ),
                ("state", models.IntegerField(help_text="Its place in `State`.")),
                ("since", models.DateField()),
                ("until", models.DateField(help_text="The last day.")),
                ("crossings", models.IntegerField()),
                ("doubtful", models.IntegerField(help_text="How many of the crossings are possible duplicates.")),
                ("obligations", models.IntegerField()),
                ("order_id", models.BigIntegerField(db_index=True)),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="DutyTotal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("railroad_id", models.BigIntegerField(db_index=True)),
                ("since", models.IntegerField()),
                ("until", models.IntegerField()),
                ("is_excused", models.BooleanField()),
                ("filing", models.CharField(max_length=7)),
                ("plants", models.IntegerField()),
            ],
        ),
        migrations.RemoveIndex(
            model_name="dutyrun",
            name="duties_on_a_plant",
        ),
        migrations.RemoveIndex(
            model_name="dutyrun",
            name="unfiled_duties",
        ),
        migrations.AlterField(
            model_name="dutyrun",
            name="filing",
            field=models.CharField(help_text="Filed, late, unfiled, or filed but unowed.", max_length=7),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(fields=["plant_id"], include=("since", "until", "filing"), name="duties_on_a_plant"),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(
                condition=models.Q(("is_excused", True), ("filing", "unowed"), _connector="OR"),
                fields=["until"],
                name="needless_duties",
            ),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(
                condition=models.Q(("filing", "unfiled")), fields=["until", "since"], name="unfiled_duties"
            ),
        ),
        migrations.AddIndex(
            model_name="countforrailroad",
            index=models.Index(fields=["notice_counts", "until", "since"], name="countforrailroad_on_a_day"),
        ),
        migrations.AddIndex(
            model_name="countunderorder",
            index=models.Index(fields=["notice_counts", "until", "since"], name="countunderorder_on_a_day"),
        ),
        migrations.RunSQL(
            "INSERT INTO permits_stalestanding (crossing_id) SELECT crossing_id FROM crossings_orderline",
            migrations.RunSQL.noop,
        ),
        migrations.RunSQL(
            "INSERT INTO oversight_staleduty (plant_id) SELECT id FROM crossings_plant", migrations.RunSQL.noop
        ),
    ]
