"""Takes a crossing through the acts, so that a test can start at the stage it is about."""

from datetime import date, time

from crossings.models import Crossing
from crossings.roster import Roster
from office.documents import store
from office.models import Title
from permits.acts import decisions, drafting, inspections
from permits.acts.inspections import Report
from permits.acts.issuing import issue_permit
from permits.acts.opening import casefile_at, start_application, start_petition
from permits.acts.paper import Signer, enter_paper_filing
from permits.acts.tables import OfferedTables
from permits.casefile import Casefile
from permits.contents import required_slots
from permits.models import Permit
from permits.proving import prove_waiting
from permits.standing import Standing, in_standing, with_standing
from tests.support.cast import TODAY
from tests.support.files import pdf
from upkeep.findings import Seen, itemised
from upkeep.models import Defect
from upkeep.places import in_case

PARTICULARS = {
    "application": {"scale": 100, "changes": "Two more levers."},
    "petition": {"scale": 100, "machine": "mechanical", "functions": 14, "levers": 12, "installed_by": "The builder"},
}
GOOD = Report(attended="No one", follows_plan=True, works_safely=True, staff_competent=True)
BAD = Report(attended="No one", follows_plan=True, works_safely=False, staff_competent=True, defects="Derail 4 sticks")


def jan(day):
    return date(1904, 1, day)


def feb(day):
    return date(1904, 2, day)


def seeded_permit(tower):
    return Permit.objects.get(plant__tower=tower, case=None)


class Matter:
    def __init__(self, cast, list_number):
        self.cast, self.clerk = cast, cast.clerk
        self.crossing = Crossing.objects.get(list_number=list_number)
        self.officers = [cast.officer(road.code) for road in Roster(TODAY).operators(self.crossing.railroad_ids)]
        self.officer = self.officers[0]
        self.case = None

    @property
    def file(self):
        return Casefile.read(self.case, TODAY)

    @property
    def stage(self):
        self.case.refresh_from_db()
        return self.case.stage

    def url(self, page=""):
        return f"{self.case.get_absolute_url()}{page}{'/' if page else ''}"

    def standing(self, on=TODAY):
        """As its page has it, which must be the one standing under which the list's filter finds it."""
        this = with_standing(Crossing.objects.filter(pk=self.crossing.pk), on)
        standing = this.get().standing
        assert [each for each in Standing if in_standing(this, each, on).exists()] == [standing]
        return standing

    def document(self, name="paper.pdf"):
        return store(self.officer, name, pdf(name))

    # As the railroads do it, today.

    def draft(self, kind="application", **more):
        start = start_application if kind == "application" else start_petition
        self.case = start(self.officer, self.crossing, TODAY, **more)
        return self

    def complete(self):
        contents = self.file.contents
        particulars = {name: PARTICULARS[contents.filing.kind][name] for name in contents.required}
        drafting.state_particulars(self.officer, self.case, TODAY, **particulars)
        for slot in contents.papers:
            if slot.required:
                documents = [self.document(f"{slot.key}.pdf")]
                drafting.attach_papers(self.officer, self.case, TODAY, slot=slot.key, documents=documents)
        return self

    def offer(self, tables):
        """Tables whose railroads are A and B, for the first two parties."""
        parties = Roster(TODAY).operators(self.crossing.railroad_ids)
        return OfferedTables(tables, dict(zip("AB", parties, strict=False)))

    def with_tables(self, tables):
        drafting.attach_tables(self.officer, self.case, TODAY, tables=self.offer(tables))
        prove_waiting()
        return self

    def sign(self, *officers):
        for officer in officers or [self.cast.officer(party.code) for party in self.file.parties]:
            drafting.sign_filing(officer, self.case, TODAY, version=self.file.contents.version)
        return self

    def lodge(self):
        drafting.file_with_commission(self.officer, self.case, TODAY)
        return self

    # As a clerk enters it from paper, over the winter.

    def paper(self, kind, on, **changes):
        file = casefile_at(self.crossing, kind, Roster(TODAY), changes.get("others", ()))
        arguments = {
            "scans": [self.document("scan.pdf")],
            "enclosed": [slot.key for slot in required_slots(file.case, kind, file.parties)],
            "signers": {party: Signer(f"Manager of {party.code}", Title.GENERAL_MANAGER) for party in file.parties},
            **PARTICULARS[kind],
            **changes,
        }
        if tables := changes.get("tables"):
            arguments |= {"tables": self.offer(tables), "levers": None, "functions": None}
        self.case = enter_paper_filing(self.clerk, self.crossing, on, kind=kind, **arguments)
        prove_waiting()
        return self

    def applied(self, **changes):
        return self.paper("application", jan(4), **changes)

    def approved(self, **changes):
        decisions.approve_plan(self.clerk, self.applied(**changes).case, jan(11))
        return self

    def petitioned(self, **changes):
        return self.approved(**changes).paper("petition", feb(1))

    def set_for(self, on):
        inspections.set_inspection(self.clerk, self.case, on, at=time(10), inspector=self.cast.inspector)
        return self

    def inspect(self, report=GOOD, on=None):
        on = on or feb(10)
        self.visit = inspections.log_inspection(self.cast.inspector, self.set_for(on).case, on, report=report)
        return self

    def reinspect(self, on):
        """A favourable inspection that finds every open defect repaired."""
        defects = Defect.objects.open_on(on).filter(in_case(self.case))
        return self.inspect(itemised(GOOD, seen=[Seen(each, is_repaired=True) for each in defects]), on)

    def passed(self, **changes):
        return self.petitioned(**changes).inspect()

    def issue(self, on=None, **more):
        return issue_permit(self.clerk, self.case, on or feb(18), **more)

    def permitted(self, **changes):
        return self.passed(**changes).issue()
