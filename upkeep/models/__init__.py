from upkeep.models.defects import Defect, DefectStep, Severity, Stage
from upkeep.models.rounds import CalendarFeed, Round, Stop

__all__ = ["CalendarFeed", "Defect", "DefectStep", "Round", "Severity", "Stage", "Stop"]
