"""The Celery application for beat. Beat only sends the names of tasks, so it is spared loading Django's apps."""

import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")

app = Celery("commission", fixups=[])
app.config_from_object("django.conf:settings", namespace="CELERY")
