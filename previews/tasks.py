"""Celery tasks of `previews`."""

from celery import shared_task

from office.lanes import in_its_own_lane
from previews.rendering import render_waiting

SECONDS_AT_A_TIME = 3


@shared_task
@in_its_own_lane
def render_previews() -> None:
    while render_waiting(seconds=SECONDS_AT_A_TIME):
        pass
