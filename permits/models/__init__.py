from permits.models.cases import Case, Event, Milestone
from permits.models.filings import Filing, Paper, Signature, Version
from permits.models.permits import Certificate, Ending, Holder, Permit
from permits.models.plans import PlanTables, Proof, Variance
from permits.models.visits import FINDINGS, Visit

__all__ = [
    "FINDINGS",
    "Case",
    "Certificate",
    "Ending",
    "Event",
    "Filing",
    "Holder",
    "Milestone",
    "Paper",
    "Permit",
    "PlanTables",
    "Proof",
    "Signature",
    "Variance",
    "Version",
    "Visit",
]
