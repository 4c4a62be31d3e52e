from django.db import migrations, models

from office.marking_triggers import mark_on_change

STANDINGS = "permits_stalestanding (crossing_id)"
DUTIES = "oversight_staleduty (plant_id)"
OF_THEIR_CASES = "SELECT DISTINCT crossing_id FROM changed JOIN permits_case_crossings USING (case_id)"
THEIR_PLANTS = "SELECT DISTINCT plant_id FROM changed"
# What bears on an obligation, beyond what already marks a crossing for its standing.
CROSSINGS_OF = {
    "crossings_orderline_crossed": "SELECT crossing_id FROM changed JOIN crossings_orderline l ON l.id = orderline_id",
    "crossings_variation_railroads": "SELECT crossing_id FROM changed JOIN crossings_variation v ON v.id = variation_id",
    "crossings_railroad": "SELECT crossing_id FROM crossings_variation WHERE effect = 'amend' AND EXISTS (TABLE changed)",
    "permits_milestone": OF_THEIR_CASES,
    "permits_permit": OF_THEIR_CASES,
}
PLANTS_OF = {
    "permits_permit": THEIR_PLANTS,
    "permits_holder": "SELECT DISTINCT plant_id FROM changed JOIN permits_permit p ON p.id = permit_id",
    "oversight_monthlyreport": THEIR_PLANTS,
    "oversight_reportedmonths": THEIR_PLANTS,
    "oversight_excuse": "SELECT DISTINCT t.id FROM changed JOIN crossings_plant t ON coalesce(t.id = plant_id, true)",
    "crossings_railroad": """WITH RECURSIVE roads AS (
            SELECT id FROM changed UNION SELECT r.id FROM crossings_railroad r JOIN roads ON r.successor_id = roads.id
        ) SELECT DISTINCT plant_id FROM roads JOIN permits_holder ON railroad_id = roads.id
        JOIN permits_permit p ON p.id = permit_id""",
}


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0005_names_in_plain_words"),
        ("office", "0005_document_caption"),
        ("oversight", "0008_names_in_plain_words"),
        ("permits", "0007_names_in_plain_words"),
    ]

    operations = [
        migrations.CreateModel(
            name="DutyRun",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("plant_id", models.BigIntegerField()),
                ("railroad_id", models.BigIntegerField()),
                ("since", models.IntegerField(help_text="The first month, counted from January of the year 0.")),
                ("until", models.IntegerField(help_text="The month after the last.")),
                ("is_excused", models.BooleanField()),
                ("filing", models.CharField(help_text="Filed, late or unfiled.", max_length=7)),
            ],
        ),
        migrations.CreateModel(
            name="ObligationPeriod",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("order_id", models.BigIntegerField()),
                ("crossing_id", models.BigIntegerField()),
                ("railroad_id", models.BigIntegerField()),
                ("since", models.DateField()),
                ("until", models.DateField(help_text="The last day.")),
                ("deadline", models.DateField()),
                ("dated", models.DateField(help_text="The order's day.")),
                ("is_doubtful", models.BooleanField()),
                (
                    "is_worst",
                    models.BooleanField(
                        help_text="Of those bound there, it has the first deadline, and so the worst state."
                    ),
                ),
                ("inspected", models.BooleanField(help_text="An inspection has borne out the notice of completion.")),
                ("agreed", models.BooleanField(help_text="A separation of grades is agreed.")),
                ("permitted", models.DateField(null=True)),
                ("separated", models.DateField(null=True)),
                ("noticed", models.DateField(null=True)),
                ("varied_by", models.BigIntegerField(null=True)),
            ],
        ),
        migrations.CreateModel(
            name="StaleDuty",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("plant_id", models.BigIntegerField()),
            ],
        ),
        migrations.AddIndex(
            model_name="monthlyreport",
            index=models.Index(
                condition=models.Q(("struck_by", None), ("filed_on__gt", models.F("due_on")), ("revision", 1)),
                fields=["plant", "railroad"],
                include=("month",),
                name="late_reports",
            ),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(fields=["plant_id"], name="duties_on_a_plant"),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(fields=["railroad_id"], name="duties_of_a_railroad"),
        ),
        migrations.AddIndex(
            model_name="dutyrun",
            index=models.Index(
                condition=models.Q(("filing", "unfiled")), fields=["since", "until"], name="unfiled_duties"
            ),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(fields=["crossing_id"], name="obligations_at_a_crossing"),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(fields=["railroad_id"], name="obligations_of_a_railroad"),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(fields=["order_id"], name="obligations_under_an_order"),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(fields=["dated", "order_id"], name="obligations_in_order"),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(
                condition=models.Q(("permitted", None), ("permitted__gt", models.F("deadline")), _connector="OR"),
                fields=["until"],
                name="not_permitted_in_time",
            ),
        ),
        migrations.RemoveIndex(
            model_name="monthlyreport",
            name="report_grid",
        ),
        migrations.AddIndex(
            model_name="monthlyreport",
            index=models.Index(
                condition=models.Q(("struck_by", None), ("revision", 1)),
                fields=["month", "filed_on"],
                include=("plant", "railroad", "due_on", "id"),
                name="report_grid",
            ),
        ),
        *(mark_on_change(table, STANDINGS, ids, name="mark_obligations") for table, ids in CROSSINGS_OF.items()),
        *(mark_on_change(table, DUTIES, ids, name="mark_duties") for table, ids in PLANTS_OF.items()),
        migrations.RunSQL(
            f"INSERT INTO {STANDINGS} SELECT crossing_id FROM crossings_orderline", migrations.RunSQL.noop
        ),
        migrations.RunSQL(f"INSERT INTO {DUTIES} SELECT id FROM crossings_plant", migrations.RunSQL.noop),
    ]
