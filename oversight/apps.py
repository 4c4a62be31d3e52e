"""Django app configuration of `oversight`."""

from django.apps import AppConfig


class OversightConfig(AppConfig):
    name = "oversight"

    def ready(self) -> None:
        from office.derived import register
        from oversight.duty_runs import DUTY_RUNS
        from oversight.obligation_periods import OBLIGATION_PERIODS

        register(OBLIGATION_PERIODS, DUTY_RUNS)
