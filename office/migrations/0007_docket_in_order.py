from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("office", "0006_index_of_acts"),
    ]

    operations = [
        migrations.AlterField(
            model_name="docketentry",
            name="effective_on",
            field=models.DateField(),
        ),
        migrations.AddIndex(
            model_name="docketentry",
            index=models.Index(fields=["effective_on", "id"], name="docket_by_day"),
        ),
        migrations.AddIndex(
            model_name="docketentry",
            index=models.Index(fields=["recorded_at", "id"], name="docket_as_recorded"),
        ),
        migrations.AddIndex(
            model_name="docketentry",
            index=models.Index(fields=["actor_name", "id"], name="docket_by_actor"),
        ),
    ]
