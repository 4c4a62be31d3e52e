"""The models of `upkeep`."""

from upkeep.models.apparatus import Alteration, Apparatus, DueTest, TestRecord
from upkeep.models.defects import Defect, DefectStep, Severity, Stage
from upkeep.models.failures import SignalFailure
from upkeep.models.rounds import CalendarFeed, Round, Stop

__all__ = [
    "Alteration",
    "Apparatus",
    "CalendarFeed",
    "Defect",
    "DefectStep",
    "DueTest",
    "Round",
    "Severity",
    "SignalFailure",
    "Stage",
    "Stop",
    "TestRecord",
]
