"""Accidents: the railroads' reports, and what the Commission does about them."""

from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import Decimal
from typing import TypedDict, Unpack

from django.utils.formats import time_format

from crossings.models import Crossing, Plant, Railroad
from crossings.notices import tell_parties, tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import RAILROAD, require
from office.calendar import Bound, check_not_before, jurisdiction, today
from office.current import cite, the_office
from office.dates import long_date
from office.journal import journaled
from office.locks import lock, lock_register
from office.models import Document, Role, User
from office.notices import clerks_and_inspectors, notify
from office.refusals import Refusal, assign, require_text, save_valid
from oversight.accident_matching import SAME_ACCIDENT, join_accidents, nearest_in_time
from oversight.models import Accident, AccidentReport
from oversight.signals import accident_retimed
from oversight.visibility import check_acts_for, check_filing_date
from permits.acts.visits import set_visit
from permits.models import Visit


class AccidentFacts(TypedDict, total=False):
    occurred_on: date
    occurred_at: time
    account: str
    killed: int | None
    injured: int | None
    casualties: str
    trains: str
    signals: str
    weather: str
    damage: str
    damage_dollars: Decimal | None
    cause: str


@journaled
def report_accident(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    railroad: Railroad,
    accident: Accident | None = None,
    photographs: Sequence[Document] = (),
    scans: Sequence[Document] = (),
    **facts: Unpack[AccidentFacts],
) -> AccidentReport:
    """The first report. `accident` names one already reported that this is known to be."""
    require(actor, *RAILROAD, Role.CLERK, to="report an accident")
    office = the_office()
    roster = Roster(today(), only_for_names=True)
    check_acts_for(actor, railroad, roster)
    check_filing_date(actor, on, roster)
    if roster.operator(railroad.pk) not in roster.operators(crossing.railroad_ids):
        raise Refusal(f"The {railroad} is not a party to {crossing}.", field="railroad")
    lock_accidents_at(crossing)
    report = AccidentReport(
        railroad=railroad, reported_on=on, reported_at=None if actor.is_clerk else office.now.time(), **facts
    )
    _check_time(report)
    report.accident = _current(accident, crossing) if accident else _same_as(report, crossing)
    save_valid(report)
    report.photographs.add(*photographs)
    report.scans.add(*scans)

    summary = f"{report.accident}: reported by the {railroad}{', late' if report.is_late else ''}"
    detail = f"It happened on {long_date(report.occurred_on)} at {time_format(report.occurred_at)}"
    changes = docket.differences({}, report.facts())
    entry = docket.enter(
        "report_accident", actor, on, summary, about=[report, crossing], detail=detail, changes=changes
    )
    # A notice travels by mail, so it carries neither the account nor a name.
    counts = {"Killed": report.killed, "Injured": report.injured}
    toll = " ".join(f"{how}: {'not yet known' if count is None else count}." for how, count in counts.items())
    body = f"{detail}\n{toll}\nEach railroad there reports for itself ({cite('accidents')})."
    parties = roster.operators(crossing.railroad_ids)
    tell_railroads(entry, parties, report.accident.get_absolute_url(), body=body, also=clerks_and_inspectors())
    return report


@journaled
def complete_accident_report(
    actor: User,
    report: AccidentReport,
    *,
    sign: bool = False,
    signer: str = "",
    photographs: Sequence[Document] | None = None,
    scans: Sequence[Document] | None = None,
    **facts: Unpack[AccidentFacts],
) -> None:
    """Add to a report or change it. An officer may `sign` it as complete; a clerk names the `signer` on paper."""
    require(
        actor,
        *((Role.OFFICER,) if sign else (*RAILROAD, Role.CLERK)),
        to="sign" if sign else "add to an accident report",
    )
    check_acts_for(actor, report.railroad, Roster(today()))
    lock_accidents_at(report.accident.crossing)
    report = AccidentReport.objects.get(pk=report.pk)
    before = report.facts()
    occurred = report.occurred
    assign(report, facts)
    _check_time(report)
    for held, given in ((report.photographs, photographs), (report.scans, scans)):
        if given is not None:
            held.set(given)
    if report.facts() != before:
        report.signer = ""  # A signature is on what the officer read.
    if sign or (signer and actor.is_clerk):
        if report.unanswered:
            questions = ", ".join(map(report.question, report.unanswered))
            raise Refusal(f"It cannot be signed as complete without: {questions} ({cite('accidents')}).")
        report.signer = f"{actor.name}, {actor.get_title_display().lower()}" if sign else signer
    save_valid(report)
    if report.occurred != occurred:
        accident_retimed.send(AccidentReport, actor=actor, report=report)
    if changes := docket.differences(before, report.facts()):
        summary = f"{report.accident}: report of the {report.railroad} {'completed' if report.signer else 'added to'}"
        entry = docket.enter("complete_accident_report", actor, today(), summary, about=[report], changes=changes)
        if report.signer or before["Signed as complete by"]:
            notify(
                entry, clerks_and_inspectors(), summary, "Read it at this address.", report.accident.get_absolute_url()
            )


@journaled
def link_accidents(actor: User, accident: Accident, *, same_as: Accident) -> Accident:
    """Two accidents on the books are one. The earlier number stands."""
    require(actor, Role.CLERK, to="link accidents")
    lock_accidents_at(accident.crossing)
    one, other = (_current(each, accident.crossing) for each in (accident, same_as))
    if one == other:
        raise Refusal("Those are already one accident.")
    kept, linked = join_accidents(one, other)
    docket.enter(
        "link_accidents", actor, today(), f"{kept}: accident {linked.pk} is the same one", about=[kept, linked]
    )
    return kept


@journaled
def separate_report(actor: User, report: AccidentReport, *, reason: str) -> Accident:
    """A report that was taken for one accident is of another."""
    require(actor, Role.CLERK, to="part two reports")
    lock_accidents_at(report.accident.crossing)
    report = AccidentReport.objects.get(pk=report.pk)
    old = report.accident
    reason = require_text(reason, "Say why it is another accident.", field="reason")
    if old.reports.count() < 2:
        raise Refusal("This is the only report of its accident.")
    report.accident = Accident.objects.create(crossing=old.crossing)
    report.save()
    summary = f"{old}: the report of the {report.railroad} is of another, now accident {report.accident.pk}"
    docket.enter("separate_report", actor, today(), summary, about=[old, report.accident], detail=reason)
    return report.accident


def plant_in_service(accident: Accident, on: date) -> Plant | None:
    permit = accident.crossing.permits.in_force(on).select_related("plant").first()
    return permit.plant if permit else None


@journaled
def inspect_after_accident(
    actor: User, accident: Accident, on: date, *, at: time | None, inspector: User | str
) -> Visit:
    """Set an inspection of the plant for `on`, or move the one that is awaited."""
    require(actor, Role.CLERK, to="set an inspection")
    lock_register()  # The permit must not end between here and the visit being set.
    lock_accidents_at(accident.crossing)
    accident = _current(accident, accident.crossing)
    day = min(report.occurred_on for report in accident.reports.all())
    check_not_before(on, [Bound(day, "the accident happened")], rule=cite("accidents"))
    plant = plant_in_service(accident, min(on, today()))
    if plant is None:
        raise Refusal(f"No plant is under permit at {accident.crossing}, so there is none to inspect.")
    accident.inspection = set_visit(
        actor, plant, on, at=at, inspector=inspector, occasion=f"the accident of {long_date(day)}"
    )
    accident.closed_because = ""
    accident.save()
    return accident.inspection


@journaled
def close_accident(actor: User, accident: Accident, *, reason: str) -> None:
    require(actor, Role.CLERK, to="close an accident")
    lock_accidents_at(accident.crossing)
    accident = _current(accident, accident.crossing)
    if accident.inspection and not accident.inspection.called_off:
        raise Refusal("An inspection has been set for this accident.")
    accident.closed_because = require_text(reason, "Say why no inspection is needed.", field="reason")
    accident.save()
    summary = f"{accident}: no inspection is needed"
    entry = docket.enter("close_accident", actor, today(), summary, about=[accident], detail=accident.closed_because)
    tell_parties(entry, [accident.crossing], accident.get_absolute_url())


def lock_accidents_at(crossing: Crossing) -> None:
    lock(f"accidents at {crossing.pk}")


def _current(accident: Accident, crossing: Crossing) -> Accident:
    accident = Accident.objects.get(pk=accident.pk)
    if accident.crossing != crossing:
        raise Refusal("That accident was at another crossing.")
    return _current(accident.same_as, crossing) if accident.same_as else accident


def _same_as(report: AccidentReport, crossing: Crossing) -> Accident:
    here = AccidentReport.objects.filter(accident__crossing=crossing)
    nearest = nearest_in_time(report, here.exclude(accident__reports__railroad=report.railroad_id))
    if nearest and abs(nearest.occurred - report.occurred) <= SAME_ACCIDENT:
        return nearest.accident
    return Accident.objects.create(crossing=crossing)


def _check_time(report: AccidentReport) -> None:
    now = the_office().now
    if report.occurred > now:
        raise Refusal(
            f"An accident cannot be in the future: it is now {time_format(now.time())} on "
            f"{long_date(now.date())} at the office.",
            field="occurred_on" if report.occurred_on > now.date() else "occurred_at",
        )
    check_not_before(report.occurred_on, [jurisdiction()], field="occurred_on")
    if report.occurred > datetime.combine(report.reported_on, report.reported_at or time.max):
        raise Refusal(
            f"The accident cannot be later than its first report, of {long_date(report.reported_on)}.",
            field="occurred_on",
        )
