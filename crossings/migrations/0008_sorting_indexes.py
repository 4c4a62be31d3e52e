from django.db import migrations, models

import office.sorting


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0007_lines_that_stand"),
        ("office", "0006_index_of_acts"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="crossing",
            name="crossings_as_people_count",
        ),
        migrations.AddIndex(
            model_name="crossing",
            index=models.Index(
                office.sorting.Natural("location"),
                models.F("list_number"),
                models.F("id"),
                include=("location", "known_from", "struck_by"),
                name="crossings_as_people_count",
            ),
        ),
        migrations.AddIndex(
            model_name="plant",
            index=models.Index(office.sorting.Natural("location"), name="plants_as_people_count"),
        ),
    ]
