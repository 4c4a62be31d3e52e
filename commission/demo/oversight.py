"""Practice reports, traffic returns, a hearing and an accident. Nothing bad is said of a real plant."""

from datetime import date, time
from decimal import Decimal

from commission.demo.casework import Cast
from crossings.acts.hearings import notice_hearing
from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from office.calendar import move_calendar, today
from office.grouping import group_by
from office.models import Office
from oversight.acts.accidents import report_accident
from oversight.acts.reports import draft_reports, sign_reports
from oversight.acts.traffic import file_traffic_return
from oversight.duties import Duties

JANUARY = date(1904, 1, 1)
FEBRUARY = date(1904, 2, 1)
SOUND = {"condition": "good", "failures": 0, "towermen": 2, "worked": "always", "maintained_by": "Practice maintainer"}
UNSAFE = {**SOUND, "condition": "unsafe", "failures": 1, "failure_details": "Practice: a home signal stuck at clear."}
LATE = {"TP", "STLSW"}
SILENT = {"ONW", "OCT", "EPSW"}


def report_for_january(cast: Cast) -> None:
    """Most railroads report in time, two late, and three not at all."""
    for day, late in ((8, False), (15, True)):
        move_calendar(cast.clerk, FEBRUARY.replace(day=day))
        for railroad, owed in group_by(Duties(Roster(today())), lambda duty: duty.railroad).items():
            if railroad.code not in SILENT and (railroad.code in LATE) == late:
                _report(cast, railroad, JANUARY, dict.fromkeys((duty.plant for duty in owed), SOUND))


def make_practice_oversight(cast: Cast) -> None:
    on = today()
    plant = Plant.objects.get(tower=901)
    crossing = Crossing.objects.get(permits__plant=plant)
    first, second = crossing.railroads.all()
    _report(cast, first, FEBRUARY, {plant: UNSAFE})
    for railroad, minute in ((first, 10), (second, 15)):
        report_accident(
            cast.officers[railroad.pk],
            crossing,
            on,
            railroad=railroad,
            occurred_on=date(1904, 3, 6),
            occurred_at=time(23, minute),
            account="Practice: an engine ran off the derail at low speed.",
            killed=0,
            injured=1,
        )
    unordered = list(Crossing.objects.filter(list_number__in=[39, 41, 64, 67]))
    for crossing in unordered:
        for position, railroad in enumerate(crossing.railroads.all()):
            counts = {crossing: (Decimal(crossing.pk % 7 + 4 * position + 2), False)}
            file_traffic_return(cast.officers[railroad.pk], railroad, on, counts=counts)
    notice_hearing(
        cast.clerk,
        on,
        subject="Practice: which crossings to order next",
        place=Office.objects.get().seat,
        day=date(1904, 3, 21),
        at=time(10),
        crossings=unordered,
    )


def _report(cast: Cast, railroad: Railroad, month: date, answers: dict[Plant, dict[str, object]]) -> None:
    officer = cast.officers[railroad.pk]
    draft_reports(officer, railroad, month, answers)
    sign_reports(officer, railroad, month, today(), plants=list(answers))
