"""Earlier releases could not draw a TIFF that states its resolution, and kept that as its preview."""

from typing import Any

from django.db import migrations


def forget_failures(apps: Any, schema_editor: Any) -> None:
    """The worker opens a document again when it has no preview."""
    tiffs = apps.get_model("office", "Document")._base_manager.filter(media_type="image/tiff").values("sha256")
    pages = apps.get_model("previews", "Page").objects
    pages.filter(preview__in=tiffs, state="failed").update(state="undrawn")
    apps.get_model("previews", "Preview").objects.filter(sha256__in=tiffs, state="failed").delete()


class Migration(migrations.Migration):
    dependencies = [("office", "0001_initial"), ("previews", "0001_initial")]

    operations = [migrations.RunPython(forget_failures, migrations.RunPython.noop)]
