from celery import shared_task

from permits.proving import prove_waiting


@shared_task
def prove_lockings() -> None:
    prove_waiting()
