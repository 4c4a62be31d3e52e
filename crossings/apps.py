"""Django app configuration of `crossings`."""

from django.apps import AppConfig


class CrossingsConfig(AppConfig):
    name = "crossings"

    def ready(self) -> None:
        from crossings.notices import write_to_every_railroad
        from office.notices import everyone_was_told

        everyone_was_told.connect(write_to_every_railroad)
