"""Django app configuration of `correspondence`."""

from django.apps import AppConfig


class CorrespondenceConfig(AppConfig):
    name = "correspondence"

    def ready(self) -> None:
        from correspondence.desk import request_reminders
        from correspondence.visibility import withheld_from
        from office.docket import WITHHELD_FROM
        from oversight.reminders import MORE_MATTERS

        WITHHELD_FROM.append(withheld_from)
        MORE_MATTERS.append(request_reminders)
