"""A round's pack as a PDF: for each stop its briefing, its test sheet, and a blank to fill in by hand."""

from collections.abc import Iterator, Sequence

from correspondence.subjects import parties_to
from crossings.models import Plant
from crossings.roster import Roster
from office.calendar import today
from office.current import is_on, policies, the_office, worded
from office.dates import long_date, long_month
from office.models import User
from office.pdf import Paper
from office.print_blocks import Block, facts, heading, table, text
from permits.casefile import Casefile
from permits.checklist import Line, blank_checklist
from permits.conformity import Conformity
from permits.models import FINDINGS, Case, Version, Visit
from upkeep.briefing import RECENT_MONTHS, Briefing, gravest_first
from upkeep.itinerary import itinerary
from upkeep.models import Defect, Round
from upkeep.periodic import catalogue as periodic
from upkeep.places import in_case

BOX = "[   ]"
RULED_LINE = "\n\n"


def pack_paper(round: Round, reader: User) -> Paper:
    office = the_office()
    roster = Roster(today())
    stops = []
    for call in itinerary(round):
        if call.obstacle:
            blocks = [text(f"{call.obstacle}.")]
        elif isinstance(call.subject, Plant):
            blocks = list(_of_a_plant(Briefing(call.subject, reader, roster, roster.on)))
        else:
            blocks = list(_of_a_case(call.subject, roster))
        stops.append({"title": str(call.stop), "blocks": blocks})
    cover = facts({worded("Inspector"): round.inspector, "As the record stood on": long_date(office.today)})
    data = {"commission": office.name, "watermark": "Practice" if office.is_demo else ""}
    return Paper("round_pack.typ", {**data, "title": str(round), "cover": cover, "stops": stops})


def _of_a_plant(briefing: Briefing) -> Iterator[Block]:
    permit = briefing.permit
    approval = briefing.approval
    sheet = briefing.sheet
    assert permit is not None
    plan = f"Approved on {long_date(approval.on)}, in case {approval.case.number}" if approval else "Not held"
    yield facts(
        {
            "Railroads": "\n".join(map(str, parties_to(briefing.plant, briefing.roster))),
            "Permit": f"{permit.number}, of {long_date(permit.issued_on)}",
            "Machine": permit.get_machine_display() or "Not known",
            "Working levers": permit.levers or "Not known",
            "Plan": plan,
        }
    )
    yield from _defects(briefing.open_defects)
    if is_on(periodic.POLICY):
        yield from _tests(briefing)
    yield from _visits(briefing.visits)
    if policies().report_due_day:
        yield from _reports(briefing)

    yield heading("Accidents of the last two years")
    accidents = [(long_date(each.day), _count(each.killed), _count(each.injured)) for each in briefing.accidents]
    yield table({"Day": 2, "Killed": 1, "Injured": 1}, accidents) if accidents else text("None is reported.")

    conformity = Conformity.at(list(permit.crossings.all()), permit.machine, briefing.on)
    own = blank_checklist(the_office().rulebook, sheet.plan if sheet else None, permit.machine)
    yield from _blank([*conformity.annotate(own), *conformity.lines])
    yield from _test_sheet(sheet)


def _tests(briefing: Briefing) -> Iterator[Block]:
    yield heading("Periodic tests overdue or failed")
    rows = [
        (each.piece.name, each.requirement, long_date(each.due_on), ". ".join(m for m, _ in each.marks_on(briefing.on)))
        for each in briefing.tests_wanting
    ]
    if rows:
        yield table({"Apparatus": 3, "Test": 3, "Due": 2, "State": 3}, rows)
    else:
        yield text("None is known to be." if briefing.has_apparatus else "No apparatus is listed.")
    if briefing.tests_unknown:
        yield text(f"Tests with no pass on record: {briefing.tests_unknown}.")


def _reports(briefing: Briefing) -> Iterator[Block]:
    yield heading(f"Monthly reports of the last {RECENT_MONTHS} months")
    reports = [
        (
            long_month(each.month),
            each.railroad.abbreviation,
            each.get_condition_display(),
            each.failures,
            each.failure_details,
        )
        for each in briefing.reports
    ]
    widths = {"Month": 3, "Railroad": 3, "Condition": 3, "Failures": 2, "What": 7}
    yield table(widths, reports) if reports else text("None is filed.")


def _of_a_case(case: Case, roster: Roster) -> Iterator[Block]:
    file = Casefile.read(case, roster.on)
    visit = file.awaited_visit
    sheet = file.sheet
    yield facts(
        {
            "Railroads": "\n".join(map(str, file.parties)),
            "Set for": visit and visit.when_set,
            **file.contents.particulars,
        }
    )
    yield from _defects(gravest_first(Defect.objects.open_on(roster.on).filter(in_case(case))))
    yield from _visits([each for each in file.case.visits.all() if each.visited_on])
    conformity = file.conformity(roster.on)
    own = blank_checklist(case.rulebook, sheet.plan if sheet else None, file.contents.version.machine)
    yield from _blank([*conformity.annotate(own), *conformity.lines])
    yield from _test_sheet(sheet)


def _count(number: int | None) -> object:
    return "Not known" if number is None else number


def _defects(defects: Sequence[Defect]) -> Iterator[Block]:
    yield heading("Open defects")
    rows = [
        (each.pk, each.in_brief, f"{each.get_severity_display()}. {each.outcome[0]}; {each.due_in_words}.", BOX, BOX)
        for each in defects
    ]
    widths = {"Defect": 2, "What is wrong": 9, "Stands": 6, "Repaired": 3, "Not yet": 2}
    yield table(widths, rows) if rows else text("None is open.")


def _visits(visits: Sequence[Visit]) -> Iterator[Block]:
    yield heading("Past visits")
    rows = [(long_date(each.visited_on), each.inspector_name, each.outcome[0], each.defects) for each in visits]
    yield table({"Day": 3, "By": 3, "Outcome": 3, "Defects": 8}, rows) if rows else text("None is on record.")


def _blank(lines: Sequence[Line]) -> Iterator[Block]:
    yield heading("This visit")
    findings = {worded(finding): f"{BOX} Yes      {BOX} No" for finding in FINDINGS.values()}
    yield facts({"Day": " ", "Who attended": RULED_LINE, **findings, "New defects": RULED_LINE * 3})
    rows = [
        (
            f"{line.rule.citation}. {line.rule.title}",
            "\n".join(
                [
                    *(f"{each.what} ({each.check.limit}): ________" for each in line.findings if each.check.has_limit),
                    *line.outstanding,
                    line.excuse,
                ]
            ).strip(),
            BOX,
            BOX,
        )
        for line in lines
    ]
    yield table({"Rule": 6, "To measure": 11, "In order": 2, "Defect": 2}, rows)


def _test_sheet(sheet: Version | None) -> Iterator[Block]:
    yield heading("Test sheet")
    if sheet is None or sheet.tables is None:
        yield text("No plan tables are on file, so there is none.")
        return
    proof = sheet.tables.proof
    yield text(f"{proof.outcome[0]}. Start each line with every lever normal.")
    yield from (text(gap) for gap in proof.gaps)
    yield from (text(each.words) for each in proof.reservations)
    trials = [(trial.told, ", ".join(map(str, trial.refused)), BOX) for trial in proof.trials]
    yield table({"Must work": 9, "Then must be refused": 6, "Right": 2}, trials)
    if untried := proof.untried:
        yield text(f"Test the locking of these levers from the tables: {', '.join(map(str, untried))}.")
    if not sheet.tables.plan.track:
        pairs = [(pair.told, " with ".join(pair.routes), BOX) for pair in proof.together.pairs]
        yield table({"Moves": 7, "Must be clear of each other on the ground": 8, "Right": 2}, pairs)
