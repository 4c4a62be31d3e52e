"""The defects of failed tests. They come out the same in whatever order the tests and the findings are entered.

A failure opens a defect, unless one was open for that test when it was made. While a defect is open, each further test
is one of its steps: a failure reopens it, and a pass reports its repair. These run inside an act.
"""

from collections.abc import Collection, Sequence
from datetime import date, timedelta

from crossings.roster import Roster
from office import docket
from office.calendar import today
from office.dates import long_date
from office.grouping import group_by
from office.models import User
from office.notices import DAYS_AS_NEWS
from office.sql import any_of
from office.triggers import guards_lifted
from upkeep.acts.defects import add_step, announce_change, announce_defects, open_defect
from upkeep.findings import Found, due_date_if_news, make_graver, usual_due_date
from upkeep.models import Apparatus, Defect, DefectStep, Severity, TestRecord
from upkeep.periodic.readings import show_reading
from upkeep.places import parties_at, surviving

Kind = DefectStep.Kind


def follow_tests(author: User, records: Sequence[TestRecord], roster: Roster) -> None:
    """For records that have just been saved."""
    with_defects = Defect.objects.filter(test_record__piece__in=any_of({record.piece_id for record in records}))
    troubled = set(with_defects.values_list("test_record__piece", "test_record__test_key"))
    troubled |= {_test_of(record) for record in records if not record.passed}
    on_file = TestRecord.objects.filter(piece__in=any_of({piece for piece, _ in troubled}))
    histories = group_by(on_file, _test_of)
    new = group_by((record for record in records if _test_of(record) in troubled), _test_of)
    kept_since = _first_days_kept({its[0].piece for its in new.values()})

    opened = []
    for test, its in new.items():
        piece = its[0].piece
        if not surviving(piece.plant).retired_on:
            history = _History(author, piece, histories[test], roster)
            opened += history.take_in(its, kept_since=kept_since[piece])
    for at_one_plant in group_by(opened, lambda defect: defect.plant_id).values():
        announce_defects(author, at_one_plant, max(defect.found_on for defect in at_one_plant))


def follow_a_finding(author: User, step: DefectStep) -> None:
    """For an inspector's finding, which may be older than tests that are on record already."""
    opening = step.defect.test_record
    if opening is None or surviving(opening.piece.plant).retired_on:
        return
    records = list(opening.piece.records.filter(test_key=opening.test_key))
    history = _History(author, opening.piece, records, Roster(today()))
    if step.kind == Kind.REOPENED:
        history.catch_up(step.defect)
    elif defect := history.part_after(step):
        announce_defects(author, [defect], defect.found_on)


def follow_struck_tests(defect_ids: Collection[int], record_ids: Collection[int]) -> None:
    """A defect is struck with its first failure. If another of its failures still stands, that gets a new one."""
    struck = TestRecord.with_struck.filter(pk__in=any_of(record_ids), passed=False)
    struck_tests = set(struck.values_list("piece", "test_key"))
    for defect in (
        Defect.with_struck.filter(pk__in=any_of(defect_ids)).exclude(test_record=None).exclude(struck_by=None)
    ):
        opening = TestRecord.with_struck.get(pk=defect.test_record_id or 0)
        author = defect.struck_by.actor if defect.struck_by else None
        if _test_of(opening) not in struck_tests or author is None:
            continue
        its_ids = {opening.pk, *DefectStep.with_struck.filter(defect=defect).values_list("test_record", flat=True)}
        records = list(TestRecord.objects.filter(piece=opening.piece_id, test_key=opening.test_key))
        left = [record for record in records if record.pk in its_ids and not record.passed]
        if left and not surviving(opening.piece.plant).retired_on:
            history = _History(author, opening.piece, records, Roster(today()))
            for new in history.take_in(left, kept_since=date.max):
                announce_defects(author, [new], new.found_on)


def _test_of(record: TestRecord) -> tuple[int, str]:
    return record.piece_id, record.test_key


def _first_days_kept(pieces: set[Apparatus]) -> dict[Apparatus, date]:
    """For each piece, the day before which its records are old paper: a month before it was listed."""
    listings = docket.entries_about(*pieces).filter(act="add_apparatus") if pieces else []
    listed_on = {subject: entry.effective_on for entry in listings for subject in entry.subjects}
    return {piece: listed_on.get(docket.subject(piece), today()) - timedelta(DAYS_AS_NEWS) for piece in pieces}


class _History:
    """One test of one piece: its records and its defects, oldest first."""

    def __init__(self, author: User, piece: Apparatus, records: list[TestRecord], roster: Roster) -> None:
        self.author = author
        self.piece = piece
        self.roster = roster
        self.records = sorted(records, key=lambda record: record.position)
        self.by_id = {record.pk: record for record in records}
        self.defects = list(Defect.objects.filter(test_record__in=any_of(self.by_id)))

    def take_in(self, new: list[TestRecord], *, kept_since: date) -> list[Defect]:
        """Returns the defects that it opened."""
        opened = []
        for record in sorted(new, key=lambda each: each.position):
            earlier = [each for each in self._in_order() if self._opening(each).position <= record.position]
            if earlier and _was_open(earlier[-1], record):
                self.catch_up(earlier[-1])
            elif not record.passed and (record.tested_on >= kept_since or self._still_stands(record)):
                later = self._in_order()[len(earlier) :]
                defect = self._begin_earlier(later[0], record) if later else self._open(record)
                if not later:
                    opened.append(defect)
                if earlier:
                    self._hand_on_steps(earlier[-1], defect)
                self.catch_up(defect)
        return opened

    def catch_up(self, defect: Defect) -> None:
        """Give the defect a step for each test that was made while it was open."""
        openings = {each.test_record_id for each in self.defects}
        have_steps = set(DefectStep.with_struck.filter(defect=defect).values_list("test_record", flat=True))
        for record in self.records[self.records.index(self._opening(defect)) + 1 :]:
            if record.pk in openings:
                break
            if record.pk not in have_steps and _was_open(defect, record):
                self._add_step(defect, record)

    def part_after(self, verification: DefectStep) -> Defect | None:
        """A failure after a verified repair is a new defect, though it was entered as a step of the old one."""
        steps = list(verification.defect.steps.all())
        for step in steps[steps.index(verification) + 1 :]:
            if step.kind == Kind.REOPENED:
                if step.test_record_id is None:
                    return None
                defect = self._open(self.by_id[step.test_record_id])
                self._hand_on_steps(verification.defect, defect)
                return defect
        return None

    def _in_order(self) -> list[Defect]:
        return sorted(self.defects, key=lambda defect: self._opening(defect).position)

    def _opening(self, defect: Defect) -> TestRecord:
        assert defect.test_record_id is not None
        return self.by_id[defect.test_record_id]

    def _still_stands(self, failure: TestRecord) -> bool:
        return not any(record.passed and record.position > failure.position for record in self.records)

    def _open(self, failure: TestRecord) -> Defect:
        plant = self.piece.plant
        maintainer = self.roster.operator(self.piece.railroad_id)
        place = {"crossing": plant.crossing, "plant": plant}
        found = Found(
            description=_in_words(failure),
            apparatus=self.piece.name,
            rule_key=failure.requirement.rule.key,
            severity=_severity_of(failure),
            railroad=maintainer if maintainer in parties_at(Defect(**place), self.roster) else None,
        )
        self.defects.append(open_defect(found, failure.tested_on, test_record=failure, **place))
        return self.defects[-1]

    def _begin_earlier(self, defect: Defect, failure: TestRecord) -> Defect:
        """The failure that opened it was not the first. What the Commission has changed by hand stays."""
        before = _facts_and_day(defect)
        if defect.description == _in_words(self._opening(defect)):
            defect.description = _in_words(failure)
        defect.test_record = failure
        defect.found_on = failure.tested_on
        self._weigh(defect, failure)
        defect.save()
        why = f"An earlier failure, of {long_date(failure.tested_on)}, was recorded."
        announce_change(self.author, defect, docket.differences(before, _facts_and_day(defect)), why)
        return defect

    def _hand_on_steps(self, earlier: Defect, later: Defect) -> None:
        """What happened from the later defect's failure on is about that defect."""
        failure = self._opening(later)
        steps = [step for step in earlier.steps.all() if step.position[:2] >= failure.position[:2]]
        if not steps:
            return
        with guards_lifted():
            DefectStep.objects.filter(pk__in=[step.pk for step in steps]).update(defect=later)
        for step in steps:
            if step.test_record_id and step.kind == Kind.REOPENED:
                self._weigh(later, self.by_id[step.test_record_id])
        later.save(update_fields=["severity", "due_on"])

    def _weigh(self, defect: Defect, failure: TestRecord) -> None:
        """A defect is as grave as its worst failure, and is due when the most pressing one would be."""
        failures = [record for record in self.records if not record.passed]
        is_usual = defect.due_on in {usual_due_date(_severity_of(each), each.tested_on) for each in failures}
        due_on = due_date_if_news(_severity_of(failure), failure.tested_on)
        if is_usual and due_on and defect.due_on:
            defect.due_on = min(defect.due_on, due_on)
        if failure.must_be_out:
            make_graver(defect, Severity.UNSAFE, failure.tested_on)

    def _add_step(self, defect: Defect, record: TestRecord) -> None:
        """A retest that passes is the railroad's report of the repair. An inspector still verifies it."""
        before = defect.facts()
        if not record.passed:
            self._weigh(defect, record)
            defect.save(update_fields=["severity", "due_on"])
        step = DefectStep(
            defect=defect,
            kind=Kind.REPAIRED if record.passed else Kind.REOPENED,
            on=record.tested_on,
            made_at=record.moment,
            text="\n".join(filter(None, [_in_words(record), record.work])),
            by_name=f"{record.signed_by}, for the {record.railroad.abbreviation}",
            test_record=record,
        )
        add_step(self.author, step, (), docket.differences(before, defect.facts()))


def _was_open(defect: Defect, record: TestRecord) -> bool:
    """Whether the defect was open when the test was made."""
    is_open = True
    for step in defect.steps.exclude(kind=Kind.REPAIRED).select_related("relief"):
        has_lapsed = step.relief and step.relief.ends_on and step.relief.ends_on <= record.tested_on
        if step.position[:2] < record.position[:2] and not has_lapsed:
            is_open = step.kind == Kind.REOPENED
    return is_open


def _severity_of(failure: TestRecord) -> Severity:
    return Severity.UNSAFE if failure.must_be_out else Severity.REPAIR


def _facts_and_day(defect: Defect) -> dict[str, str]:
    return {**defect.facts(), "Found on": long_date(defect.found_on)}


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
