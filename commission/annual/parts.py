"""The tables of the annual report, as they stood on a day. The page, the PDF and the workbook all set these."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from commission.importing.columns import Readers
from crossings.models import Crossing, Order, OrderLine, Railroad, Variation
from crossings.roster import Roster
from office.current import the_office, worded
from office.dates import long_date
from office.grouping import group_by
from office.money import dollars
from office.tables_out import Cell
from oversight.compliance import State, Tally
from oversight.models import Accident
from oversight.models.accidents import Toll, toll, tolls_by_crossing
from oversight.obligations import Obligations
from permits.figures import totals_of
from permits.models import Permit
from permits.standing import Standing, with_standing

THE_STATES = (
    "Late: the order was met, but after its deadline. Overdue: the deadline has passed, and it is not met. "
    "Pending: the deadline is still to come. Suspended: the grades are being separated instead."
)
COUNTED_ONCE = (
    "In the last line, the counts take a crossing once for each order, however many railroads it binds, and under the "
    "worst state of any of them."
)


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
    yield _orders_by_railroad(roster, orders)


def _orders_by_railroad(roster: Roster, orders: dict[int, Order]) -> Part:
    """A line entered from print keeps the order's own words."""
    lines = OrderLine.objects.standing().filter(order__dated__lte=roster.on)
    crossed = group_by(lines.exclude(crossed=None).values_list("pk", "crossed"), lambda pair: pair[0])
    fields = ("pk", "order", "crossing", "railroad", "printed_location", "printed_railroads")
    fields_of_crossing = ("crossing__location", "crossing__list_number")
    variations = Variation.objects.filter(by__dated__lte=roster.on).select_related("by").prefetch_related("railroads")
    varied = group_by(variations, lambda each: (each.order_id, each.crossing_id))
    rows: list[list[Cell]] = []
    for line in lines.order_by("order__dated", "order", "railroad__name", "pk").values(*fields, *fields_of_crossing):
        order = orders[line["order"]]
        roads = " and ".join(roster.railroads[road].abbreviation for _, road in crossed.get(line["pk"], ()))
        rows.append(
            [
                f"{order}, due by {long_date(order.deadline)}",
                roster.railroads[line["railroad"]].name,
                line["printed_location"].removeprefix("at ") or line["crossing__location"],
                line["printed_railroads"] or roads,
                line["crossing__list_number"],
            ]
        )
        if varied:
            its = varied.get((line["order"], line["crossing"]), ())
            rows[-1].append(" ".join(_how_varied(each, line["railroad"], roster) for each in its))
    notes = []
    if lines.exclude(printed_location="", printed_railroads="").exists():
        notes.append(
            "A line entered from a printed order has that order’s words. Its list number is the register’s own "
            "matching, and is blank for a crossing that is on no list."
        )
    columns = {"Order": 46, "Railroad": 46, "Location": 36, "Crossing with": 54, "List number": 12}
    if varied:
        columns["Varied since"] = 46
    title = "Crossings ordered to be interlocked, by railroad"
    return Part("Orders by railroad", title, columns, rows, notes=notes, grouped_by=2)


def _how_varied(variation: Variation, railroad_id: int, roster: Roster) -> str:
    """What a later order did to one railroad's line."""
    when = f"on {long_date(variation.by.dated)}"
    if variation.effect == Variation.Effect.VACATE:
        return f"Vacated {when}."
    if variation.effect == Variation.Effect.EXTEND:
        return f"Extended to {long_date(variation.deadline)}, {when}."
    bound = [roster.railroads[each.pk] for each in variation.railroads.all()]
    is_released = not set(roster.succession(railroad_id)) & set(bound)
    return f"{'Released' if is_released else 'Amended'} {when}, leaving {_dashed(bound)} bound."


def _ordered_or_approved(roster: Roster) -> Part:
    """An entry of a printed list keeps that list's wording, with a note wherever the register differs."""
    crossings = with_standing(Crossing.objects.all(), roster.on).prefetch_related("parties")
    ordered = set(OrderLine.objects.unvacated(roster.on).values_list("crossing", flat=True))
    unlisted = (Standing.UNPROTECTED, Standing.FORBIDDEN, Standing.SEPARATED)
    listed = [
        each for each in crossings.order_by("list_number", "pk") if each.pk in ordered or each.standing not in unlisted
    ]
    rows: list[list[Cell]] = []
    notes = []
    for each in listed:
        operators = roster.operators(each.railroad_ids)
        location = each.printed_location or each.location
        name = f"List number {each.list_number}" if each.list_number else each.location
        if each.printed_railroads and not _names_exactly(each.printed_railroads, operators, roster):
            notes.append(f"{name}: the roads are as first printed. The register has {_dashed(operators)}")
        if location != each.location:
            notes.append(f"{name}: “{location}” is as first printed. The register has “{each.location}”.")
        if each.is_doubtful:
            notes.append(f"{location}, {_dashed(operators)} may be another crossing under a different name.")
        standing = worded(Standing(each.standing).label)
        rows.append([each.list_number, each.printed_railroads or _dashed(operators), location, standing])
    return Part(
        "Ordered or approved",
        "Interlocking devices ordered, or for which plans have been approved",
        {"List number": 10, "Railroads crossing": 50, "Location": 30, "Standing": 18},
        rows,
        notes=notes,
    )


def _names_exactly(printed: str, railroads: Sequence[Railroad], roster: Roster) -> bool:
    try:
        return set(Readers(roster).railroads(printed)) == set(railroads)
    except ValueError:
        return False


def in_operation(roster: Roster) -> Part:
    """A plant entered from a printed table keeps that table's wording, for as long as it stays true."""
    permits = Permit.objects.in_force(roster.on).select_related("plant").prefetch_related("holders")
    rows: list[list[Cell]] = []
    notes: list[str] = []
    for permit in permits.order_by("plant__tower", "pk"):
        plant = permit.plant
        operators = roster.operators(permit.railroad_ids)
        location = plant.location
        railroads = _dashed(operators)
        builder = permit.installed_by
        if permit.case_id is None:
            location = plant.printed_location or location
            builder = builder and (plant.printed_builder or builder)
            if _names_exactly(plant.printed_railroads, operators, roster):
                railroads = plant.printed_railroads
            elif plant.printed_railroads:
                notes.append(
                    f"{plant}: the roads are those of this day. The table as first printed has "
                    f"{plant.printed_railroads}"
                )
        notes += [
            f"{plant}: “{printed}” is as first printed. The register has “{ours}”."
            for printed, ours in ((location, plant.location), (builder, permit.installed_by))
            if printed != ours
        ]
        if permit.change:
            notes.append(f"{plant}: the date is that of its present arrangement, not of its first permit.")
        location += " (practice)" if permit.is_practice else ""
        figures = (permit.functions, permit.levers, permit.get_machine_display())
        row: list[Cell] = [plant.tower, location, railroads, *figures, builder, permit.issued_on]
        rows.append([cell or "Not known" for cell in row])
    functions, levers = totals_of(permits)
    notes += filter(None, (functions.note, levers.note))
    columns = {"Number": 9, "Location": 19, "Railroads crossing": 46, "Functions": 11, "Working levers": 9}
    columns |= {"Character of machine": 13, "Installed by": 20, "Authorized": 15}
    totals: list[Cell] = ["Totals", None, None, functions.number, levers.number, None, None, None]
    return Part("In operation", "Interlocking devices in operation", columns, rows, totals, notes)


def _compliance(roster: Roster) -> Part:
    def figures(tally: Tally) -> list[Cell]:
        counts = {state: number for state, _, number, _ in tally.states}
        return [*(counts.get(state, 0) for state in reversed(State)), tally.per_crossing, tally.per_company]

    tallies, total = Obligations(roster).by_operator()
    columns = {"Railroad": 44, **{state.label: 11 for state in reversed(State)}}
    if not the_office().policies.weekly_penalty:
        rows: list[list[Cell]] = [[road.name, *figures(tally)[: len(State)]] for road, tally in tallies.items()]
        totals: list[Cell] = ["All railroads", *figures(total)[: len(State)]]
        return Part("Compliance", "Compliance with orders", columns, rows, totals, [COUNTED_ONCE, THE_STATES])
    rate = dollars(Decimal(the_office().policies.weekly_penalty))
    return Part(
        "Compliance",
        "Compliance with orders",
        columns | {"Exposure per crossing": 14, "Exposure per company": 14},
        [[road.name, *figures(tally)] for road, tally in tallies.items()],
        ["All railroads", *figures(total)],
        [
            f"{COUNTED_ONCE} The two sums of exposure add up those of every railroad.",
            THE_STATES,
            f"Exposure is {rate} for each whole week of neglect, counted for each crossing, or once for each company "
            "and order. It is no debt until a court says so.",
            "A crossing that may be another under a different name is in the counts, but not in the exposure.",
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
    first = roster.on.replace(month=1, day=1)
    opened = the_office().books_opened_on
    accidents = list(
        Accident.objects.counted().filter(day__range=(first, roster.on)).prefetch_related("crossing__parties")
    )
    return Part(
        "Accidents",
        f"Accidents reported at crossings since {long_date(first)}",
        {"Crossing": 50, "Accidents": 11, "Killed": 11, "Injured": 11},
        [[crossing.name_on(roster.on), *_toll_cells(its)] for crossing, its in tolls_by_crossing(accidents)],
        ["Totals", *_toll_cells(toll(accidents))],
        [f"The books opened on {long_date(opened)}, and earlier accidents may be missing."] if opened > first else [],
    )
