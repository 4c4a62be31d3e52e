from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0005_names_in_plain_words"),
        ("upkeep", "0003_apparatus_tests_and_failures"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="duetest",
            index=models.Index(
                condition=models.Q(("has_failed", True), ("until", None)), fields=["railroad"], name="now_failed"
            ),
        ),
    ]
