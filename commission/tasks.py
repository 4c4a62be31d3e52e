from celery import shared_task

from commission import prepared_files
from commission.importing import jobs


@shared_task
def work_on_imports() -> None:
    jobs.work_on_waiting()
    jobs.forget_old_imports()


@shared_task
def make_files() -> None:
    prepared_files.make_waiting()
    prepared_files.forget_old_files()
