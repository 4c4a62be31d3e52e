from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("crossings", "0006_plants_in_order"),
        ("office", "0006_index_of_acts"),
        ("oversight", "0009_derived_tables"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.RemoveIndex(
            model_name="monthlyreport",
            name="report_grid",
        ),
        migrations.AddIndex(
            model_name="monthlyreport",
            index=models.Index(
                condition=models.Q(("struck_by", None), ("revision", 1)),
                fields=["month", "filed_on"],
                include=("plant", "railroad", "due_on", "id"),
                name="report_grid",
            ),
        ),
    ]
