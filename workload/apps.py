"""Django app configuration of `workload`."""

from django.apps import AppConfig


class WorkloadConfig(AppConfig):
    name = "workload"

    def ready(self) -> None:
        from oversight.reminders import MORE_MATTERS
        from workload.time_to_decide import clock_reminders

        MORE_MATTERS.append(clock_reminders)
