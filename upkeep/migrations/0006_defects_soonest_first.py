from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0006_plants_in_order"),
        ("office", "0006_index_of_acts"),
        ("oversight", "0009_derived_tables"),
        ("permits", "0008_spellings"),
        ("upkeep", "0005_due_list_indexes"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="defect",
            index=models.Index(fields=["due_on", "id"], name="defects_soonest_first"),
        ),
    ]
