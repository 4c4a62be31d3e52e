from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permits", "0010_permits_by_day"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="standingperiod",
            index=models.Index(
                fields=["standing", "crossing_id"], include=("since", "until"), name="periods_by_standing"
            ),
        ),
        migrations.AddIndex(
            model_name="standingperiod",
            index=models.Index(
                fields=["-standing", "crossing_id"], include=("since", "until"), name="periods_by_standing_descending"
            ),
        ),
    ]
