"""Celery tasks of `oversight`."""

from celery import shared_task

from oversight.reminders import send_reminders


@shared_task
def remind() -> None:
    send_reminders()
