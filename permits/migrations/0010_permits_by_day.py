from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0007_lines_that_stand"),
        ("office", "0006_index_of_acts"),
        ("permits", "0009_periods_by_tower"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="permit",
            index=models.Index(condition=models.Q(("struck_by", None)), fields=["issued_on"], name="permits_issued"),
        ),
        migrations.AddIndex(
            model_name="permit",
            index=models.Index(condition=models.Q(("struck_by", None)), fields=["ended_on"], name="permits_ended"),
        ),
    ]
