from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0007_lines_that_stand"),
        ("upkeep", "0006_defects_soonest_first"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_due_by_railroad",
        ),
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_due",
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["railroad", "due_on"],
                include=("plant", "test_key"),
                name="now_due_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)), fields=["due_on"], include=("plant", "test_key"), name="now_due"
            ),
        ),
    ]
