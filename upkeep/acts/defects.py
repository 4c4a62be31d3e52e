"""Recording a defect, and following it to its close."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.db.models import Model, Q
from django.urls import reverse

from correspondence.subjects import own_among
from crossings.models import Plant, Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from interlocking.wording import counted, full_stop, listed
from office import docket
from office.access import COMMISSION, RAILROAD, require
from office.calendar import Bound, check_date, check_not_before, check_within_a_year, jurisdiction, today
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import DocketEntry, Document, Role, User
from office.notices import clerks, clerks_and_inspectors
from office.refusals import Refusal, assign, require_text, save_valid
from oversight.models import Accident
from permits.models import Relief
from upkeep.findings import Found, citable_rules, due_date_if_news, make_graver
from upkeep.models import Alteration, Apparatus, Defect, DefectStep, DueTest, Severity, Stage
from upkeep.models.defects import OPEN
from upkeep.periodic.due import work_out_again
from upkeep.periodic.same_day import moment_of_work, stood_failed
from upkeep.places import parties_at, repairers_of, surviving

Kind = DefectStep.Kind

OPEN_FROM = {
    Kind.REPAIRED: OPEN,
    Kind.VERIFIED: OPEN,
    Kind.REOPENED: (*OPEN, Stage.VERIFIED),
    Kind.RELIEVED: OPEN,
}


class DefectFacts(TypedDict, total=False):
    description: str
    apparatus: str
    severity: str
    rule_key: str
    railroad: Railroad | None
    due_on: date


def step_obstacles(defect: Defect, kind: DefectStep.Kind) -> list[str]:
    """For a defect that has its stage."""
    if defect.stage in OPEN_FROM[kind]:
        return []
    words = f"That cannot be done now: defect {defect.pk} stands at “{Stage(defect.stage).label}”."
    if kind == Kind.REPAIRED and defect.test_record_id:
        words += " To put the work on record, choose “Record a change or repair” on the piece’s page."
    return [words]


def recording_obstacles(plant: Plant) -> list[str]:
    if plant.retired_on:
        return [f"{plant} is retired."]
    return [] if plant.crossing_id else [f"The register has no permit for {plant.in_words}, so it keeps no defects."]


@journaled
def record_defect(actor: User, plant: Plant, on: date, *, found: Found, accident: Accident | None = None) -> Defect:
    """One that is learnt of apart from a visit, as from an accident."""
    require(actor, *COMMISSION, to="record a defect")
    lock_register()
    plant = Plant.objects.get(pk=plant.pk)
    if obstacles := recording_obstacles(plant):
        raise Refusal(*obstacles)
    check_date(on, earliest=[jurisdiction()])
    defect = open_defect(found, on, crossing=plant.crossing, plant=plant, accident=accident)
    announce_defects(actor, [defect], on)
    return defect


@journaled
def change_defect(
    actor: User,
    defect: Defect,
    *,
    reason: str = "",
    photographs: Sequence[Document] | None = None,
    **facts: Unpack[DefectFacts],
) -> None:
    """Its words, apparatus, rule, severity, railroad or due date.

    One that is made graver has the usual time from today at most, unless it is given another date too.
    """
    require(actor, *COMMISSION, to="change a defect")
    defect = locked_defect(defect)
    before = defect.facts()
    were_told = repairers_of(defect, Roster(today()))
    stood = {name: getattr(defect, name) for name in facts}
    if "severity" in facts:
        if facts.get("due_on", defect.due_on) == defect.due_on:
            facts.pop("due_on", None)
        make_graver(defect, facts["severity"], today())
    assign(defect, facts)
    _check(defect, changed={name for name, value in facts.items() if value != stood[name]})
    save_valid(defect)
    if photographs is not None:
        defect.photographs.set(photographs)
    summary = f"{defect} changed"
    entry = docket.enter_update(
        "change_defect", actor, today(), summary, before, defect.facts(), reason, about=[defect]
    )
    has_become_unsafe = defect.severity == Severity.UNSAFE and before["Severity"] != defect.get_severity_display()
    _tell(entry, defect, [*were_told, *repairers_of(defect, Roster(today()))], clerks() if has_become_unsafe else ())


@journaled
def report_repair(
    actor: User, defect: Defect, on: date, *, text: str, evidence: Sequence[Document] = (), was_replaced: bool = False
) -> None:
    """`on` is the day of the repair. A piece that failed a test is then due another, unless it passed that day."""
    require(actor, *RAILROAD, Role.CLERK, to="report a repair")
    defect = locked_defect(defect)
    check_date(on, earliest=[Bound(defect.found_on, "the defect was found")])
    was_open = Defect.objects.open_on(on).filter(pk=defect.pk).exists()
    if not was_open and (obstacles := step_obstacles(defect, Kind.REPAIRED)):
        raise Refusal(*obstacles)
    roster = Roster(today())
    repairers = repairers_of(defect, roster)
    own = own_among(actor, repairers)
    if actor.is_of_railroad and not own:
        raise PermissionDenied(f"This defect is for {listed((f'the {each}' for each in repairers), 'or')} to repair.")
    text = require_text(text, "Say what was done.", field="text")
    by_name = f"{actor.name}, for the {own[0].abbreviation}" if own else f"By letter, entered by {actor.name}"
    step = DefectStep(defect=defect, kind=Kind.REPAIRED, on=on, text=text, by_name=by_name)
    piece = defect.test_record.piece if defect.test_record else None
    if piece is None or (piece.retired_on and on > piece.retired_on):
        add_step(actor, step, evidence)
        return
    step.made_at = moment_of_work(piece, on, was_tested_after=True)
    add_step(actor, step, evidence)
    if was_replaced or stood_failed(piece, on):
        kind = Alteration.Kind.REPLACED if was_replaced else Alteration.Kind.REPAIRED
        Alteration.objects.create(
            piece=piece, kind=kind, on=on, made_at=step.made_at, text=text, by_name=by_name, step=step
        )
        work_out_again([piece.pk])


def awaits_a_retest(defect: Defect) -> bool:
    """Whether the test whose failure opened it has still to be passed."""
    record = defect.test_record
    if record is None:
        return False
    standing = DueTest.objects.filter(piece=record.piece_id, test_key=record.test_key, until=None)
    return standing.filter(Q(has_failed=True) | Q(is_a_retest=True)).exists()


def call_for_a_retest(step: DefectStep) -> None:
    """After a step is made or moved: a repair that is reported or seen calls for the test that stands failed."""
    if record := step.defect.test_record:
        lock_piece_of(step.defect_id)
        work_out_again([record.piece_id])


def lock_piece_of(defect_id: int) -> None:
    """Before the defect's own lock, since recording a test takes the two in that order."""
    pieces = Defect.objects.filter(pk=defect_id).values("test_record__piece")
    list(Apparatus.objects.select_for_update(no_key=True).filter(pk__in=pieces))


def follow_its_piece(author: User, defect: Defect) -> None:
    """The defect of a failed test is for whoever now maintains the piece to repair."""
    assert defect.test_record is not None
    maintainer = Roster(today()).operator(defect.test_record.piece.railroad_id)
    were_told = repairers_of(defect, Roster(today()))
    if were_told != [maintainer] and maintainer in parties_at(defect, Roster(today())):
        before = defect.facts()
        defect.railroad = maintainer
        defect.save(update_fields=["railroad"])
        why = f"The {maintainer} now maintains {full_stop(defect.test_record.piece.name)}"
        announce_change(author, defect, docket.differences(before, defect.facts()), why, also_tell=were_told)


@journaled
def verify_repair(actor: User, defect: Defect, on: date, *, text: str, evidence: Sequence[Document] = ()) -> None:
    """A clerk enters an inspector's finding from paper, with the paper as its evidence."""
    defect = _ready_for(Kind.VERIFIED, defect, on)
    text = require_text(text, "Say how you know that it is repaired.", field="text")
    by_name = _inspector(actor, evidence)
    step = DefectStep(defect=defect, kind=Kind.VERIFIED, on=on, text=text, by_name=by_name)
    add_step(actor, step, evidence)


@journaled
def reopen_defect(
    actor: User, defect: Defect, on: date, *, text: str, due_on: date | None = None, evidence: Sequence[Document] = ()
) -> None:
    defect = _ready_for(Kind.REOPENED, defect, on)
    text = require_text(text, "Say what is still wrong.", field="text")
    step = DefectStep(defect=defect, kind=Kind.REOPENED, on=on, text=text, by_name=_inspector(actor, evidence))
    before = defect.facts()
    if due_on and due_on != defect.due_on:
        defect.due_on = due_on
        _check(defect, changed={"due_on"})
        defect.save(update_fields=["due_on"])
    add_step(actor, step, evidence, docket.differences(before, defect.facts()))


@journaled
def close_by_relief(actor: User, defect: Defect, *, relief: Relief, text: str = "") -> None:
    """It stays closed for as long as the relief holds."""
    require(actor, Role.CLERK, to="close a defect by relief")
    defect = _ready_for(Kind.RELIEVED, defect, today())
    if relief not in reliefs_for(defect):
        raise Refusal("That relief is not in force at this plant, or is from another rule.", field="relief")
    words = "\n".join(filter(None, [f"{full_stop(relief)} {relief.grant}", text.strip()]))
    step = DefectStep(defect=defect, kind=Kind.RELIEVED, on=today(), text=words, by_name=actor.name, relief=relief)
    add_step(actor, step, ())


def reliefs_for(defect: Defect) -> list[Relief]:
    """Those in force at its plant that could cover it."""
    crossings = [defect.crossing_id]
    if defect.plant:
        crossings += surviving(defect.plant).permits.values_list("crossings", flat=True)
    granted = Relief.objects.filter(crossing__in=crossings, is_granted=True).exclude(ends_on__lte=today())
    return list(granted.filter(rule_key=defect.rule_key) if defect.rule_key else granted)


def open_defect(found: Found, on: date, **place: Model | None) -> Defect:
    """Old paper sets no date for a repair unless it says so."""
    defect = Defect(
        found_on=on,
        description=require_text(found.description, "Say what is wrong.", field="description"),
        apparatus=found.apparatus.strip(),
        rule_key=found.rule_key,
        reading=found.reading,
        severity=found.severity,
        railroad=found.railroad,
        due_on=found.due_on or due_date_if_news(found.severity, on),
        **place,
    )
    _check(defect, changed={"rule_key", "railroad", "due_on"})
    save_valid(defect)
    defect.photographs.set(found.photographs)
    return defect


def announce_defects(author: User, defects: Sequence[Defect], on: date) -> None:
    """One entry and one notice for all that were found together at one plant."""
    first = defects[0]
    roster = Roster(today())
    lines = [
        f"Defect {each.pk} ({each.get_severity_display().lower()}): {each.in_brief}\n"
        f"For {listed((f'the {road.abbreviation}' for road in repairers_of(each, roster)), 'or')} to repair; "
        f"{each.due_in_words}."
        for each in defects
    ]
    summary = f"{first.place}: {counted(len(defects), 'defect')} to repair"
    about = [*defects, *filter(None, [first.plant, first.case, first.visit, first.accident])]
    entry = docket.enter("open_defects", author, on, summary, about=about, detail="\n\n".join(lines))
    path = f"{reverse('defects')}?state=open" if defects[1:] else first.get_absolute_url()
    is_unsafe = any(each.severity == Severity.UNSAFE for each in defects)
    # A visit and a monthly report raise their own alarm.
    also = clerks() if is_unsafe and not (first.visit or first.report) else ()
    tell_railroads(entry, parties_at(first, roster), path, also=also)


def announce_change(
    author: User, defect: Defect, changes: Sequence[docket.Change], why: str, *, also_tell: Sequence[Railroad] = ()
) -> None:
    """Tell its railroads and the clerks that the defect, or the record that it rests on, has changed."""
    summary = f"{defect} changed" if changes else f"{defect}: the report of it changed"
    entry = docket.enter("change_defect", author, today(), summary, about=[defect], detail=why, changes=changes)
    _tell(entry, defect, [*also_tell, *repairers_of(defect, Roster(today()))], clerks())


def follow_a_reopening(author: User, step: DefectStep) -> None:
    """A defect that was closed when its piece was handed on goes to the new railroad once it is open again."""
    record = step.defect.test_record
    if (
        record
        and step.kind == Kind.REOPENED
        and step.defect.railroad_id == record.railroad_id != record.piece.railroad_id
    ):
        follow_its_piece(author, step.defect)


def locked_defect(defect: Defect) -> Defect:
    """As it stands today."""
    lock_piece_of(defect.pk)
    Defect.objects.select_for_update(no_key=True).filter(pk=defect.pk).first()
    found: Defect | None = Defect.objects.as_of(today()).filter(pk=defect.pk).first()
    if found is None:
        raise Refusal(f"Defect {defect.pk} has been struck out.")
    return found


def _ready_for(kind: DefectStep.Kind, defect: Defect, on: date) -> Defect:
    defect = locked_defect(defect)
    if obstacles := step_obstacles(defect, kind):
        raise Refusal(*obstacles)
    check_date(on, earliest=[Bound(defect.found_on, "the defect was found")])
    last = defect.steps.last()
    if last and on < last.on:
        raise Refusal(
            f"The date cannot be before {long_date(last.on)}, when its last step was taken "
            f"({last.get_kind_display().lower()}). To enter an earlier finding, log the visit on which it was made.",
            field="on",
        )
    return defect


def _inspector(user: User, evidence: Sequence[Document]) -> str:
    require(user, *COMMISSION, to="verify or reopen a repair")
    if user.is_inspector:
        return user.name
    if not evidence:
        raise Refusal("The finding is an inspector’s. Attach the paper that holds it.", field="evidence")
    return f"An inspector’s paper, entered by {user.name}"


def _check(defect: Defect, *, changed: set[str]) -> None:
    """What stood already is not questioned, though the world may have changed since."""
    if "rule_key" in changed and defect.rule_key and defect.rule_key not in citable_rules():
        raise Refusal("That is no rule that this office follows.", field="rule_key")
    is_named = "railroad" in changed and defect.railroad
    if is_named and defect.railroad not in parties_at(defect, Roster(today())):
        raise Refusal(f"The {defect.railroad} is not at this plant.", field="railroad")
    if "due_on" in changed and defect.due_on:
        check_not_before(defect.due_on, [Bound(defect.found_on, "the defect was found")], field="due_on")
        check_within_a_year(defect.due_on, field="due_on")


def add_step(
    author: User, step: DefectStep, evidence: Sequence[Document], changes: Sequence[docket.Change] = ()
) -> None:
    step.made_by = author
    step.save()
    step.evidence.set(evidence)
    if step.test_record is None:
        call_for_a_retest(step)
    follow_a_reopening(author, step)
    defect = step.defect
    summary = f"{defect}: {step.get_kind_display().lower()}"
    detail = f"{defect.in_brief}\n{step.text}"
    entry = docket.enter(
        "follow_defect", author, step.on, summary, about=[step, defect], detail=detail, changes=changes
    )
    also: Iterable[User] = ()
    if step.kind == Kind.REPAIRED:
        also = [each for each in clerks_and_inspectors() if each.is_inspector or defect.severity == Severity.UNSAFE]
    elif defect.severity == Severity.UNSAFE:
        also = clerks()
    _tell(entry, defect, repairers_of(defect, Roster(today())), also)


def _tell(entry: DocketEntry, defect: Defect, railroads: list[Railroad], also: Iterable[User] = ()) -> None:
    tell_railroads(entry, railroads, defect.get_absolute_url(), also=also)
