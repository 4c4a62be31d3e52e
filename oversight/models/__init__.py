"""The models of `oversight`."""

from oversight.models.accidents import Accident, AccidentReport
from oversight.models.derived import CountForRailroad, CountUnderOrder, DutyRun, DutyTotal, ObligationPeriod, StaleDuty
from oversight.models.excuses import Excuse
from oversight.models.protection import ProtectionCase
from oversight.models.referrals import Referral
from oversight.models.reminders import Reminder, ReminderDay
from oversight.models.reports import Condition, MonthlyReport, ReportDraft, ReportedMonths
from oversight.models.traffic import TrafficCount

__all__ = [
    "Accident",
    "AccidentReport",
    "Condition",
    "CountForRailroad",
    "CountUnderOrder",
    "DutyRun",
    "DutyTotal",
    "Excuse",
    "MonthlyReport",
    "ObligationPeriod",
    "ProtectionCase",
    "Referral",
    "Reminder",
    "ReminderDay",
    "ReportDraft",
    "ReportedMonths",
    "StaleDuty",
    "TrafficCount",
]
