"""Django app configuration of `upkeep`."""

from django.apps import AppConfig


class UpkeepConfig(AppConfig):
    name = "upkeep"

    def ready(self) -> None:
        from oversight.reminders import MORE_MATTERS
        from oversight.signals import reports_filed
        from permits import signals
        from upkeep import sources
        from upkeep.desk import defect_reminders
        from upkeep.periodic.desk import reminders

        signals.visit_logged.connect(sources.follow_a_visit)
        signals.visit_redated.connect(sources.follow_a_visits_date)
        signals.repairs_reported.connect(sources.follow_repairs_in_a_case)
        signals.permit_issued.connect(sources.follow_a_permit)
        signals.plant_retired.connect(sources.check_a_retirement)
        signals.relief_granted.connect(sources.follow_relief)
        reports_filed.connect(sources.follow_monthly_reports)
        MORE_MATTERS.extend([defect_reminders, reminders])
