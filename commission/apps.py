"""Django app configuration of `commission`."""

from django.apps import AppConfig
from django.conf import settings
from django.db.models.signals import post_migrate

from interlocking.rulebooks import add_folder


class CommissionConfig(AppConfig):
    name = "commission"

    def ready(self) -> None:
        add_folder(settings.DATA.rulebooks)
        # Makes this project's Celery application the one that tasks are sent through.
        from commission import celery  # noqa: F401
        from commission.safekeeping.upgrading import mend_after_an_upgrade

        post_migrate.connect(mend_after_an_upgrade, sender=self)
