"""The defects that monthly reports open, and what an amendment does to them."""

from django.db.models import Q

from crossings.roster import Roster
from office import docket
from office.dates import long_month
from office.locks import lock
from office.models import User
from office.notices import DAYS_AS_NEWS
from oversight.models import Condition, MonthlyReport
from upkeep.acts.defects import announce_change, announce_defects, open_defect
from upkeep.findings import Found, make_graver
from upkeep.models import Defect, Severity
from upkeep.places import at_plant, parties_at, surviving

SEVERITIES = {Condition.WORN.value: Severity.REPAIR, Condition.UNSAFE.value: Severity.UNSAFE}


def follow_a_report(author: User, report: MonthlyReport, roster: Roster) -> None:
    """Old paper says how a plant once was, so it opens nothing."""
    is_news = (roster.on - report.filed_on).days <= DAYS_AS_NEWS
    opens_one = is_news and report.condition in SEVERITIES
    if (not opens_one and report.revision == 1) or surviving(report.plant).retired_on:
        return
    lock(f"defects reported at {surviving(report.plant).pk}")
    if report.revision > 1:
        _follow_an_amendment(author, report, roster)
    if opens_one:
        _open_or_raise(author, report, SEVERITIES[report.condition], roster)


def amendment_of(defect: Defect) -> MonthlyReport | None:
    """The latest revision of the report that opened it, if that gives the plant another condition."""
    if defect.report is None:
        return None
    latest = MonthlyReport.objects.revisions_of(defect.report).last()
    return latest if latest and SEVERITIES.get(latest.condition) != defect.severity and latest.revision > 1 else None


def _in_its_words(report: MonthlyReport) -> Q:
    return Q(description__iexact=report.failure_details.strip())


def _follow_an_amendment(author: User, report: MonthlyReport, roster: Roster) -> None:
    """A defect takes the report's new words. Only the Commission closes one or makes it less grave, so it is told."""
    revisions = MonthlyReport.objects.revisions_of(report)
    before_it = revisions.filter(revision__lt=report.revision)
    previous = before_it.last()
    earlier = before_it.filter(condition__in=list(SEVERITIES)).last()  # A defect outlasts a revision that says "good".
    if previous is None or earlier is None:
        return
    if previous.condition not in SEVERITIES and report.condition not in SEVERITIES:
        return
    if (previous.condition, previous.failure_details) == (report.condition, report.failure_details):
        return
    at_the_plant = Defect.objects.open_on(roster.on).filter(at_plant(surviving(report.plant)))
    for defect in at_the_plant.filter(Q(report__in=revisions) | _in_its_words(earlier)):
        before = defect.facts()
        is_untouched = defect.description == earlier.failure_details.strip() and not defect.steps.exists()
        if is_untouched and defect.report in revisions and report.condition in SEVERITIES:
            defect.description = report.failure_details.strip()
            defect.save(update_fields=["description"])
        why = f"The {report.railroad.abbreviation} amended its report for {long_month(report.month)}."
        if report.condition != Condition.UNSAFE and SEVERITIES.get(report.condition) != defect.severity:
            why += (
                f" It no longer supports this defect, which stays open as “{defect.get_severity_display()}”"
                " until a clerk changes it or strikes it out, or its repair is verified."
            )
        announce_change(author, defect, docket.differences(before, defect.facts()), why)


def _open_or_raise(author: User, report: MonthlyReport, severity: Severity, roster: Roster) -> None:
    plant = surviving(report.plant)
    twin = Defect.objects.open_on(roster.on).filter(at_plant(plant), _in_its_words(report)).first()
    amended = Defect.objects.filter(_in_its_words(report), report__in=MonthlyReport.objects.revisions_of(report))
    if twin and make_graver(twin, severity, report.filed_on):
        twin.save(update_fields=["severity", "due_on"])
        announce_defects(author, [twin], report.filed_on)
    elif not twin and not amended.exists():
        place = {"crossing": plant.crossing, "plant": report.plant}
        reporter = roster.operator(report.railroad_id)
        is_there = reporter in parties_at(Defect(**place), roster)
        found = Found(description=report.failure_details, severity=severity, railroad=reporter if is_there else None)
        announce_defects(author, [open_defect(found, report.filed_on, report=report, **place)], report.filed_on)
