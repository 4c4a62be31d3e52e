from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("office", "0010_notices_of_earlier_releases"),
    ]

    operations = [
        migrations.AddField(
            model_name="submission",
            name="change_set",
            field=models.UUIDField(help_text="Of its act, where that is needed to tell a repeat.", null=True),
        ),
    ]
