"""The Commission's side: public notice, the decision, and changing the register on the decision's date."""

from datetime import date

from django.core.exceptions import PermissionDenied
from django.db import transaction

from office import docket
from office.access import require
from office.calendar import Bound, check_date, check_not_before, check_within_a_year, today
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import Office, Role, User
from office.notices import clerks, notify
from office.refusals import Refusal, check_fields, require_text
from permits.acts.endings import retire_plant
from permits.acts.regrouping import drop_crossings, record_change
from plant_changes.acts.steps import announce, locked_at, stage_obstacles
from plant_changes.models import ChangeApplication, Protest, Stage

DAYS_OF_NOTICE = 45  # The rules set no time. This one is the office's own, and a clerk can give another.
TRIES = ("carry_out_change", "change_not_carried_out")


@journaled
def give_notice(actor: User, application: ChangeApplication, on: date, *, closes_on: date) -> None:
    """From `on` anyone may read it, and until `closes_on` protest. Given again, it only extends that date."""
    require(actor, Role.CLERK, to="give public notice")
    application = locked_at(application, Stage.FILED, Stage.OPEN, Stage.CLOSED)
    assert application.filed_on is not None
    check_date(on, earliest=[Bound(application.noticed_on or application.filed_on, "its last step was taken")])
    latest = max(on, application.closes_on or on)
    if closes_on <= latest:
        raise Refusal(f"Give a day after {long_date(latest)}.", field="closes_on")
    check_within_a_year(closes_on, field="closes_on")
    what = "the time for protests is extended" if application.noticed_on else "public notice is given"
    application.noticed_on = application.noticed_on or on
    application.closes_on = closes_on
    application.save()
    announce("give_notice", actor, application, on, what, f"Protests close on {long_date(closes_on)}.")


def decision_obstacles(application: ChangeApplication) -> list[str]:
    if application.stage == Stage.OPEN:
        return [f"Protests may come until the end of {long_date(application.closes_on)}. Decide it after that."]
    if held := application.protests.filter(state=Protest.State.HELD).count():
        return [f"Protests that no clerk has read: {held}. Show each, or set it aside, first."]
    return stage_obstacles(application, Stage.FILED, Stage.CLOSED)


@journaled
def decide_application(
    actor: User,
    application: ChangeApplication,
    on: date,
    *,
    is_granted: bool,
    reasons: str,
    conditions: str = "",
    effective_on: date | None = None,
    functions: int | None = None,
    levers: int | None = None,
) -> None:
    """A grant changes the register on `effective_on`: at once if that day has come, and otherwise when it does."""
    require(actor, Role.CLERK, to="decide an application")
    application = locked_at(application, *Stage)
    if obstacles := decision_obstacles(application):
        raise Refusal(*obstacles)
    assert application.filed_on is not None
    check_date(
        on, earliest=[Bound(application.filed_on, "it was filed")], rule=application.rulebook.cite("change-notice")
    )
    if application.closes_on and on <= application.closes_on:
        raise Refusal(f"Protests were open until the end of {long_date(application.closes_on)}.", field="on")
    application.decided_on = on
    application.decided_by = actor
    application.is_granted = is_granted
    application.reasons = require_text(reasons, "Give the Commission’s reasons.", field="reasons")
    detail = [application.reasons]
    if is_granted:
        _set_terms(application, conditions, effective_on)
        application.functions = functions
        application.levers = levers
        detail += [f"Conditions: {application.conditions or 'none'}", f"It takes effect on {long_date(effective_on)}."]
    check_fields(application)
    application.save()
    announce("decide_application", actor, application, on, "granted" if is_granted else "denied", "\n".join(detail))
    if is_due(application):
        carry_out_change(actor, application)


def _set_terms(application: ChangeApplication, conditions: str, effective_on: date | None) -> None:
    assert application.decided_on is not None
    if application.noticed_on is None:
        rule = application.rulebook.cite("change-notice")
        raise Refusal(f"It cannot be granted without public notice ({rule}).", field="is_granted")
    if effective_on is None:
        raise Refusal("Give the day on which it takes effect.", field="effective_on")
    check_not_before(effective_on, [Bound(application.decided_on, "it was decided")], field="effective_on")
    check_within_a_year(effective_on, field="effective_on")
    application.conditions = conditions.strip()
    application.effective_on = effective_on


@journaled
def move_effective_date(actor: User, application: ChangeApplication, *, effective_on: date, reason: str) -> None:
    """For work that runs late, or a condition that is not yet met."""
    require(actor, Role.CLERK, to="move the date of a change")
    application = locked_at(application, Stage.GRANTED)
    before = {"Takes effect on": long_date(application.effective_on)}
    _set_terms(application, application.conditions, effective_on)
    changes = docket.differences(before, {"Takes effect on": long_date(effective_on)})
    if not changes:
        raise Refusal("That is its date already.", field="effective_on")
    reason = require_text(reason, "Say why.", field="reason")
    application.save()
    announce("move_effective_date", actor, application, today(), "its date is moved", reason, changes)
    if is_due(application):
        carry_out_change(actor, application)


def is_due(application: ChangeApplication) -> bool:
    return application.stage == Stage.GRANTED and (application.effective_on or date.max) <= today()


@journaled
def carry_out_change(actor: User, application: ChangeApplication) -> None:
    require(actor, Role.CLERK, to="change the register")
    application = locked_at(application, Stage.GRANTED)
    plant = application.plant
    on = application.effective_on
    if on is None or on > today():
        raise Refusal(f"It takes effect on {long_date(on)}.")
    authority = f"Granted in case {application.number}, on {long_date(application.decided_on)}."
    figures = {"functions": application.functions, "levers": application.levers}
    try:
        if application.kind == ChangeApplication.Kind.DISCONTINUE:
            retire_plant(actor, plant, on, grounds=f"Discontinued. {authority}")
        elif dropped := list(application.dropped_crossings.all()):
            drop_crossings(actor, plant, on, crossings=dropped, authority=authority, **figures)
        else:
            change = f"{plant} is changed as case {application.number} allows."
            record_change(actor, plant, on, change=change, authority=authority, **figures)
    except Refusal as refusal:
        raise Refusal(f"The register cannot be changed. {refusal}") from None
    application.is_carried_out = True
    application.save(update_fields=["is_carried_out"])
    docket.enter("carry_out_change", actor, on, f"{application}: the register is changed", about=[application])


def carry_out_those_due() -> None:
    """Each is tried once, as the clerk who decided it. If that fails or is taken back, a clerk must see to it."""
    if not Office.objects.exists():  # Beat may be up before a new office's books are.
        return
    due = ChangeApplication.objects.filter(is_granted=True, is_carried_out=False, withdrawn_on=None)
    for application in due.filter(effective_on__lte=today()).order_by("effective_on"):
        if not _was_tried(application):
            _try(application)


def _was_tried(application: ChangeApplication) -> bool:
    entries = docket.entries_about(application).filter(act__in=(*TRIES, "decide_application", "move_effective_date"))
    return entries.values_list("act", flat=True).first() in TRIES


@transaction.atomic
def _try(application: ChangeApplication) -> None:
    lock_register()
    if _was_tried(application):  # By another worker, meanwhile.
        return
    assert application.decided_by is not None
    try:
        carry_out_change(application.decided_by, application)
    except (Refusal, PermissionDenied) as error:
        why = str(error) if isinstance(error, Refusal) else "Whoever decided it is no longer a clerk."
        summary = f"{application}: its day has come, and a clerk must carry it out"
        entry = docket.enter("change_not_carried_out", None, today(), summary, about=[application], detail=why)
        notify(entry, clerks(), summary, why, application.get_absolute_url())
