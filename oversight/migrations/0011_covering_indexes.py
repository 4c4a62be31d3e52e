from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("oversight", "0010_totals"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="countforrailroad",
            name="countforrailroad_on_a_day",
        ),
        migrations.RemoveIndex(
            model_name="countunderorder",
            name="countunderorder_on_a_day",
        ),
        migrations.RemoveIndex(
            model_name="obligationperiod",
            name="not_permitted_in_time",
        ),
        migrations.AddIndex(
            model_name="countforrailroad",
            index=models.Index(
                fields=["notice_counts", "until", "since"],
                include=("railroad_id", "state", "crossings", "doubtful", "obligations"),
                name="countforrailroad_on_a_day",
            ),
        ),
        migrations.AddIndex(
            model_name="countunderorder",
            index=models.Index(
                fields=["notice_counts", "until", "since"],
                include=("order_id", "state", "crossings", "doubtful", "obligations"),
                name="countunderorder_on_a_day",
            ),
        ),
        migrations.AddIndex(
            model_name="dutytotal",
            index=models.Index(
                condition=models.Q(("filing", "unfiled"), ("is_excused", False)),
                fields=["railroad_id"],
                include=("since", "until", "plants"),
                name="reports_owing",
            ),
        ),
        migrations.AddIndex(
            model_name="obligationperiod",
            index=models.Index(
                condition=models.Q(("permitted", None), ("permitted__gt", models.F("deadline")), _connector="OR"),
                fields=["railroad_id", "order_id", "until", "since"],
                include=(
                    "crossing_id",
                    "deadline",
                    "dated",
                    "varied_by",
                    "is_doubtful",
                    "inspected",
                    "agreed",
                    "permitted",
                    "separated",
                    "noticed",
                ),
                name="not_permitted_in_time",
            ),
        ),
    ]
