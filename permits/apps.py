"""Django app configuration of `permits`."""

from django.apps import AppConfig


class PermitsConfig(AppConfig):
    name = "permits"

    def ready(self) -> None:
        from office.derived import register
        from permits.spellings import SPELLINGS
        from permits.standing_periods import STANDING_PERIODS

        register(STANDING_PERIODS, SPELLINGS)
