from oversight.models.accidents import Accident, AccidentReport
from oversight.models.referrals import Referral
from oversight.models.reminders import Reminder, ReminderDay
from oversight.models.reports import Condition, MonthlyReport, ReportDraft
from oversight.models.traffic import TrafficCount

__all__ = [
    "Accident",
    "AccidentReport",
    "Condition",
    "MonthlyReport",
    "Referral",
    "Reminder",
    "ReminderDay",
    "ReportDraft",
    "TrafficCount",
]
