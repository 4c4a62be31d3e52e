"""Ends each calendar feed that outlived "Send a new sign-in link" under release 0.2.0."""

from typing import Any

from django.db import migrations


def end_feeds(apps: Any, schema_editor: Any) -> None:
    entries = apps.get_model("office", "DocketEntry").objects.filter(act__in=("make_feed", "invite_again"))
    for feed in apps.get_model("upkeep", "CalendarFeed").objects.all():
        last = entries.filter(subjects__contains=[f"user:{feed.user_id}"]).order_by("pk").last()
        if last and last.act == "invite_again":
            feed.delete()


class Migration(migrations.Migration):
    dependencies = [
        ("commission", "0003_heartbeat_and_backup_runs"),
        ("office", "0010_notices_of_earlier_releases"),
        ("upkeep", "0001_initial"),
    ]

    operations = [migrations.RunPython(end_feeds, migrations.RunPython.noop)]
