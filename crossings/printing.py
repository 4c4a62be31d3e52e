"""An order as a PDF, laid out as the Commission printed its own: each railroad, then its crossings."""

from collections.abc import Iterable
from itertools import groupby

from django.utils.text import get_text_list

from crossings.models import Crossing, DraftOrder, Order, Railroad
from crossings.roster import Roster
from interlocking.wording import full_stop
from office.current import the_office
from office.dates import long_date
from office.models import User
from office.pdf import typeset

Line = tuple[Railroad, Crossing, list[Railroad]]

USUAL_PROVISIONS = [
    "Unless a contract or the statute provides otherwise, the parties to a crossing share the cost of building its "
    "plant equally, and the cost of working and keeping it by the levers that each one’s tracks need.",
    "Until a crossing is under permit it must have gates, at equal cost, and every train must stop before it.",
    "An agreement to separate the grades suspends this order at that crossing, if the work is done by the deadline.",
]


def lines_for(crossings: Iterable[Crossing], roster: Roster) -> list[Line]:
    """One line under each party, with the railroads in alphabetical order."""
    lines: list[Line] = []
    for crossing in crossings:
        parties = roster.operators(crossing.railroad_ids)
        lines += [(party, crossing, [other for other in parties if other != party]) for party in parties]
    return sorted(lines, key=lambda line: line[0].name)


def headings(lines: list[Line], notes: dict[Crossing, str] | None = None) -> list[dict[str, object]]:
    def wording(crossing: Crossing, crossed: list[Railroad]) -> str:
        roads = get_text_list([railroad.abbreviation for railroad in crossed], "and")
        place = f"{crossing.get_kind_display()} {f'with {roads} ' if roads else ''}at {crossing.location}"
        return full_stop(f"{place}: {notes[crossing]}" if notes else place)

    return [
        {"railroad": railroad.name, "lines": [wording(crossing, crossed) for _, crossing, crossed in its]}
        for railroad, its in groupby(lines, key=lambda line: line[0])
    ]


def print_order(order: Order, clerk: User) -> bytes:
    roster = Roster(order.dated)
    rulebook = the_office().rulebook
    if order.kind == Order.Kind.INTERLOCKING:
        return _to_interlock(order, Crossing.objects.filter(order_lines__order=order).distinct(), clerk)
    if order.kind == Order.Kind.VARYING:
        variations = list(order.variations_made.select_related("order", "crossing"))
        notes = {each.crossing: str(each) for each in variations}
        opening = f"The Commission varies its order of {long_date(variations[0].order.dated)} at these crossings:"
        closing = [f"Its reasons: {order.summary}", "In all else that order stands."]
        return _print(order, "Special order", opening, headings(lines_for(notes, roster), notes), closing, clerk)
    decree = order.decree
    lines = [line for line in lines_for([decree.crossing], roster) if line[0] == decree.newcomer]
    opening = (
        f"Under {rulebook.cite('decree')} of {rulebook.policies.statute}, the Commission settles how this "
        "crossing is made:"
    )
    consequence = (
        "A crossing at grade can reasonably be avoided here, and is forbidden."
        if decree.forbids_grade
        else f"The {decree.newcomer} must interlock the crossing, and bear the whole cost of building the plant "
        f"({rulebook.cite('newcomer')})."
    )
    closing = [f"{decree}.", consequence, f"Its reasons: {order.summary}"]
    return _print(order, "Decree", opening, headings(lines), closing, clerk)


def print_on_one_crossing(order: Order, crossing: Crossing, opening: str, closing: list[str], clerk: User) -> bytes:
    return _print(order, "Order", opening, headings(lines_for([crossing], Roster(order.dated))), closing, clerk)


def print_draft(draft: DraftOrder, clerk: User) -> bytes:
    terms = {name: getattr(draft, name) for name in ("title", "deadline", "effective_on", "summary")}
    order = Order(dated=the_office().today, heard_on=draft.hearing.held_on if draft.hearing else None, **terms)
    return _to_interlock(order, draft.crossings.all(), clerk)


def _to_interlock(order: Order, crossings: Iterable[Crossing], clerk: User) -> bytes:
    rulebook = the_office().rulebook
    opening = (
        f"Under {rulebook.policies.statute}, the Commission orders an interlocking plant at each grade crossing below, "
        f"to be built, kept and worked under {rulebook.title}:"
    )
    deadline = f"Each plant must be built, inspected and under permit on or before {long_date(order.deadline)}."
    closing = [deadline, *USUAL_PROVISIONS, *filter(None, order.summary.splitlines())]
    return _print(order, "Special order", opening, headings(lines_for(crossings, Roster(order.dated))), closing, clerk)


def _print(
    order: Order, name: str, opening: str, groups: list[dict[str, object]], closing: list[str], clerk: User
) -> bytes:
    office = the_office()
    return typeset(
        "order.typ",
        {
            "commission": office.name,
            "seat": office.seat,
            "watermark": "DRAFT" if order.pk is None else "PRACTICE" if office.is_demo else "",
            "name": name,
            "title": order.title,
            "dated": long_date(order.dated),
            "heard": long_date(order.heard_on),
            "opening": opening,
            "headings": groups,
            "closing": [*closing, f"This order takes effect on {long_date(order.binding_from)}."],
            "clerk": clerk.name,
        },
    )
