"""Celery tasks of `office`."""

from datetime import timedelta

from celery import shared_task
from django.contrib.sessions.models import Session
from django.db import connection
from django.utils import timezone

from office.derived import refresh_derived_tables
from office.mailer import mailer
from office.models import Submission

SUBMISSIONS_KEPT = timedelta(days=30)


@shared_task
def mail_notices() -> None:
    mailer.wake()


@shared_task
def refresh_stale_tables() -> None:
    refresh_derived_tables()


@shared_task
def tidy() -> None:
    """Delete working rows that have served their turn. Nothing of the record is touched."""
    Submission.objects.filter(made_at__lt=timezone.now() - SUBMISSIONS_KEPT).delete()
    Session.objects.filter(expire_date__lt=timezone.now()).delete()
    # The SQLAlchemy transport keeps delivered messages for ever.
    if "kombu_message" in connection.introspection.table_names():
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM kombu_message WHERE NOT visible")
