from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0006_plants_in_order"),
        ("office", "0006_index_of_acts"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="orderline",
            index=models.Index(
                condition=models.Q(("struck_by", None), ("is_struck", False)),
                fields=["order", "crossing"],
                name="lines_that_stand",
            ),
        ),
    ]
