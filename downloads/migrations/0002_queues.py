from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("downloads", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="preparedfile",
            name="queue",
            field=models.CharField(
                choices=[("files", "Files"), ("designs", "Designs"), ("proofs", "Proofs")],
                default="files",
                max_length=10,
            ),
        ),
    ]
