"""Celery tasks of `downloads`."""

from celery import Task, shared_task

from downloads import prepared_files
from downloads.limits import delete_unused_allowances
from downloads.prepared_files import Queue
from office.lanes import in_its_own_lane


@shared_task
@in_its_own_lane
def make_files() -> None:
    prepared_files.make_waiting()
    prepared_files.delete_old_files()
    delete_unused_allowances()


@shared_task
@in_its_own_lane
def run_errands() -> None:
    prepared_files.make_waiting(Queue.ERRANDS)


@shared_task
@in_its_own_lane
def run_checks() -> None:
    prepared_files.make_waiting(Queue.CHECKS)


TASK_OF: dict[str, Task] = {Queue.FILES: make_files, Queue.ERRANDS: run_errands, Queue.CHECKS: run_checks}
