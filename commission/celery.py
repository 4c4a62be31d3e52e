"""The Celery application."""

import os

from celery import Celery
from celery.signals import worker_init

from commission.launch.pooling import exit_if_behind_a_pooler

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "commission.settings")

app = Celery("commission")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()
worker_init.connect(exit_if_behind_a_pooler)
