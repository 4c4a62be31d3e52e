from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0006_plants_in_order"),
        ("office", "0005_document_caption"),
        ("permits", "0007_names_in_plain_words"),
    ]

    operations = [
        migrations.CreateModel(
            name="CrossingSpelling",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("crossing_id", models.BigIntegerField(db_index=True)),
                ("words", models.TextField(help_text="In small letters, without accents.")),
                ("letters", models.TextField(help_text="The same, without spaces or punctuation.")),
            ],
        ),
        migrations.AddIndex(
            model_name="permit",
            index=models.Index(fields=["issued_on", "number"], name="permits_by_date"),
        ),
        migrations.RunSQL(
            "INSERT INTO permits_stalestanding (crossing_id) SELECT id FROM crossings_crossing", migrations.RunSQL.noop
        ),
    ]
