"""The tables of the annual report, as they stood on a day. The page, the PDF and the workbook all set these."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal

from commission.importing.columns import Readers
from crossings.models import Crossing, Order, OrderLine, Railroad
from crossings.roster import Roster
from office.current import the_office, worded
from office.dates import long_date
from office.grouping import grouped
from office.money import dollars
from office.tables_out import Cell
from oversight.compliance import State, Tally
from oversight.models import Accident
from oversight.models.accidents import Toll, toll, tolls_by_crossing
from oversight.obligations import Obligations
from permits.models import Permit
from permits.standing import Standing, with_standing


@dataclass(frozen=True)
class Part:
    name: str  # Short enough for a sheet's tab.
    title: str
    columns: dict[str, int]  # Each heading, with its width in characters.
    rows: list[list[Cell]]
    totals: list[Cell] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    grouped_by: int = 0  # This many of the first columns are printed as headings, where they change.


def parts(roster: Roster) -> list[Part]:
    return [
        *_orders(roster),
        _ordered_or_approved(roster),
        in_operation(roster),
        _compliance(roster),
        _accidents(roster),
    ]


def _dashed(railroads: Sequence[Railroad]) -> str:
    return "—".join(railroad.abbreviation for railroad in railroads)


def _orders(roster: Roster) -> Iterator[Part]:
    orders = Order.objects.filter(dated__lte=roster.on).in_bulk()
    yield Part(
        "Orders",
        "Orders of the Commission",
        {"Dated": 14, "Subject": 60, "Kind": 30, "Deadline": 14},
        [[each.dated, each.title, each.get_kind_display(), each.deadline] for each in orders.values()],
    )
    lines = OrderLine.objects.standing().filter(order__dated__lte=roster.on)
    crossed = grouped(lines.exclude(crossed=None).values_list("pk", "crossed"), lambda pair: pair[0])
    rows: list[list[Cell]] = [
        [
            f"{orders[order]}, due by {long_date(orders[order].deadline)}",
            roster.railroads[railroad].name,
            location,
            " and ".join(roster.railroads[road].abbreviation for _, road in crossed.get(pk, ())),
            number,
        ]
        for pk, order, railroad, location, number in lines.order_by(
            "order__dated", "order", "railroad__name", "pk"
        ).values_list("pk", "order", "railroad", "crossing__location", "crossing__list_number")
    ]
    columns = {"Order": 46, "Railroad": 46, "Location": 40, "Crossing with": 40, "List number": 12}
    yield Part("Orders by railroad", "Crossings ordered to be interlocked, by railroad", columns, rows, grouped_by=2)


def _ordered_or_approved(roster: Roster) -> Part:
    crossings = with_standing(Crossing.objects.all(), roster.on, for_all=True).prefetch_related("parties")
    ordered = set(OrderLine.objects.unvacated(roster.on).values_list("crossing", flat=True))
    rows: list[list[Cell]] = [
        [
            each.list_number,
            _dashed(roster.operators(each.railroad_ids)),
            each.location + (" (doubtful)" if each.is_doubtful else ""),
            worded(Standing(each.standing).label),
        ]
        for each in crossings.order_by("list_number", "pk")
        if each.pk in ordered or each.standing not in (Standing.UNPROTECTED, Standing.FORBIDDEN, Standing.SEPARATED)
    ]
    doubtful = any(str(row[2]).endswith("(doubtful)") for row in rows)
    return Part(
        "Ordered or approved",
        "Interlocking devices ordered, or for which plans have been approved",
        {"List number": 10, "Railroads crossing": 50, "Location": 30, "Standing": 18},
        rows,
        notes=["A doubtful crossing may be another one under a different name."] * doubtful,
    )


def in_operation(roster: Roster) -> Part:
    """A plant entered from a printed table keeps that table's wording, for as long as it stays true."""
    permits = Permit.objects.in_force(roster.on).select_related("plant").prefetch_related("holders")
    rows: list[list[Cell]] = []
    notes, functions, levers = [], 0, 0
    for permit in permits.order_by("plant__tower"):
        plant, operators = permit.plant, roster.operators(permit.railroad_ids)
        location, railroads, builder = plant.location, _dashed(operators), permit.installed_by
        if permit.case_id is None:
            location, builder = plant.printed_location or location, plant.printed_builder or builder
            with suppress(ValueError):
                if set(Readers(roster).railroads(plant.printed_railroads)) == set(operators):
                    railroads = plant.printed_railroads
        notes += [
            f"Tower {plant.tower}: “{printed}” is as first printed. The register has “{ours}”."
            for printed, ours in ((location, plant.location), (builder, permit.installed_by))
            if printed != ours
        ]
        location += " (practice)" if permit.is_practice else ""
        figures = (permit.functions, permit.levers, permit.get_machine_display())
        rows.append([plant.tower, location, railroads, *figures, builder, permit.issued_on])
        functions, levers = functions + permit.functions, levers + permit.levers
    columns = {"Number": 9, "Location": 19, "Railroads crossing": 46, "Functions": 11, "Working levers": 9}
    columns |= {"Character of machine": 13, "Installed by": 20, "Authorized": 15}
    totals: list[Cell] = ["Totals", None, None, functions, levers, None, None, None]
    return Part("In operation", "Interlocking devices in operation", columns, rows, totals, notes)


def _compliance(roster: Roster) -> Part:
    def figures(tally: Tally) -> list[Cell]:
        counts = {state: number for state, _, number, _ in tally.states}
        return [*(counts.get(state, 0) for state in reversed(State)), tally.per_crossing, tally.per_company]

    tallies, total = Obligations(roster).by_operator()
    columns = {"Railroad": 44, **{state.label: 11 for state in reversed(State)}}
    rate = dollars(Decimal(the_office().policies.weekly_penalty))
    return Part(
        "Compliance",
        "Compliance with orders",
        columns | {"Exposure per crossing": 14, "Exposure per company": 14},
        [[road.name, *figures(tally)] for road, tally in tallies.items()],
        ["All railroads", *figures(total)],
        [
            "The last line counts each crossing once, though it binds two railroads or more.",
            f"Exposure is {rate} for each whole week of neglect, counted for each crossing, or once for each company "
            "and order. It leaves out doubtful crossings, and is no debt until a court says so.",
        ],
    )


def _toll_cells(totals: Toll) -> list[Cell]:
    cells: list[Cell] = [totals["accidents"]]
    for how in ("killed", "injured"):
        at_least = totals.at_least[how]
        if totals[how] is not None:
            cells.append(totals[how])
        else:
            cells.append(f"At least {at_least}" if at_least else "Not known")
    return cells


def _accidents(roster: Roster) -> Part:
    first, opened = roster.on.replace(month=1, day=1), the_office().books_opened_on
    accidents = list(Accident.objects.counted().filter(day__range=(first, roster.on)).select_related("crossing"))
    return Part(
        "Accidents",
        f"Accidents reported at crossings since {long_date(first)}",
        {"Crossing": 50, "Accidents": 11, "Killed": 11, "Injured": 11},
        [[str(crossing), *_toll_cells(its)] for crossing, its in tolls_by_crossing(accidents)],
        ["Totals", *_toll_cells(toll(accidents))],
        [f"The books opened on {long_date(opened)}, and earlier accidents may be missing."] * (opened > first),
    )
