from celery import shared_task

from downloads import prepared_files
from downloads.limits import forget_whole_allowances
from office.lanes import in_its_own_lane


@shared_task
@in_its_own_lane
def make_files() -> None:
    prepared_files.make_waiting()
    prepared_files.forget_old_files()
    forget_whole_allowances()
