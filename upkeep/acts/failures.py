"""A railroad's report of a false proceed. The office keeps it and its dates, and sends it to no agency."""

from collections.abc import Collection
from datetime import date, datetime, time
from typing import Any, TypedDict, Unpack

from django.db.models import Q, QuerySet
from django.utils.formats import time_format

from correspondence.subjects import parties_to
from crossings.models import Plant, Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import RAILROAD, require
from office.calendar import Bound, check_date, jurisdiction, today
from office.current import require_policy, rulebook_providing, the_office
from office.dates import long_date
from office.journal import journaled
from office.models import DocketEntry, Role, User
from office.notices import DAYS_AS_NEWS, clerks_and_inspectors
from office.refusals import Refusal, assign, save_valid
from office.sql import any_of
from office.wall_clock import is_after
from oversight.acts.accidents import lock_accidents_at
from oversight.models import Accident, AccidentReport
from oversight.visibility import check_acts_for, check_filing_date
from upkeep.acts.defects import add_step, announce_change, announce_defects, locked_defect, open_defect
from upkeep.findings import Found, make_graver, usual_due_date
from upkeep.models import Defect, DefectStep, Severity, SignalFailure, Stage
from upkeep.models.defects import CORRECTION_WITHDRAWN, FROM_A_FAILURE
from upkeep.places import at_plant, repairers_of, surviving
from upkeep.visibility import failures_for

POLICY = "failure_report_days"
REPORTERS = (*RAILROAD, Role.CLERK)


class FailureFacts(TypedDict, total=False):
    occurred_on: date
    occurred_at: time
    description: str
    cause: str
    correction: str
    sent_on: date | None
    accident: Accident | None
    learned_on: date | None
    learned_at: time | None
    telephoned_on: date | None
    telephoned_at: time | None


@journaled
def report_failure(
    actor: User,
    plant: Plant,
    on: date,
    *,
    railroad: Railroad,
    defect: Defect | None = None,
    **facts: Unpack[FailureFacts],
) -> SignalFailure:
    """It opens an unsafe defect, unless `defect` names the one that it already is."""
    require(actor, *REPORTERS, to="report a signal failure")
    require_policy(POLICY)
    roster = Roster(today())
    rulebook = rulebook_providing(POLICY)
    assert rulebook is not None
    check_acts_for(actor, railroad, roster)
    check_filing_date(actor, on, roster)
    if railroad not in parties_to(plant, roster):
        raise Refusal(f"The {railroad} is not at {plant.in_words}.", field="railroad")
    if defect and not Defect.objects.filter(at_plant(plant), pk=defect.pk).exists():
        raise Refusal("That defect is not at this plant.", field="defect")
    reported_by = f"From paper, entered by {actor.name}" if actor.is_clerk else actor.name
    failure = SignalFailure(
        plant=plant, railroad=railroad, rulebook_id=rulebook.id, reported_on=on, reported_by=reported_by, **facts
    )
    _check(failure)
    save_valid(failure)
    entry = docket.enter(
        "report_failure",
        actor,
        on,
        f"{failure}: reported by the {railroad}",
        about=[failure, plant],
        changes=docket.differences({}, failure.facts()),
    )
    _tell(entry, failure)

    if defect:
        defect = _make_unsafe(actor, locked_defect(defect), failure)
    failure.opened_its_defect = defect is None
    failure.defect = defect or _open_a_defect(actor, failure)
    failure.save(update_fields=["defect", "opened_its_defect"])
    _reopen_its_defect(actor, failure, is_new=True)
    _report_its_correction(actor, failure, on)
    return failure


@journaled
def complete_failure(actor: User, failure: SignalFailure, *, reason: str = "", **facts: Unpack[FailureFacts]) -> None:
    """Add to the report, or with a `reason` change what it said."""
    require(actor, *REPORTERS, to="add to the report of a signal failure")
    found = SignalFailure.objects.select_for_update(no_key=True).filter(pk=failure.pk).first()
    if found is None:
        raise Refusal(f"{failure} has been struck out.")
    failure = found
    check_acts_for(actor, failure.railroad, Roster(today()))
    before = failure.facts()
    was_described = _description(failure)
    times = _times_of(failure)
    assign(failure, facts)
    _check(failure, has_new_times=_times_of(failure) != times)
    save_valid(failure)
    summary = f"{failure}: report added to"
    entry = docket.enter_update(
        "complete_failure", actor, today(), summary, before, failure.facts(), reason, about=[failure]
    )
    _tell(entry, failure)
    if failure.opened_its_defect and failure.defect:
        _correct_its_defect(actor, locked_defect(failure.defect), failure, was_described)
    has_reopened = _reopen_its_defect(actor, failure, is_new=False)
    if has_reopened or before["Correction"] != failure.correction:
        _report_its_correction(actor, failure, today())


def follow_struck_defects(defect_ids: Collection[int], failure_ids: Collection[int]) -> None:
    """A failure that named a defect gets its own, if that defect was struck with the record that opened it.

    It gets none if a clerk struck the defect itself. This runs inside the striking, which has cleared the link.
    """
    failures = list(SignalFailure.objects.filter(pk__in=any_of(failure_ids), defect=None))
    if not failures:
        return
    struck = Defect.with_struck.filter(pk__in=any_of(defect_ids)).exclude(struck_by=None).exclude(plant=None)
    gone = {surviving(each.plant): each for each in struck if each.plant and _has_lost_its_source(each)}
    for failure in failures:
        plant = surviving(failure.plant)
        old = gone.get(plant)
        author = old.struck_by.actor if old and old.struck_by else None
        if author is None or plant.retired_on:
            continue
        its_steps = DefectStep.with_struck.filter(defect__in=any_of(defect_ids), by_name__startswith=_source(failure))
        corrected = its_steps.filter(kind=DefectStep.Kind.REPAIRED).last()
        failure.defect = _open_a_defect(author, failure)
        failure.opened_its_defect = True
        failure.save(update_fields=["defect", "opened_its_defect"])
        _report_its_correction(author, failure, corrected.on if corrected else today())


def _has_lost_its_source(defect: Defect) -> bool:
    sources = [defect.test_record, defect.visit, defect.report, defect.accident, defect.case]
    openers = SignalFailure.with_struck.filter(defect=defect, opened_its_defect=True)
    return any(source and source.struck_by_id for source in [*sources, *openers])


def is_its_own_to_repair(failure: SignalFailure) -> bool:
    """Whether the railroad that reports the failure is one that must repair its defect."""
    roster = Roster(today())
    return bool(failure.defect and roster.operator(failure.railroad_id) in repairers_of(failure.defect, roster))


def steps_from(failure: SignalFailure) -> QuerySet[DefectStep]:
    """The steps that its report gave to its defect."""
    return DefectStep.objects.filter(defect=failure.defect_id or 0, by_name__startswith=_source(failure))


def accidents_at(plant: Plant) -> Any:
    return Accident.objects.counted().filter(crossing__in=plant.permits.values("crossings"))


def check_an_accidents_time(actor: User, report: AccidentReport, **signal: Any) -> None:
    """Refuse an accident's new day or time if a failure that names it could not have been reported so."""
    linked = SignalFailure.objects.filter(Q(accident=report.accident_id) | Q(accident__same_as=report.accident_id))
    for failure in linked:
        conflict = _conflict_with(report, failure)
        if conflict is None:
            continue
        field, words = conflict
        if failures_for(actor, Roster(today())).filter(pk=failure.pk).exists():
            raise Refusal(
                f"{words} Correct the report of that failure first, or take the accident off it.", field=field
            )
        raise Refusal(
            "That does not agree with another railroad’s report of a signal failure that led to this accident. "
            "Ask a clerk to have that report corrected first.",
            field=field,
        )


def _conflict_with(report: AccidentReport, failure: SignalFailure) -> tuple[str, str] | None:
    """The field of the accident's report that is at fault, and why."""
    name = f"signal failure {failure.pk}"
    if report.occurred_on < failure.occurred_on:
        return (
            "occurred_on",
            f"The accident cannot be before {name}, which led to it on {long_date(failure.occurred_on)}.",
        )
    has_its_own = report.accident.reports.filter(railroad=failure.railroad_id).exists()
    happened = failure.accident_occurred
    if happened is None or (has_its_own and report.railroad_id != failure.railroad_id):
        return None  # The failure's clock does not go by this report.
    for event, day, at in (
        ("the railroad learned of it", failure.learned_on, failure.learned_at),
        ("the federal agency was telephoned", failure.telephoned_on, failure.telephoned_at),
    ):
        if day and at and is_after(happened, datetime.combine(day, at)):
            when = f"{long_date(day)} at {time_format(at)}"
            field = "occurred_on" if report.occurred_on > day else "occurred_at"
            return field, f"The accident cannot be after {event}, which {name} gives as {when}."
    return None


def _times_of(failure: SignalFailure) -> tuple[object, ...]:
    accident = failure.accident and (failure.accident.same_as_id or failure.accident.pk)
    told = (failure.learned_on, failure.learned_at, failure.telephoned_on, failure.telephoned_at)
    return failure.occurred, accident, *told


def _check(failure: SignalFailure, *, has_new_times: bool = True) -> None:
    """Times that stood already are not questioned, though a later report of the accident may disagree with them."""
    now = the_office().now
    reported = Bound(failure.reported_on, "it was reported")
    check_date(failure.occurred_on, earliest=[jurisdiction()], latest=[reported], field="occurred_on")
    if is_after(failure.occurred, now):
        raise Refusal("That time has not come yet.", field="occurred_at")
    failed = Bound(failure.occurred_on, "the signal failed")
    if failure.sent_on:
        check_date(failure.sent_on, earliest=[failed], field="sent_on")
    if not has_new_times:
        return
    if failure.accident:
        lock_accidents_at(failure.accident.crossing)
        accident = accidents_at(failure.plant).filter(pk=failure.accident.same_as_id or failure.accident.pk).first()
        if accident is None:
            raise Refusal("That accident was not at this plant.", field="accident")
        if accident.day < failure.occurred_on:
            raise Refusal(f"That accident came before the failure, on {long_date(accident.day)}.", field="accident")
    _check_times_of_the_call(failure, now)


def _check_times_of_the_call(failure: SignalFailure, now: datetime) -> None:
    """The failure, the accident, learning of it and the call come in that order."""
    earlier = {"the failure": failure.occurred}
    if failure.accident_occurred:
        earlier["the accident"] = failure.accident_occurred
    for name in ("learned", "telephoned"):
        day = getattr(failure, f"{name}_on")
        at = getattr(failure, f"{name}_at")
        if (day is None) != (at is None):
            raise Refusal("Give both the day and the time, or neither.", field=f"{name}_{'at' if day else 'on'}")
        if day is None:
            continue
        moment = datetime.combine(day, at)
        if is_after(moment, now):
            raise Refusal("That time has not come yet.", field=f"{name}_on")
        event, latest = max(earlier.items(), key=lambda pair: pair[1])
        if is_after(latest, moment):
            when = f"{long_date(latest.date())} at {time_format(latest.time())}".removesuffix(".")
            raise Refusal(f"That cannot be before {event}, on {when}.", field=f"{name}_on")
        earlier["you learned of the accident"] = moment


def _description(failure: SignalFailure) -> str:
    return f"False proceed: {failure.description}".strip()


def _make_unsafe(author: User, defect: Defect, failure: SignalFailure) -> Defect:
    before = defect.facts()
    if make_graver(defect, Severity.UNSAFE, failure.reported_on):
        defect.save(update_fields=["severity", "due_on"])
        announce_change(author, defect, docket.differences(before, defect.facts()), "It led to a false proceed.")
    return defect


def _correct_its_defect(author: User, defect: Defect, failure: SignalFailure, was_described: str) -> None:
    """The defect takes the report's day, and its words unless the Commission has given it others."""
    before = {**defect.facts(), "Found on": long_date(defect.found_on)}
    if step := defect.steps.filter(on__lt=failure.occurred_on).first():
        raise Refusal(f"That would come after {step}. Ask a clerk to strike that out first.", field="occurred_on")
    defect.found_on = failure.occurred_on
    if defect.description == was_described:
        defect.description = _description(failure)
    changes = docket.differences(before, {**defect.facts(), "Found on": long_date(defect.found_on)})
    if changes or was_described != _description(failure):
        defect.save(update_fields=["found_on", "description"])
        announce_change(author, defect, changes, f"The report of signal failure {failure.pk} was corrected.")


def _open_a_defect(author: User, failure: SignalFailure) -> Defect:
    is_news = (today() - failure.reported_on).days <= DAYS_AS_NEWS
    roster = Roster(today())
    reporter = roster.operator(failure.railroad_id)
    found = Found(
        description=_description(failure),
        severity=Severity.UNSAFE,
        railroad=reporter if reporter in parties_to(surviving(failure.plant), roster) else None,
        due_on=usual_due_date(Severity.UNSAFE, failure.reported_on) if is_news else None,
    )
    defect = open_defect(found, failure.occurred_on, crossing=failure.plant.crossing, plant=failure.plant)
    announce_defects(author, [defect], failure.reported_on)
    return defect


def _source(failure: SignalFailure) -> str:
    return f"{FROM_A_FAILURE} {failure.pk},"


def _step(failure: SignalFailure, defect: Defect, kind: DefectStep.Kind, on: date, text: str) -> DefectStep:
    by_name = f"{_source(failure)} by the {failure.railroad.abbreviation}"
    return DefectStep(defect=defect, kind=kind, on=on, text=text, by_name=by_name)


def _reopen_its_defect(author: User, failure: SignalFailure, *, is_new: bool) -> bool:
    """A failure after a repair shows that the repair did not hold. True if that step was made, or moved to a new day.

    A repair has no hour, so one of the failure's own day came first if it was on record first.
    """
    if failure.defect is None or failure.opened_its_defect:
        return False
    defect = locked_defect(failure.defect)
    day = max(failure.occurred_on, defect.found_on)
    reopenings = DefectStep.with_struck.filter(
        defect=defect, kind=DefectStep.Kind.REOPENED, by_name__startswith=_source(failure)
    )
    if step := reopenings.exclude(text=CORRECTION_WITHDRAWN).first():
        if step.struck_by_id or step.on == day:
            return False
        changes = docket.differences({"Reopened on": long_date(step.on)}, {"Reopened on": long_date(day)})
        step.on = day
        step.save(update_fields=["on"])
        announce_change(author, defect, changes, f"The report of signal failure {failure.pk} was corrected.")
        return True
    last = defect.steps.filter(on__lte=failure.occurred_on).last()
    if last is None or last.kind not in (DefectStep.Kind.REPAIRED, DefectStep.Kind.VERIFIED):
        return False
    if last.on == failure.occurred_on and not is_new:
        return False
    add_step(author, _step(failure, defect, DefectStep.Kind.REOPENED, day, _description(failure)), ())
    return True


def _report_its_correction(author: User, failure: SignalFailure, on: date) -> None:
    """A correction is the report of a repair. One that is reworded or withdrawn changes that report."""
    if not (failure.defect and is_its_own_to_repair(failure)):
        return
    defect = locked_defect(failure.defect)
    last = defect.steps.last()
    rests_on_it = defect.stage == Stage.TO_VERIFY and last is not None and last.by_name.startswith(_source(failure))
    if rests_on_it and last and last.text == failure.correction:
        return
    if failure.correction and on >= defect.found_on and (rests_on_it or defect.stage == Stage.TO_REPAIR):
        add_step(author, _step(failure, defect, DefectStep.Kind.REPAIRED, on, failure.correction), ())
    elif rests_on_it:
        add_step(author, _step(failure, defect, DefectStep.Kind.REOPENED, on, CORRECTION_WITHDRAWN), ())


def _tell(entry: DocketEntry, failure: SignalFailure) -> None:
    needed = f"Still needed: {'; '.join(failure.still_needed)}." if failure.still_needed else "The report is complete."
    body = f"It happened on {failure.facts()['When']}\n{needed}\nThis office sends nothing to any federal agency."
    tell_railroads(entry, [failure.railroad], failure.get_absolute_url(), body=body, also=clerks_and_inspectors())
