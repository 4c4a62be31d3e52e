"""Recording periodic tests."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.utils import timezone

from crossings.roster import Roster
from interlocking.wording import counted
from office import docket
from office.access import require
from office.bulk import insert_all
from office.calendar import today
from office.current import caching_office, require_policy
from office.grouping import group_by
from office.journal import journaled
from office.models import User
from office.refusals import Refusal, check_each, check_fields, require_text
from oversight.visibility import check_acts_for
from upkeep.acts.apparatus import KEEPERS, check_in_use
from upkeep.acts.failed_tests import follow_tests
from upkeep.models import Apparatus, TestRecord
from upkeep.periodic.catalogue import POLICY, Requirement, requirements_of
from upkeep.periodic.due import work_out_again
from upkeep.periodic.readings import least_for, parse_reading
from upkeep.periodic.same_day import before_the_rest
from upkeep.periodic.schedule import FAILED, PASSED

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
    made_at: datetime | None = None  # It puts one day's tests in order. Without it, they are in the order of entry.
    came_first: bool = False  # It was made before all that is on record of the piece for its day.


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
        follow_tests(actor, records, roster)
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
        made_at=_moment_of(test, piece),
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


def _moment_of(test: Test, piece: Apparatus) -> datetime:
    now = timezone.now()
    return before_the_rest(piece, test.on) if test.came_first else min(test.made_at or now, now)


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
