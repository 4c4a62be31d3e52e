from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0005_names_in_plain_words"),
        ("upkeep", "0004_failed_tests_index"),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="duetest",
            name="now_failed",
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["-has_failed", "due_on", "piece_id", "test_key"],
                include=("plant",),
                name="now_in_order",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("until", None)),
                fields=["railroad", "-has_failed", "due_on", "piece_id", "test_key"],
                include=("plant",),
                name="now_in_order_by_railroad",
            ),
        ),
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                fields=["railroad", "until", "since"], include=("test_key", "plant"), name="due_in_the_past"
            ),
        ),
    ]
