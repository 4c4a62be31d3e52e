from celery import shared_task

from commission.importing import jobs


@shared_task
def work_on_imports() -> None:
    jobs.work_on_waiting()
    jobs.forget_old_imports()
