from django.apps import AppConfig


class CommissionConfig(AppConfig):
    name = "commission"

    def ready(self) -> None:
        # Makes this project's Celery application the one that tasks are sent through.
        from commission import celery  # noqa: F401
