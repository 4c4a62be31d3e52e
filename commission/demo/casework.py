"""A practice case at every stage, made through the same acts as a real one.

They stand at crossings of the 1903 order, whose deadline has not come, so that they disturb no finding of
lateness. Their towers are numbered from 901, which leaves 31 for the first permit that a visitor issues.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from datetime import date, time
from functools import partial
from typing import Any

from crossings.models import Crossing
from interlocking.track.editing import Drawing
from interlocking.track.starts import single_crossing
from office.calendar import move_calendar, today
from office.documents import store
from office.models import Document, Office, User
from office.pdf import typeset
from permits.acts import decisions, drafting, endings, inspections
from permits.acts.inspections import Report
from permits.acts.issuing import issue_permit
from permits.acts.opening import start_application, start_petition
from permits.acts.paper import Signer, enter_paper_filing
from permits.acts.tables import OfferedTables
from permits.acts.visits import log_routine_visit
from permits.casefile import Casefile
from permits.contents import required_slots
from permits.models import Case, Permit
from permits.proving import prove_waiting

HOMES = ("2", "6", "8", "12")
DERAILS = ("3", "9")
NEAR_APPROACH = slice(6, 9)  # The second road's first distant, home and derail.
PETITION = {"machine": "mechanical", "functions": 16, "levers": 12, "installed_by": "Practice builder"}
FAVOURABLE = Report(attended="No one (practice).", follows_plan=True, works_safely=True, staff_competent=True)
DEFECTIVE = Report(
    attended="No one (practice).",
    follows_plan=True,
    works_safely=False,
    staff_competent=True,
    defects="Practice defect: the north derail does not close fully.",
)


@dataclass
class Cast:
    clerk: User
    inspector: User
    officers: dict[int, User] = field(default_factory=dict)


class Practice:
    """One practice case, and the moves that its people can make today."""

    case: Case

    def __init__(self, cast: Cast, paper: Document, list_number: int | Crossing, *, with_tables: bool = False) -> None:
        self.with_tables = with_tables
        self.cast = cast
        self.clerk = cast.clerk
        self.paper = paper
        self.crossing = Crossing.objects.get(list_number=list_number) if isinstance(list_number, int) else list_number
        self.railroads = list(self.crossing.railroads.all())
        self.officers = [cast.officers[railroad.pk] for railroad in self.railroads]

    def draft(self, start: Callable[..., Case], **particulars: object) -> None:
        self.case = start(self.officers[0], self.crossing, today())
        drafting.state_particulars(self.officers[0], self.case, today(), scale=100, remarks="Practice.", **particulars)

    def tables(self, *, near: bool = False, faulty: bool = False) -> OfferedTables:
        """A single crossing, at practice distances. `near` sets one derail too close; `faulty` drops some locking."""
        drawing = Drawing(single_crossing(*(railroad.abbreviation for railroad in self.railroads[:2])))
        drawing.add_row("plant", name=f"{self.crossing.location} (practice)", machine="mechanical")
        for fitting in drawing.rows["fittings"]:
            if fitting["kind"] == "derail":
                fitting["detector_bar_ft"] = "50"
        if near:
            for fitting in drawing.rows["fittings"][NEAR_APPROACH]:
                fitting["at_ft"] = str(int(fitting["at_ft"]) + 100)
        drawing.design()
        if faulty:
            for row in (each for each in drawing.rows["locking"] if each["lever"] in HOMES):
                row["locks"] = " ".join(term for term in row["locks"].split() if term not in DERAILS)
        return OfferedTables(drawing.tables)

    def attach(self, tables: OfferedTables) -> None:
        drafting.attach_tables(self.officers[0], self.case, today(), tables=tables)

    def complete(self, *, signers: int | None = None) -> None:
        on = today()
        for slot in Casefile.read(self.case, on).contents.papers:
            if slot.required:
                drafting.attach_papers(self.officers[0], self.case, on, slot=slot.key, documents=[self.paper])
        version = Casefile.read(self.case, on).contents.version
        for officer in self.officers[:signers]:
            drafting.sign_filing(officer, self.case, on, version=version)

    def file_on_paper(self, kind: str, on: date, **particulars: Any) -> None:
        slots = required_slots(Case(rulebook_id=Office.objects.get().rulebook_id), kind, self.railroads)
        self.case = enter_paper_filing(
            self.clerk,
            self.crossing,
            on,
            kind=kind,
            scans=[self.paper],
            enclosed=[slot.key for slot in slots],
            signers={
                road: Signer(each.name, each.title) for road, each in zip(self.railroads, self.officers, strict=True)
            },
            scale=100,
            **particulars,
        )

    def applied(self) -> "Practice":
        self.file_on_paper("application", date(1904, 1, 4), tables=self.tables() if self.with_tables else None)
        prove_waiting()
        return self

    def approved(self) -> "Practice":
        decisions.approve_plan(self.clerk, self.applied().case, date(1904, 1, 11))
        return self

    def petitioned(self) -> "Practice":
        tables = self.tables(near=True) if self.with_tables else None
        self.approved().file_on_paper("petition", date(1904, 2, 8), tables=tables, **PETITION)
        return self

    def set_for(self, on: date) -> None:
        inspections.set_inspection(self.clerk, self.petitioned().case, on, at=time(10), inspector=self.cast.inspector)

    def inspected(self, report: Report) -> "Practice":
        self.set_for(date(1904, 2, 15))
        inspections.log_inspection(self.cast.inspector, self.case, date(1904, 2, 15), report=report)
        return self

    def permitted(self, tower: int) -> Permit:
        return issue_permit(self.clerk, self.inspected(FAVOURABLE).case, date(1904, 2, 17), tower=tower)


def make_practice_cases(cast: Cast) -> None:
    clerk = cast.clerk
    on = date(1904, 3, 1)
    move_calendar(clerk, on)
    at = partial(Practice, cast, store(clerk, "practice-paper.pdf", typeset("practice_paper.typ", {})))

    at(48).draft(start_application)

    half_signed = at(49)
    half_signed.draft(start_application)
    half_signed.attach(half_signed.tables(faulty=True))
    half_signed.complete(signers=1)

    filed = at(50)
    filed.draft(start_application)
    filed.attach(filed.tables(near=True))
    filed.complete()
    drafting.file_with_commission(filed.officers[0], filed.case, on)

    reason = "Practice: the profile stops short of one mile on the south side."
    decisions.return_filing(clerk, at(51).applied().case, date(1904, 1, 11), reasons=reason)
    at(52).approved()
    at(53).approved().draft(start_petition, **PETITION)
    at(54).petitioned()
    reason = "Practice: the locking diagram leaves out two levers."
    decisions.return_filing(clerk, at(55).petitioned().case, date(1904, 2, 10), reasons=reason)
    at(56, with_tables=True).set_for(date(1904, 3, 7))
    at(57).inspected(DEFECTIVE)

    repaired = at(58).inspected(DEFECTIVE)
    inspections.report_repairs(repaired.officers[0], repaired.case, on, repairs="Practice: the derail is reset.")

    at(59).inspected(FAVOURABLE)
    log_routine_visit(cast.inspector, at(60).permitted(901).plant, on, report=DEFECTIVE)
    endings.cancel_permit(clerk, at(61).permitted(902), on, grounds="Practice: the tower was left unstaffed.")

    reason = "Practice: the plan shows no derails."
    decisions.deny_filing(clerk, at(62).applied().case, date(1904, 1, 11), reasons=reason)
    drafting.withdraw_filing(clerk, at(44).applied().case, date(1904, 1, 8), reason="Practice: filed too soon.")
    decisions.close_case(clerk, at(47).approved().case, on, reasons="Practice: the roads will submit another design.")
