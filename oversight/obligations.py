"""The query for compliance with orders, as of any day. Nothing of it is stored."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Literal

from crossings.bindings import bindings
from crossings.models import Crossing, Order, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster
from office.current import policies
from office.records import unstruck
from office.sorting import natural_sql
from office.sql import fetch, offset_and_limit, stream
from oversight.completion import NO_NOTICE, STANDING_NOTICE
from oversight.compliance import Obligation, State, Tally

STATES = list(State)
OVERDUE, LATE, PENDING, SUSPENDED, ON_TIME = range(len(STATES))

# What a later order has varied comes from `bindings`, as arrays. The rest comes straight from the lines.
JUDGED = f"""
WITH bound AS (
    SELECT n.*, o.deadline, NULL::bigint AS varied_by
    FROM (
        SELECT DISTINCT order_id, crossing_id,
            unnest(ARRAY[l.railroad_id, coalesce(x.railroad_id, l.railroad_id)]) AS railroad_id
        FROM {unstruck("crossings_orderline")} l LEFT JOIN crossings_orderline_crossed x ON orderline_id = l.id
        WHERE NOT is_struck {{of_lines}}
    ) n JOIN crossings_order o ON o.id = order_id AND o.dated <= %(on)s AND o.deadline IS NOT NULL
    WHERE NOT EXISTS (
        SELECT FROM {unstruck("crossings_variation")} v JOIN crossings_order later ON later.id = v.by_id
        WHERE v.order_id = n.order_id AND v.crossing_id = n.crossing_id AND later.dated <= %(on)s
    )
    UNION ALL
    SELECT * FROM unnest(
        %(varied_orders)s::bigint[], %(varied_crossings)s::bigint[], %(varied_railroads)s::bigint[],
        %(varied_deadlines)s::date[], %(varied_by)s::bigint[]
    )
), met AS (
    SELECT b.*, o.dated, s.separated, s.agreed,
        min(completion.noticed) AS noticed, bool_or(completion.inspected) AS inspected,
        -- A permit answers the order only if it was in force for a day or more after the order was made.
        min(p.issued_on) FILTER (WHERE p.ended_on IS NULL OR p.ended_on > greatest(p.issued_on, o.dated)) AS permitted
    FROM bound b JOIN crossings_order o ON o.id = order_id
    CROSS JOIN LATERAL ({{completion}}) completion
    LEFT JOIN (permits_permit_crossings pc JOIN {unstruck("permits_permit")} p
        ON p.id = permit_id AND p.issued_on <= %(on)s)
        ON pc.crossing_id = b.crossing_id
    LEFT JOIN (
        SELECT crossing_id, min(completed_on) FILTER (WHERE completed_on <= %(on)s) AS separated,
            bool_or(lapsed_on IS NULL OR lapsed_on > %(on)s) AS agreed
        FROM {unstruck("crossings_separation")} separation WHERE agreed_on <= %(on)s GROUP BY 1
    ) s ON s.crossing_id = b.crossing_id
    WHERE true {{of_railroads}}
    GROUP BY b.order_id, b.crossing_id, b.railroad_id, b.deadline, b.varied_by, o.dated, s.separated, s.agreed
), judged AS {{materialized}} (
    SELECT * FROM (
        SELECT order_id, crossing_id, railroad_id, deadline, varied_by, dated, complied_on, by_separation,
            by_notice, by_notice AND NOT inspected AS awaits_inspection,
            greatest(0, coalesce(complied_on, %(on)s) - deadline) AS days,
            crossing_id IN (SELECT id FROM crossings_crossing WHERE is_doubtful) AS doubtful,
            CASE WHEN complied_on > deadline THEN {LATE}
                WHEN by_separation THEN {SUSPENDED}
                WHEN complied_on IS NOT NULL THEN {ON_TIME}
                WHEN %(on)s > deadline THEN {OVERDUE}
                WHEN agreed THEN {SUSPENDED}
                ELSE {PENDING} END AS state
        FROM met, LATERAL (
            SELECT least(noticed, permitted, separated) AS complied_on,
                coalesce(separated < least(noticed, permitted, 'infinity'), false) AS by_separation,
                coalesce(noticed <= least(permitted, separated, 'infinity'), false) AS by_notice
        ) done
    ) j WHERE true {{of_states}}
)
"""
UNPERMITTED = f""" AND NOT EXISTS (
    SELECT FROM permits_permit_crossings pc JOIN {unstruck("permits_permit")} p ON p.id = permit_id
    WHERE pc.crossing_id = l.crossing_id AND issued_on <= %(on)s AND ended_on IS NULL
)"""
# A town's sort key is costly. With the rows already in rough order, PostgreSQL works it out for few beyond the page.
ROWS = """
SELECT order_id, crossing_id, railroad_id, deadline, varied_by, state, complied_on, by_separation, by_notice,
    awaits_inspection
FROM (SELECT *, {key} AS key FROM judged ORDER BY key {direction}, dated, order_id) roughly
ORDER BY key {direction}, dated, order_id, {town}, crossing_id, array_position(%(by_name)s::bigint[], railroad_id)
"""
TOWN = f"(SELECT {natural_sql('location')} FROM crossings_crossing WHERE id = crossing_id)"
SORTS = {
    "crossing": TOWN,
    "railroad": "array_position(%(by_name)s::bigint[], railroad_id)",
    "order": "dated",
    "state": "state",
    "weeks": "days / 7",
    "exposure": "days / 7",
}
KEYS = {
    "order": "order_id",
    "operator": (
        "coalesce((%(operators)s::bigint[])[array_position(%(succeeded)s::bigint[], railroad_id)], railroad_id)"
    ),
    "nothing": "0",
}
COUNTS = """
SELECT key, state, count(*), count(*) FILTER (WHERE doubtful), sum(obligations)::int, 0
FROM (
    SELECT {key} AS key, min(state) AS state, doubtful, count(*) AS obligations
    FROM judged GROUP BY 1, order_id, crossing_id, doubtful
) worst GROUP BY 1, 2
"""
# A company's weeks under one order: a day counts once, at however many crossings it was in default.
WEEKS = """
SELECT key, NULL, sum(firm)::int, sum(every)::int,
    sum((SELECT sum(upper(spell) - lower(spell)) / 7 FROM unnest(firm_spells) spell))::int,
    sum((SELECT sum(upper(spell) - lower(spell)) / 7 FROM unnest(spells) spell))::int
FROM (
    SELECT {key} AS key, sum(days / 7) FILTER (WHERE NOT doubtful) AS firm, sum(days / 7) AS every,
        range_agg(daterange(deadline, deadline + days)) FILTER (WHERE NOT doubtful) AS firm_spells,
        range_agg(daterange(deadline, deadline + days)) AS spells
    FROM judged WHERE days > 0 GROUP BY 1, order_id, railroad_id
) companies GROUP BY 1
"""


@dataclass(frozen=True)
class Obligations:
    """One for each order, crossing and bound railroad, on the roster's day. It can be counted, sliced and paged."""

    roster: Roster
    order: Order | None = None
    crossings: Sequence[int] | None = None
    railroads: Sequence[int] | None = None  # As the order named them.
    state: str = ""
    a_week_or_more: bool = False
    sort: str = ""

    def __iter__(self) -> Iterator[Obligation]:
        return (each for rows in stream(self._rows_query, self._values) for each in self._read(rows))

    def __getitem__(self, part: slice) -> list[Obligation]:
        return self._read(fetch(self._rows_query + offset_and_limit(part), self._values))

    def count(self) -> int:
        return self.counted.obligations

    def sorted_by(self, sort: str) -> "Obligations":
        return replace(self, sort=sort if sort.removeprefix("-") in SORTS else "")

    @cached_property
    def counted(self) -> Tally:
        """The states alone, which cost less than the exposure."""
        return self._tallies("nothing", weeks=False)[1]

    def total(self) -> Tally:
        return self._tallies("nothing")[1]

    def by_order(self) -> tuple[dict[Order, Tally], Tally]:
        tallies, total = self._tallies("order")
        return {order: tallies[order.pk] for order in Order.objects.filter(pk__in=tallies)}, total

    def by_operator(self, *, weeks: bool = True) -> tuple[dict[Railroad, Tally], Tally]:
        """Each company with what it has taken over, the most exposed first; and all of them together."""
        tallies, total = self._tallies("operator", weeks=weeks)
        found = [(self.roster.railroads[pk], tally) for pk, tally in tallies.items()]
        return dict(sorted(found, key=lambda pair: (-pair[1].crossing_weeks, pair[0].name))), total

    def _tallies(
        self, by: Literal["order", "operator", "nothing"], *, weeks: bool = True
    ) -> tuple[dict[int, Tally], Tally]:
        parts = [COUNTS.format(key=KEYS["nothing"])]
        if by != "nothing":
            parts.append(COUNTS.format(key=KEYS[by]))
        if weeks:
            parts.append(WEEKS.format(key=KEYS[by]))
        tallies: dict[int, Tally] = defaultdict(lambda: Tally(policies().weekly_penalty))
        for key, state, *figures in fetch(self._judged(len(parts) > 1) + " UNION ALL ".join(parts), self._values):
            if state is not None:
                tallies[key].counts[STATES[state]] = (figures[0], figures[1])
                tallies[key].obligations += figures[2]
                continue
            firm, every, firm_company, company = (each or 0 for each in figures)
            for tally in (tallies[each] for each in {0, key}):
                tally.crossing_weeks += firm
                tally.company_weeks += firm_company
                tally.doubtful_crossing_weeks += every - firm
                tally.doubtful_company_weeks += company - firm_company
        total = tallies[0]
        return {key: tally for key, tally in tallies.items() if key}, total

    def _judged(self, is_read_twice: bool = False) -> str:
        of_lines = of_states = ""
        if self.order is not None:
            of_lines += " AND order_id = %(order)s"
        if self._crossings is not None:
            of_lines += " AND crossing_id = ANY(%(crossings)s::bigint[])"
        if self.state in (State.OVERDUE, State.PENDING):
            of_lines += UNPERMITTED
        if self.state:
            of_states += " AND state = %(state)s"
        if self.a_week_or_more:
            of_states += " AND days >= 7"
        return JUDGED.format(
            completion=STANDING_NOTICE if policies().completion_meets_deadline else NO_NOTICE,
            of_lines=of_lines,
            of_railroads="" if self.railroads is None else " AND railroad_id = ANY(%(railroads)s::bigint[])",
            of_states=of_states,
            materialized="MATERIALIZED" if is_read_twice else "",
        )

    @property
    def _rows_query(self) -> str:
        direction = "DESC" if self.sort.startswith("-") else "ASC"
        key = SORTS[self.sort.removeprefix("-") or "order"]
        return self._judged() + ROWS.format(key=key, direction=direction, town=TOWN)

    @cached_property
    def _crossings(self) -> Sequence[int] | None:
        """For some railroads, those where any order names them. That spares judging all the rest."""
        if self.crossings is not None or self.railroads is None:
            return self.crossings
        lines = f"SELECT crossing_id FROM {unstruck('crossings_orderline')} l"
        named = "railroad_id = ANY(%(railroads)s::bigint[])"
        query = f"""{lines} WHERE l.{named}
            UNION {lines} JOIN crossings_orderline_crossed x ON orderline_id = l.id WHERE x.{named}
            UNION SELECT crossing_id FROM {unstruck("crossings_variation")} v
                JOIN crossings_variation_railroads x ON variation_id = v.id WHERE x.{named}"""
        return [pk for (pk,) in fetch(query, {"railroads": list(self.railroads)})]

    @cached_property
    def _values(self) -> dict[str, Any]:
        roster = self.roster
        where = {"order": self.order, "crossing__in": self._crossings}
        varied = bindings(roster, only_varied=True, **{name: each for name, each in where.items() if each is not None})
        succeeded = [pk for pk, road in roster.railroads.items() if road.successor_id]
        return {
            "varied_orders": [each.order_id for each in varied],
            "varied_crossings": [each.crossing_id for each in varied],
            "varied_railroads": [each.railroad_id for each in varied],
            "varied_deadlines": [each.deadline for each in varied],
            "varied_by": [each.varied_by_id for each in varied],
            "on": roster.on,
            "order": self.order and self.order.pk,
            "crossings": list(self._crossings or ()),
            "railroads": list(self.railroads or ()),
            "state": self.state and STATES.index(State(self.state)),
            "by_name": list(roster.railroads),
            "succeeded": succeeded,
            "operators": [roster.operator(pk).pk for pk in succeeded],
        }

    def _read(self, rows: list[tuple[Any, ...]]) -> list[Obligation]:
        orders = Order.objects.in_bulk({pk for row in rows for pk in (row[0], row[4]) if pk})
        crossings = with_railroad_ids(Crossing.objects.all()).in_bulk({row[1] for row in rows})
        roster = self.roster
        rate = policies().weekly_penalty
        return [
            Obligation(
                orders[order],
                crossings[crossing],
                roster.railroads[road],
                deadline,
                orders.get(by),
                roster.on,
                STATES[state],
                done,
                apart,
                rate,
                by_notice=by_notice,
                awaits_inspection=awaits_inspection,
            )
            for order, crossing, road, deadline, by, state, done, apart, by_notice, awaits_inspection in rows
        ]
