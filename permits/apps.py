"""Django app configuration of `permits`."""

from django.apps import AppConfig


class PermitsConfig(AppConfig):
    name = "permits"

    def ready(self) -> None:
        from office.journal import act_is_ending
        from permits.standing_periods import refresh_standings

        act_is_ending.connect(refresh_standings)
