import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="edition",
            name="corrects",
            field=models.OneToOneField(
                blank=True,
                help_text="An earlier reading of the same printed booklet.",
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="correction",
                to="crossings.edition",
            ),
        ),
        migrations.AddField(
            model_name="edition",
            name="printed_railroads",
            field=models.CharField(
                blank=True,
                help_text="They may not be those of the permit.",
                max_length=200,
                verbose_name="roads crossing, as printed",
            ),
        ),
        migrations.AlterField(
            model_name="costterms",
            name="purpose",
            field=models.CharField(
                choices=[("building", "Building"), ("upkeep", "Operation and upkeep"), ("operation", "Operation")],
                max_length=10,
            ),
        ),
    ]
