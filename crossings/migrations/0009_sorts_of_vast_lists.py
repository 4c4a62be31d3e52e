from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0008_sorting_indexes"),
        ("office", "0007_docket_in_order"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="plant",
            index=models.Index(
                models.OrderBy(models.F("tower"), descending=True, nulls_last=True), name="plants_by_tower_descending"
            ),
        ),
    ]
