from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("permits", "0008_spellings"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="standingperiod",
            index=models.Index(fields=["tower", "crossing_id"], include=("since", "until"), name="periods_by_tower"),
        ),
        migrations.AddIndex(
            model_name="standingperiod",
            index=models.Index(
                models.OrderBy(models.F("tower"), descending=True, nulls_last=True),
                models.F("crossing_id"),
                include=("since", "until"),
                name="periods_by_tower_descending",
            ),
        ),
    ]
