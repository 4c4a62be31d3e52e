"""Django app configuration of `upkeep`."""

from collections.abc import Sequence
from typing import Any

from django.apps import AppConfig
from django.db import transaction
from django.db.migrations import Migration
from django.db.models.signals import post_migrate

CHANGES_THE_SCHEDULE = ("upkeep", "0014_order_of_earlier_steps")


def follow_a_changed_schedule(plan: Sequence[tuple[Migration, bool]] | None = None, **signal: Any) -> None:
    """The due table is worked out by today's code, so that waits until the tables have today's shape."""
    from upkeep.periodic.due import work_out_repaired_pieces

    applied = [(migration.app_label, migration.name) for migration, is_backwards in plan or () if not is_backwards]
    if CHANGES_THE_SCHEDULE in applied:
        with transaction.atomic():
            work_out_repaired_pieces()


class UpkeepConfig(AppConfig):
    name = "upkeep"

    def ready(self) -> None:
        from oversight.reminders import MORE_MATTERS
        from oversight.signals import accident_retimed, reports_filed
        from permits import signals
        from upkeep import permit_bars, sources
        from upkeep.acts.failures import check_an_accidents_time
        from upkeep.desk import defect_reminders
        from upkeep.periodic.desk import reminders

        signals.visit_logged.connect(sources.follow_a_visit)
        signals.visit_redated.connect(sources.follow_a_visits_date)
        signals.repairs_reported.connect(sources.follow_repairs_in_a_case)
        signals.permit_considered.connect(permit_bars.unsafe_defects)
        signals.permit_issued.connect(sources.follow_a_permit)
        signals.plant_retired.connect(sources.check_a_retirement)
        signals.relief_granted.connect(sources.follow_relief)
        reports_filed.connect(sources.follow_monthly_reports)
        accident_retimed.connect(check_an_accidents_time)
        post_migrate.connect(follow_a_changed_schedule, sender=self)
        MORE_MATTERS.extend([defect_reminders, reminders])
