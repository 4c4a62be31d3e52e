"""Celery tasks of `downloads`."""

from celery import shared_task

from downloads import prepared_files
from downloads.limits import delete_unused_allowances
from office.lanes import in_its_own_lane


@shared_task
@in_its_own_lane
def make_files() -> None:
    prepared_files.make_waiting()
    prepared_files.delete_old_files()
    delete_unused_allowances()
