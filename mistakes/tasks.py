"""Celery tasks of `mistakes`."""

from celery import shared_task

from mistakes import jobs
from office.lanes import in_its_own_lane


@shared_task
@in_its_own_lane
def work_on_revisions() -> None:
    jobs.work_on_waiting()
    jobs.delete_old_revisions()
