from celery import shared_task

from office.doorbell import ring
from previews.rendering import render_waiting

SECONDS_AT_A_TIME = 3


@shared_task
def render_previews() -> None:
    """A backlog is worked in turns, so that proofs and mail get theirs."""
    if render_waiting(seconds=SECONDS_AT_A_TIME):
        ring(render_previews)
