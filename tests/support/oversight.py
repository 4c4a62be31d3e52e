from datetime import date, time

from crossings.acts.issuing import vary_order
from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from office.calendar import today
from oversight.acts.accidents import report_accident
from oversight.acts.reports import draft_reports, sign_reports
from oversight.duties import Duties
from oversight.obligations import Obligations

JANUARY, FEBRUARY = date(1904, 1, 1), date(1904, 2, 1)
SOUND = {"condition": "good", "failures": 0, "towermen": 2, "worked": "always", "maintained_by": "The road"}


def road(code):
    return Railroad.objects.get(code=code)


def listed(number):
    return Crossing.objects.get(list_number=number)


def owed(month, code=None, on=None):
    railroads = [road(code).pk] if code else None
    return Duties(Roster(on or today()), months=[month], railroads=railroads)[:]


def file_reports(officer, code, month=JANUARY, **answers):
    plants = [duty.plant for duty in owed(month, code)]
    draft_reports(officer, road(code), month, {plant: {**SOUND, **answers} for plant in plants})
    return sign_reports(officer, road(code), month, today(), plants=plants)


def accident(officer, crossing, **facts):
    known = {"occurred_on": date(1904, 3, 6), "occurred_at": time(23, 59), "account": "An engine took the derail"}
    return report_accident(officer, crossing, today(), railroad=officer.railroads.first(), **{**known, **facts})


def vary(clerk, list_number, effect, on=None, **terms):
    crossing = listed(list_number)
    order = crossing.order_lines.first().order
    return vary_order(clerk, order, on or today(), effect=effect, crossings=[crossing], reasons="Good cause", **terms)


def extend(clerk, list_number, deadline, on=None):
    return vary(clerk, list_number, "extend", on, deadline=deadline)


def standing_under_orders(list_number, on=None):
    """Each bound railroad's state and weeks."""
    rows = Obligations(Roster(on or today()), crossings=[listed(list_number).pk])
    return {row.railroad.code: (row.state, row.weeks) for row in rows}
