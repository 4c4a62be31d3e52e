"""Celery tasks of `permits`."""

from celery import shared_task

from office.lanes import in_its_own_lane
from permits.proving import prove_waiting


@shared_task
@in_its_own_lane
def prove_lockings() -> None:
    prove_waiting()
