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
def design_lockings() -> None:
    prepared_files.make_waiting(Queue.DESIGNS)


@shared_task
@in_its_own_lane
def prove_drawings() -> None:
    prepared_files.make_waiting(Queue.PROOFS)


TASK_OF: dict[str, Task] = {Queue.FILES: make_files, Queue.DESIGNS: design_lockings, Queue.PROOFS: prove_drawings}
