"""Recording periodic tests, and what follows from a failure or a retest."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from crossings.roster import Roster
from interlocking.wording import counted
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import today
from office.current import caching_office, require_policy
from office.dates import long_date
from office.grouping import group_by
from office.journal import journaled
from office.models import User
from office.refusals import Refusal, check_each, check_fields, require_text
from oversight.visibility import check_acts_for
from upkeep.acts.apparatus import KEEPERS, check_in_use
from upkeep.acts.defects import add_step, announce_defects, open_defect
from upkeep.findings import Found, usual_due_date
from upkeep.models import Apparatus, Defect, DefectStep, DueTest, Severity, TestRecord
from upkeep.periodic.catalogue import POLICY, Requirement, requirements_of
from upkeep.periodic.due import work_out_again
from upkeep.periodic.readings import least_for, parse_reading, show_reading
from upkeep.periodic.schedule import FAILED, PASSED
from upkeep.places import parties_at, surviving

Left = TestRecord.Left


@dataclass(frozen=True, kw_only=True)
class Test:
    """One test as it is reported. Where there is a reading, that decides the result."""

    __test__ = False  # For pytest.

    piece: Apparatus
    requirement: Requirement
    on: date
    result: str = ""
    reading: str = ""
    work: str = ""
    left: str = ""  # In order, if it passed.
    signed_by: str = ""  # The actor, if they are of the railroad.


@journaled
@caching_office()
def record_tests(actor: User, tests: Sequence[Test], *, dry_run: bool = False) -> list[TestRecord]:
    """A railroad's people record their own railroad's. A clerk enters any from paper, and names who signed."""
    require(actor, *KEEPERS, to="record a test")
    require_policy(POLICY)
    if not tests:
        raise Refusal("No test is filled in. Give the result or the reading of at least one.")
    roster = Roster(today())
    records: list[TestRecord] = []
    pieces = Apparatus.objects.select_for_update(no_key=True, of=["self"]).select_related("plant", "railroad")
    locked = pieces.filter(pk__in={test.piece.pk for test in tests}).order_by("pk").in_bulk()
    for railroad in {piece.railroad for piece in locked.values()}:
        check_acts_for(actor, railroad, roster)
    check_each(tests, lambda test: records.append(_record_of(test, locked.get(test.piece.pk), actor, roster)))
    if not dry_run:
        insert_all(records)
        work_out_again(list(locked))
        _enter(actor, records)
        _follow(actor, records, roster)
    return records


def _record_of(test: Test, piece: Apparatus | None, author: User, roster: Roster) -> TestRecord:
    if piece is None:
        raise Refusal(f"{test.piece.name} has been struck out.", field="piece")
    if test.requirement not in requirements_of(piece.kind):
        raise Refusal(f"{piece.name} is of a kind that has no such test.", field="piece")
    own_name = author.name if author.is_of_railroad else ""
    record = TestRecord(
        piece=piece,
        railroad=roster.as_of(test.on).operator(piece.railroad_id),
        test_key=test.requirement.key,
        tested_on=test.on,
        work=test.work.strip(),
        signed_by=require_text(test.signed_by or own_name, "Name who made the test, and signed.", field="signed_by"),
        is_own_signature=not test.signed_by,
        entered_by=author,
    )
    try:
        _judge(record, test)
    except Refusal as of_the_result:
        _add_any_of_the_day(of_the_result, piece, test.on)
        raise
    check_in_use(piece, test.on, field="on")
    record.left = _left(record, test.left)
    check_fields(record)
    return record


def _add_any_of_the_day(refusal: Refusal, piece: Apparatus, on: date) -> None:
    """So that a wrong day and a wrong reading are told together."""
    try:
        check_in_use(piece, on, field="on")
    except Refusal as of_the_day:
        refusal.error_dict.update(of_the_day.error_dict)


def _judge(record: TestRecord, test: Test) -> None:
    standard = test.requirement.test
    if not test.reading.strip():
        if standard.unit and test.result != FAILED:
            raise Refusal(f"Give the reading, in {standard.unit}.", field="reading")
        if test.result not in (PASSED, FAILED):
            raise Refusal("Say whether it passed or failed.", field="result")
        record.passed = test.result == PASSED
        return
    if not standard.unit:
        raise Refusal("This test takes no reading. Say whether it passed or failed.", field="reading")
    try:
        record.reading = parse_reading(test.reading, standard.unit)
    except ValueError as error:
        raise Refusal(str(error), field="reading") from None
    record.least = least_for(standard, record.piece.set_seconds)
    assert record.least is not None, "A timer is listed only with its set time."
    if record.reading < record.least and test.result == PASSED:
        rule = test.requirement.rule.citation
        words = f"{record.reading_in_words} does not pass: {rule} asks for {record.limit_in_words}."
        raise Refusal(words, field="reading")
    record.passed = record.reading >= record.least and test.result != FAILED


def _left(record: TestRecord, given: str) -> str:
    if record.passed:
        return given or Left.IN_ORDER
    if given in (Left.AWAITING_REPAIR, Left.OUT_OF_SERVICE):
        return given
    failure = f"{record.reading_in_words} fails." if record.reading is not None else "It failed."
    if given:
        advice = "Say how it was left before any repair, and record the retest as a test of its own."
    else:
        advice = f"{'It must be out of service. ' if record.must_be_out else ''}Say how it was left."
    raise Refusal(f"{failure} {advice}", field="left")


def _enter(author: User, records: list[TestRecord]) -> None:
    entries = []
    for plant, its in group_by(records, lambda record: record.piece.plant).items():
        failed = sum(not record.passed for record in its)
        summary = f"{plant}, {plant.location}: {counted(len(its), 'test')} recorded, {failed or 'none'} failed"
        last_day = max(record.tested_on for record in its)
        about = [plant, *dict.fromkeys(record.piece for record in its)]
        entries.append(docket.entry("record_tests", author, last_day, summary, about=about))
    insert_all(entries)


def _follow(author: User, records: list[TestRecord], roster: Roster) -> None:
    """Only a test's latest record says how the piece now is, so older ones open and move no defect."""
    latest = {(each.piece_id, each.test_key): each for each in sorted(records, key=lambda each: each.tested_on)}
    pieces = {piece for piece, _ in latest}
    now = DueTest.objects.filter(piece__in=pieces, until=None).values_list("piece", "test_key", "since", "has_failed")
    defects = Defect.objects.open_on(roster.on).filter(test_record__piece__in=pieces).select_related("test_record")
    open_defects = {(each.test_record.piece_id, each.test_record.test_key): each for each in defects}
    opened = []
    for piece, key, since, has_failed in now:
        record = latest.get((piece, key))
        if record is None or has_failed == record.passed or surviving(record.piece.plant).retired_on:
            continue
        if defect := open_defects.get((piece, key)):
            if record.tested_on == since and record.tested_on >= defect.found_on:
                _answer_for(defect, record, author)
        elif has_failed:
            opened.append(_open_a_defect(record, roster))
    for its in group_by(opened, lambda defect: defect.plant_id).values():
        announce_defects(author, its, max(defect.found_on for defect in its))


def _in_words(record: TestRecord) -> str:
    needed = record.requirement
    sentences = [f"{needed} {record.result} on {long_date(record.tested_on)}."]
    if record.reading is not None:
        sentences.append(f"It read {record.reading_in_words}; {needed.rule.citation} asks for {record.limit_in_words}.")
    if record.must_be_out:
        floor = needed.test.least_in_service
        below = f" below {show_reading(floor, needed.test.unit)}" if floor else " until it passes"
        sentences.append(f"It must be out of service{below}.")
    sentences.append(f"It was left {record.get_left_display().lower()}.")
    return " ".join(sentences)


def _open_a_defect(record: TestRecord, roster: Roster) -> Defect:
    plant = record.piece.plant
    maintainer = roster.operator(record.piece.railroad_id)
    place = {"crossing": plant.crossing, "plant": plant}
    found = Found(
        description=_in_words(record),
        apparatus=record.piece.name,
        rule_key=record.requirement.rule.key,
        severity=Severity.UNSAFE if record.must_be_out else Severity.REPAIR,
        railroad=maintainer if maintainer in parties_at(Defect(**place), roster) else None,
    )
    return open_defect(found, record.tested_on, test_record=record, **place)


def _answer_for(defect: Defect, record: TestRecord, author: User) -> None:
    """A retest that passes is the railroad's report of the repair. An inspector still verifies it."""
    if record.must_be_out and defect.severity != Severity.UNSAFE:
        defect.severity = Severity.UNSAFE
        defect.due_on = min(filter(None, [defect.due_on, usual_due_date(Severity.UNSAFE, record.tested_on)]))
        defect.save(update_fields=["severity", "due_on"])
    step = DefectStep(
        defect=defect,
        kind=DefectStep.Kind.REPAIRED if record.passed else DefectStep.Kind.REOPENED,
        on=record.tested_on,
        text="\n".join(filter(None, [_in_words(record), record.work])),
        by_name=f"{record.signed_by}, for the {record.railroad.abbreviation}",
        test_record=record,
    )
    add_step(author, step, ())
