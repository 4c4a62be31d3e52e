"""Celery tasks of `plant_changes`."""

from celery import shared_task

from plant_changes.acts.deciding import carry_out_those_due


@shared_task
def carry_out_decisions() -> None:
    carry_out_those_due()
