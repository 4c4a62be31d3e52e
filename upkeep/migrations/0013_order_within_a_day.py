import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("upkeep", "0012_indexes_of_words"),
    ]

    operations = [
        migrations.AlterModelOptions(
            name="defectstep",
            options={"ordering": ["on", "made_at", "pk"]},
        ),
        migrations.AddField(
            model_name="alteration",
            name="made_at",
            field=models.DateTimeField(
                blank=True,
                help_text="It puts those of one day in order. If it is not known, the time of recording does.",
                null=True,
            ),
        ),
        migrations.AddField(
            model_name="defectstep",
            name="made_at",
            field=models.DateTimeField(
                default=django.utils.timezone.now, help_text="It only puts the steps of one day in order."
            ),
        ),
        migrations.AddField(
            model_name="testrecord",
            name="made_at",
            field=models.DateTimeField(
                blank=True,
                help_text="It puts those of one day in order. If it is not known, the time of recording does.",
                null=True,
            ),
        ),
        migrations.AlterField(
            model_name="signalfailure",
            name="correction",
            field=models.TextField(
                blank=True,
                help_text="It is also reported as the repair of the defect, if that is your railroad’s to repair.",
                verbose_name="what was done to correct it",
            ),
        ),
    ]
