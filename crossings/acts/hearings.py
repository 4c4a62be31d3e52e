"""Acts on hearings."""

from collections.abc import Collection
from datetime import date, time
from typing import TypedDict, Unpack

from crossings.models import Crossing, Hearing, Sitting
from crossings.notices import tell_parties
from interlocking.wording import full_stop
from office import docket
from office.access import require
from office.calendar import Bound, check_date, check_not_before, check_within_a_year, jurisdiction, today
from office.dates import long_date
from office.journal import journaled
from office.models import DocketEntry, Role, User
from office.refusals import Refusal, assign, require_text, save_valid


class HearingFacts(TypedDict, total=False):
    subject: str
    place: str


@journaled
def notice_hearing(
    actor: User, on: date, *, subject: str, place: str, day: date, at: time, crossings: Collection[Crossing] = ()
) -> Hearing:
    """With no crossings it is a general hearing, and every railroad has notice."""
    require(actor, Role.CLERK, to="give notice of a hearing")
    check_date(on, earliest=[jurisdiction()])
    hearing = Hearing(subject=subject, place=place, noticed_on=on)
    save_valid(hearing)
    hearing.crossings.set(crossings)
    sitting = _sit(hearing, on, day, at)
    detail = full_stop(f"Place: {place}")
    if crossings:
        detail += full_stop(f"\nCrossings: {'; '.join(map(str, crossings))}")
    _tell(
        hearing,
        docket.enter("notice_hearing", actor, on, f"{hearing}, set for {sitting}", about=[hearing], detail=detail),
    )
    return hearing


@journaled
def continue_hearing(actor: User, hearing: Hearing, on: date, *, day: date, at: time, reason: str) -> None:
    hearing = _pending(actor, hearing, on)
    reason = require_text(reason, "Say why the hearing is continued.", field="reason")
    last = hearing.sitting
    if (day, at) == (last.day, last.at):
        raise Refusal(f"The hearing is already set for {last}", field="day")
    summary = f"{hearing}, continued to {_sit(hearing, on, day, at, reason)}"
    _tell(hearing, docket.enter("continue_hearing", actor, on, summary, about=[hearing], detail=reason))


@journaled
def hold_hearing(actor: User, hearing: Hearing, on: date, *, minutes: str) -> None:
    hearing = _pending(actor, hearing, on)
    if on != hearing.sitting.day:
        raise Refusal(
            f"The hearing is set for {long_date(hearing.sitting.day)}. For another day, continue it first.",
            field="on",
        )
    hearing.held_on = on
    hearing.minutes = require_text(minutes, "Say who appeared and what was heard.", field="minutes")
    hearing.save()
    _tell(hearing, docket.enter("hold_hearing", actor, on, f"{hearing}, held", about=[hearing], detail=hearing.minutes))


@journaled
def call_off_hearing(actor: User, hearing: Hearing, on: date, *, minutes: str) -> None:
    hearing = _pending(actor, hearing, on)
    hearing.called_off_on = on
    hearing.minutes = require_text(minutes, "Say why it is called off.", field="minutes")
    hearing.save()
    summary = f"{hearing}, called off"
    _tell(hearing, docket.enter("call_off_hearing", actor, on, summary, about=[hearing], detail=hearing.minutes))


@journaled
def correct_hearing(actor: User, hearing: Hearing, *, reason: str, **facts: Unpack[HearingFacts]) -> None:
    require(actor, Role.CLERK, to="correct a hearing")
    hearing = Hearing.objects.select_for_update(no_key=True).get(pk=hearing.pk)
    before = hearing.facts()
    assign(hearing, facts)
    save_valid(hearing)
    after = hearing.facts()
    _tell(
        hearing,
        docket.enter_correction(
            "correct_hearing", actor, today(), str(hearing), before, after, reason, about=[hearing]
        ),
    )


def hearing_obstacles(hearing: Hearing) -> list[str]:
    if hearing.held_on:
        return [f"The hearing was held on {long_date(hearing.held_on)}."]
    return [f"The hearing was called off on {long_date(hearing.called_off_on)}."] if hearing.called_off_on else []


def _pending(actor: User, hearing: Hearing, on: date) -> Hearing:
    require(actor, Role.CLERK, to="conduct a hearing")
    hearing = Hearing.objects.select_for_update(no_key=True).get(pk=hearing.pk)
    if obstacles := hearing_obstacles(hearing):
        raise Refusal(*obstacles)
    check_date(on, earliest=[Bound(hearing.sitting.announced_on, "its day was announced")])
    return hearing


def _sit(hearing: Hearing, on: date, day: date, at: time, reason: str = "") -> Sitting:
    check_not_before(day, [Bound(on, "it is announced")], field="day")
    check_within_a_year(day, field="day")
    return Sitting.objects.create(hearing=hearing, announced_on=on, day=day, at=at, reason=reason)


def _tell(hearing: Hearing, entry: DocketEntry) -> None:
    tell_parties(entry, list(hearing.crossings.all()) or None, hearing.get_absolute_url())
