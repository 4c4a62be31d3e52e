"""The docket entries, receipts and alerts that follow the filing of monthly reports."""

from collections.abc import Sequence

from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.bulk import insert_all
from office.current import the_office
from office.dates import long_month
from office.grouping import group_by
from office.locks import lock
from office.models import DocketEntry, User
from office.notices import clerks_and_inspectors, notify
from oversight.models import Condition, MonthlyReport
from permits.acts.visits import open_examination


def announce_reports(act: str, actor: User, reports: Sequence[MonthlyReport], changes: Sequence[docket.Change]) -> None:
    """One entry for each railroad's month, and one receipt for each railroad however many months it has."""
    office = the_office()
    sittings = group_by(reports, lambda each: (each.railroad, each.month, each.filed_on))
    entries = dict(
        zip(sittings, insert_all(_entry(act, actor, its, changes) for its in sittings.values()), strict=True)
    )
    roster = Roster(office.today)
    for railroad, keys in group_by(sittings, lambda key: roster.operator(key[0].pk)).items():
        entry = entries[keys[-1]]
        more = len(keys) - 1
        subject = entry.summary + (f", and {more:,} more of its returns were entered" if more else "")
        tell_railroads(entry, [railroad], sittings[keys[-1]][0].get_absolute_url(), subject=subject)
    # A report from before the books opened is history, and raises no alarm.
    recent = [each for each in reports if each.filed_on >= min(office.books_opened_on, office.today)]
    for report in (each for each in recent if each.condition == Condition.UNSAFE):
        subject = f"{report.plant}, {report.plant.location}, is reported unsafe"
        body = f"{report}:\n{report.failure_details}"
        entry = entries[report.railroad, report.month, report.filed_on]
        notify(entry, clerks_and_inspectors(), subject, body, report.get_absolute_url())
    if office.policies.examines_disagreements:
        _examine_disagreements(recent)


def _entry(act: str, actor: User, reports: list[MonthlyReport], changes: Sequence[docket.Change]) -> DocketEntry:
    first = reports[0]
    towers = ", ".join(str(report.plant.tower or report.plant.location) for report in reports)
    verb = "amended its report" if changes else "reported"
    summary = f"The {first.railroad} {verb} for {long_month(first.month)} on tower{'s' if reports[1:] else ''} {towers}"
    about = [first.railroad, *(report.plant for report in reports)]
    return docket.entry(act, actor, first.filed_on, summary, about=about, detail=first.amended_because, changes=changes)


def _examine_disagreements(new: Sequence[MonthlyReport]) -> None:
    """Reports disagree on safety if one railroad calls a plant unsafe and another does not."""
    lock("disagreements")  # Or two railroads that file at once would each miss the other.
    latest = {(each.plant_id, each.month): each for each in new}
    near = MonthlyReport.objects.current().filter(
        plant__in={key[0] for key in latest}, month__in={key[1] for key in latest}
    )
    for key, reports in group_by(near, lambda each: (each.plant_id, each.month)).items():
        if (report := latest.get(key)) and len({each.condition == Condition.UNSAFE for each in reports}) > 1:
            said = "\n".join(f"{each.railroad}: {each.get_condition_display().lower()}." for each in reports)
            occasion = f"the disagreement in reports for {long_month(report.month)}"
            open_examination(report.plant, report.filed_on, occasion=occasion, detail=said)
