from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0005_names_in_plain_words"),
        ("office", "0005_document_caption"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="plant",
            index=models.Index(fields=["tower", "id"], name="plants_in_order"),
        ),
    ]
