"""Signal receivers that open, move and close defects, inside the acts of other apps."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, datetime
from fractions import Fraction
from typing import Any

from django.db.models import Max, Q
from django.utils import timezone

from correspondence.subjects import own_among
from crossings.models import Plant
from crossings.roster import Roster
from interlocking.findings import Finding, judge
from office import docket
from office.calendar import today
from office.dates import long_date
from office.models import User
from office.refusals import Refusal
from office.triggers import guards_lifted
from oversight.models import MonthlyReport
from permits.acts.inspections import Report
from permits.allowances import Allowance
from permits.models import Case, Permit, Relief, Visit
from upkeep.acts import defects as acts
from upkeep.acts.failed_tests import follow_a_finding
from upkeep.findings import Found, ItemisedReport, Seen, due_date_if_news, itemised, make_graver, usual_due_date
from upkeep.models import Alteration, Defect, DefectStep, Severity, Stage, TestRecord
from upkeep.periodic.same_day import AN_INSTANT
from upkeep.places import at_visit, in_case, repairers_of
from upkeep.reported_defects import follow_a_report

Kind = DefectStep.Kind

SAME_DEFECT = ("description", "apparatus", "severity", "rule_key", "reading")  # What `_is_the_same` compares.
MOST_LINES = 50  # Of defects given in words alone. The rest stay together as the last one.


def follow_a_visit(actor: User, visit: Visit, report: Report, **signal: Any) -> None:
    """A defect that the visit does not answer for stays as it was."""
    report = report if isinstance(report, ItemisedReport) else itemised(report)
    on = visit.visited_on
    assert on is not None
    known = list(Defect.objects.open_on(on).filter(at_visit(visit)))
    seen = list(report.seen)
    new = []
    for found in _all_found(report):
        twin = next((each for each in known if _is_the_same(found, each)), None)
        if twin is None:
            new.append(found)
            continue
        if make_graver(twin, found.severity, on):
            twin.save(update_fields=["severity", "due_on"])
        if all(each.defect != twin for each in seen):
            seen.append(Seen(twin, is_repaired=False, remark=found.description))
    _check_findings_agree(report)

    for each in seen:
        if not Defect.objects.filter(at_visit(visit), pk=each.defect.pk, found_on__lte=on).exists():
            raise Refusal(
                f"Defect {each.defect.pk} was not known at this plant on {long_date(on)}. Enter first the visit or "
                "the test that found it earlier, or mark it “Not looked at”.",
                field="on",
            )
        acts.lock_piece_of(each.defect.pk)
        step = DefectStep.objects.create(
            defect=Defect.objects.get(pk=each.defect.pk),
            kind=Kind.VERIFIED if each.is_repaired else Kind.REOPENED,
            on=on,
            made_at=_moment_of(each, on, report.made_at or timezone.now()),
            made_by=actor,
            by_name=visit.inspector_name,
            text=each.remark,
            visit=visit,
        )
        follow_a_finding(actor, step)
        acts.follow_a_reopening(actor, step)
        acts.call_for_a_retest(step)
    new = [found for found in new if not _was_found_again_later(actor, visit, found)]
    if new:
        opened = [acts.open_defect(found, on, visit=visit, **_place_of(visit)) for found in new]
        acts.announce_defects(actor, opened, on)


def _moment_of(seen: Seen, on: date, written_at: datetime) -> datetime:
    report = seen.defect.steps.filter(kind=Kind.REPAIRED, on=on).last() if seen.was_before_the_report else None
    return min(written_at, report.made_at - AN_INSTANT) if report else written_at


def _was_found_again_later(author: User, visit: Visit, found: Found) -> bool:
    """If a later visit that was logged first found the same, its defect becomes this visit's."""
    on = visit.visited_on
    assert on is not None
    first = Defect(**{name: getattr(found, name) for name in SAME_DEFECT})
    later = Defect.objects.filter(at_visit(visit), visit__isnull=False, case=visit.case, found_on__gt=on)
    defect = next((each for each in later.order_by("found_on") if _is_the_same(_as_found(each), first)), None)
    if defect is None or defect.visit is None:
        return False
    before = {**defect.facts(), "Found on": long_date(defect.found_on)}
    DefectStep.objects.create(
        defect=defect,
        kind=Kind.REOPENED,
        on=defect.found_on,
        made_at=defect.visit.logged_at or timezone.now(),
        made_by=author,
        by_name=defect.visit.inspector_name,
        text=defect.description,
        visit=defect.visit,
    )
    due_on = found.due_on or due_date_if_news(found.severity, on)
    if due_on and defect.due_on == usual_due_date(defect.severity, defect.found_on):
        defect.due_on = min(due_on, usual_due_date(defect.severity, defect.found_on))
    make_graver(defect, found.severity, on)
    defect.visit = visit
    defect.found_on = on
    defect.description = found.description.strip()
    defect.reading = found.reading
    with guards_lifted():
        defect.save()
    defect.photographs.set(found.photographs)
    changes = docket.differences(before, {**defect.facts(), "Found on": long_date(on)})
    acts.announce_change(author, defect, changes, f"An earlier visit, of {long_date(on)}, had found it.")
    return True


def _as_found(defect: Defect) -> Found:
    return Found(**{name: getattr(defect, name) for name in SAME_DEFECT}, photographs=list(defect.photographs.all()))


def _place_of(visit: Visit) -> dict[str, Any]:
    if visit.case:
        return {"crossing": visit.case.crossing, "plant": visit.case.plant, "case": visit.case}
    assert visit.permit is not None
    return {"crossing": visit.permit.crossings.all()[0], "plant": visit.permit.plant}


def _all_found(report: ItemisedReport) -> list[Found]:
    """Words alone do not say how grave each is, so they take the visit's own finding on safety."""
    severity = Severity.REPAIR if report.works_safely else Severity.UNSAFE
    lines = list(dict.fromkeys(filter(None, map(str.strip, report.in_words_only.splitlines()))))
    if len(lines) > MOST_LINES:
        lines[MOST_LINES - 1 :] = ["\n".join(lines[MOST_LINES - 1 :])]
    found = [*report.found, *(Found(description=line, severity=severity) for line in lines)]

    cited = {each.rule_key for each in found} | {each.defect.rule_key for each in report.seen if not each.is_repaired}
    cited |= {reading.rule.key for reading in report.failed_readings}
    marked = [rule for rule in report.checklist.defective if rule.key not in cited]
    without_a_rule = [each for each in found if not each.rule_key]
    if len(marked) == len(without_a_rule) == 1:
        found[found.index(without_a_rule[0])] = replace(without_a_rule[0], rule_key=marked.pop().key)
    found += [
        Found(description=f"Marked as a defect: {rule.title}.", rule_key=rule.key, severity=Severity.REPAIR)
        for rule in marked
        if rule.key not in report.checklist.covered
    ]
    return found + [_of_a_reading(reading) for reading in report.failed_readings]


def _of_a_reading(reading: Finding) -> Found:
    return Found(
        description=reading.message,
        apparatus=reading.what[:120],
        rule_key=reading.rule.key,
        severity=Severity.REPAIR,
        reading=[reading.check.key, reading.subject, str(reading.value)],
    )


def _is_the_same(found: Found, defect: Defect) -> bool:
    if found.reading and defect.reading:
        return found.rule_key == defect.rule_key and list(found.reading[:2]) == defect.reading[:2]
    is_no_graver = found.severity != Severity.UNSAFE or defect.severity == Severity.UNSAFE
    return is_no_graver and not found.photographs and found.in_brief.casefold() == defect.in_brief.casefold()


def _check_findings_agree(report: ItemisedReport) -> None:
    standing = [each.defect for each in report.seen if not each.is_repaired]
    severities = [each.severity for each in report.found] + [each.severity for each in standing]
    if Severity.UNSAFE in severities and report.works_safely:
        raise Refusal(
            "A plant with an unsafe defect does not work safely. Answer no, or change the defect’s severity.",
            field="works_safely",
        )


def follow_a_visits_date(visit: Visit, **signal: Any) -> None:
    """A due date that was the usual one moves with it, and so does a retest that it called for."""
    assert visit.visited_on is not None
    for defect in visit.defects_found.all():
        if defect.due_on == usual_due_date(defect.severity, defect.found_on):
            defect.due_on = usual_due_date(defect.severity, visit.visited_on)
        defect.found_on = visit.visited_on
        defect.save(update_fields=["found_on", "due_on"])
        if step := defect.steps.filter(on__lt=defect.found_on).first():
            raise Refusal(f"That would come after {step}.", field="on")
    if step := visit.defect_steps.filter(defect__found_on__gt=visit.visited_on).first():
        raise Refusal(f"The visit answered for defect {step.defect_id}, which was found later.", field="on")
    visit.defect_steps.update(on=visit.visited_on)
    with guards_lifted():  # Release 0.2.0 kept a record of work for a repair that a visit saw.
        Alteration.objects.filter(step__in=visit.defect_steps.all()).update(on=visit.visited_on)
    for step in visit.defect_steps.all():
        acts.call_for_a_retest(step)


def follow_repairs_in_a_case(actor: User, case: Case, on: date, repairs: str, **signal: Any) -> None:
    """One report answers for all that the case's inspections found, but not for what another railroad must repair."""
    by_name = f"By letter, entered by {actor.name}" if actor.is_clerk else actor.name
    for defect in Defect.objects.as_of(on).filter(in_case(case), case=case, stage=Stage.TO_REPAIR):
        if actor.is_of_railroad and not own_among(actor, repairers_of(defect, Roster(today()))):
            continue
        DefectStep.objects.create(
            defect=defect, kind=Kind.REPAIRED, on=on, made_by=actor, by_name=by_name, text=repairs
        )


def follow_a_permit(permit: Permit, **signal: Any) -> None:
    """What was found before there was a plant in the register is now that plant's."""
    found_here = Defect.objects.open_on(today()).filter(plant=None, crossing__in=permit.crossings.all())
    of_its_case = Defect.objects.filter(plant=None, case=permit.case)
    Defect.objects.filter(Q(pk__in=found_here.values("pk")) | Q(pk__in=of_its_case)).update(plant=permit.plant)


def check_a_retirement(plant: Plant, on: date, **signal: Any) -> None:
    """A plant that was tested or found at fault on a later day was still there."""
    later = (
        ("was tested", TestRecord.objects.filter(piece__plant=plant), "tested_on"),
        ("had a signal failure", plant.signal_failures.all(), "occurred_on"),
        ("had a defect found", plant.defects.filter(report=None), "found_on"),
    )
    for words, rows, field in later:
        last = rows.aggregate(day=Max(field))["day"]
        if last and last > on:
            raise Refusal(
                f"{plant} {words} on {long_date(last)}, so it cannot have ended on {long_date(on)}.", field="on"
            )


def follow_relief(actor: User, relief: Relief, **signal: Any) -> None:
    """It closes a failed reading that it reaches. Whether it covers anything else is for a clerk to say."""
    allowance = Allowance.of_relief(relief)
    for defect in Defect.objects.open_on(today()).filter(rule_key=relief.rule_key).exclude(reading=None):
        check_key, subject, figure = defect.reading
        reading = judge(relief.rule, relief.rule.check_on(check_key), subject, {check_key: Fraction(figure)})
        if allowance.covers(reading) and relief in acts.reliefs_for(defect):
            acts.close_by_relief(actor, defect, relief=relief)


def follow_monthly_reports(actor: User, reports: Sequence[MonthlyReport], **signal: Any) -> None:
    roster = Roster(today())
    for report in reports:
        follow_a_report(actor, report, roster)
