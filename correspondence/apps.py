from django.apps import AppConfig


class CorrespondenceConfig(AppConfig):
    name = "correspondence"

    def ready(self) -> None:
        from correspondence.desk import request_reminders
        from oversight.reminders import MORE_MATTERS

        MORE_MATTERS.append(request_reminders)
