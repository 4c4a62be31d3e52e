"""Celery tasks of `commission`."""

from celery import shared_task

from commission import health
from commission.importing import jobs
from commission.safekeeping import nightly
from office.lanes import in_its_own_lane


@shared_task
@in_its_own_lane
def work_on_imports() -> None:
    jobs.work_on_waiting()
    jobs.delete_old_imports()


@shared_task
@in_its_own_lane
def back_up_when_due() -> None:
    nightly.back_up_if_due()


@shared_task
def note_heartbeat() -> None:
    health.note_heartbeat()
