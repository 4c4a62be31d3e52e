from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("office", "0005_document_caption"),
    ]

    operations = [
        migrations.AlterField(
            model_name="docketentry",
            name="act",
            field=models.CharField(
                db_index=True, help_text="The name of the function that made the entry.", max_length=40
            ),
        ),
    ]
