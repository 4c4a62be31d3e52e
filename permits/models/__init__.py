"""The models of `permits`."""

from permits.models.cases import Case, Event, Milestone
from permits.models.conformity import Equipment, Relief
from permits.models.derived import CrossingSpelling, StaleStanding, StandingPeriod
from permits.models.filings import Filing, Paper, Signature, Version
from permits.models.permits import Certificate, Ending, Holder, Permit
from permits.models.plans import PlanTables, Proof, Variance
from permits.models.visits import FINDINGS, Examination, Visit

__all__ = [
    "FINDINGS",
    "Case",
    "Certificate",
    "CrossingSpelling",
    "Ending",
    "Equipment",
    "Event",
    "Examination",
    "Filing",
    "Holder",
    "Milestone",
    "Paper",
    "Permit",
    "PlanTables",
    "Proof",
    "Relief",
    "Signature",
    "StaleStanding",
    "StandingPeriod",
    "Variance",
    "Version",
    "Visit",
]
