"""The query for compliance with orders, as of any day."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, Literal

from crossings.models import Order, Railroad
from crossings.models.crossings import crossings_among
from crossings.roster import Roster
from crossings.takeovers import unions
from office.current import policies
from office.derived import Sql
from office.related import by_id
from office.sql import among, array_of, fetch, fetch_prepared, offset_and_limit, stream
from oversight.compliance import Obligation, State, Tally
from oversight.obligation_counts import BY_ORDER, BY_RAILROAD
from oversight.obligation_periods import OBLIGATION_PERIODS
from oversight.obligations_sql import (
    BY_RAILROAD_NAME,
    BY_TOWN,
    COUNTS,
    IN_A_SUCCESSION,
    IN_ROUGH_ORDER,
    JUDGED,
    KEPT_COUNTS,
    KEPT_TOTALS,
    KEYS,
    NOT_PERMITTED_IN_TIME,
    OPENINGS,
    QUICK_COUNTS,
    ROWS,
    SORTS,
    STATES,
    TOWN,
    UNPERMITTED,
    WEEKS,
)
from oversight.obligations_sql import LATE as LATE
from oversight.obligations_sql import ON_TIME as ON_TIME
from oversight.obligations_sql import OVERDUE as OVERDUE
from oversight.obligations_sql import PENDING as PENDING
from oversight.obligations_sql import SUSPENDED as SUSPENDED

USUAL_MOST_AT_A_CROSSING = 4
Grouping = Literal["order", "operator", "nothing"]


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
    opening: str = ""  # One of the `OPENINGS`.

    def __iter__(self) -> Iterator[Obligation]:
        return (each for rows in stream(self._rows_query, self._values) for each in self._read(rows))

    def __getitem__(self, part: slice) -> list[Obligation]:
        return self._read(self._rows(part))

    def first_crossings(self, count: int) -> list[int]:
        """The ids of the first so many that the rows name."""
        most = USUAL_MOST_AT_A_CROSSING * count
        while True:
            rows = self._rows(slice(most))
            ids = list(dict.fromkeys(crossing for _, crossing, *_ in rows))
            if len(ids) >= count or len(rows) < most:
                return ids[:count]
            most *= 2

    def _rows(self, part: slice) -> list[tuple[Any, ...]]:
        if part.stop is not None and (first := self._put_first):
            rows = first._fetch(first._rows_query + offset_and_limit(part))
            if len(rows) == part.stop - (part.start or 0):
                return rows
        return self._fetch(self._rows_query + offset_and_limit(part))

    @property
    def _put_first(self) -> "Obligations | None":
        """The rows that a sort of the whole register puts first, where an index gives them in order."""
        if self._is_for_a_few or self.state:
            return None
        match self.sort:
            case "state":
                return replace(self, state=STATES[0], sort="")
            case "-state" | "weeks" | "exposure":
                return replace(self, opening=self.sort, sort="")
            case "-weeks" | "-exposure":
                return replace(self, a_week_or_more=True)
        return None

    def count(self) -> int:
        return self.counted.obligations

    def sorted_by(self, sort: str) -> "Obligations":
        return replace(self, sort=sort if sort.removeprefix("-") in SORTS else "")

    @cached_property
    def counted(self) -> Tally:
        """The states alone, which cost less than the exposure."""
        return _total(self._tallies("nothing", weeks=False))

    def total(self) -> Tally:
        return _total(self._tallies("nothing"))

    def by_order(self) -> tuple[dict[Order, Tally], Tally]:
        tallies = self._tallies("order")
        orders = sorted(by_id(Order, tallies).values(), key=lambda order: (order.dated, order.pk))
        return {order: tallies[order.pk] for order in orders}, _total(tallies)

    def by_operator(self, *, weeks: bool = True) -> tuple[dict[Railroad, Tally], Tally]:
        """Each company's tally, and that of all together, in which a crossing counts only once."""
        tallies = dict(self.ranked(weeks=weeks))
        return tallies, self.total_of(tallies.values())

    def ranked(self, *, weeks: bool = True) -> list[tuple[Railroad, Tally]]:
        """Each company with what it has taken over, the most exposed first."""
        railroads = self.roster.railroads
        found = [(railroads[pk], tally) for pk, tally in self._tallies("operator", weeks=weeks).items()]
        return sorted(found, key=lambda pair: (-pair[1].crossing_weeks, pair[0].name))

    def total_of(self, companies: Collection[Tally]) -> Tally:
        """Their weeks are added up, but not their crossings, which they share."""
        return self.counted.with_weeks_of(companies)

    def _tallies(self, by: Grouping, *, weeks: bool = True) -> dict[int, Tally]:
        parts = self._counts(by)
        if weeks:
            parts.append(WEEKS.format(key="railroad_id" if by == "operator" else KEYS[by]))
        return self._added_up(parts, self._operators if by == "operator" else {})

    def _counts(self, by: Grouping) -> list[str]:
        """A crossing counts under the worst state of the railroads that are taken together."""
        key = KEYS[by]
        kept = KEPT_TOTALS if by == "nothing" else KEPT_COUNTS
        one_pass = kept if self._may_read_totals else QUICK_COUNTS
        if by == "operator":
            alone = one_pass.format(
                key="railroad_id", table=BY_RAILROAD.table, stands="true", where=f"NOT {IN_A_SUCCESSION}"
            )
            return [alone, COUNTS.format(key=key, where=IN_A_SUCCESSION)] if self._operators else [alone]
        if self.railroads is None and not self.state:
            return [one_pass.format(key=key, table=BY_ORDER.table, stands="is_worst", where="true")]
        return [COUNTS.format(key=key, where="true")]

    @property
    def _is_for_a_few(self) -> bool:
        return self.crossings is not None or self.railroads is not None or self.order is not None

    @property
    def _may_read_totals(self) -> bool:
        is_narrowed = self._is_for_a_few or self.state or self.a_week_or_more or self.opening
        return not is_narrowed and OBLIGATION_PERIODS.is_up_to_date

    def _added_up(self, parts: list[str], operators: dict[int, int]) -> dict[int, Tally]:
        """A row has the counts of one state, or else weeks. A railroad's weeks go to its entry in `operators`."""
        tallies: dict[int, Tally] = defaultdict(partial(Tally, policies().weekly_penalty))
        for row in self._fetch(self._judged() + " UNION ALL ".join(parts)):
            key, state, crossings, doubtful, obligations, _ = row
            if state is None:
                tallies[operators.get(key, key)].add_weeks(*row[2:])
                continue
            tally = tallies[key]
            tally.obligations += obligations
            if crossings:
                tally.counts[STATES[state]] = crossings, doubtful
        return dict(tallies)

    def _fetch(self, query: str) -> list[tuple[Any, ...]]:
        """For a few rows, planning would take longer than answering."""
        return (fetch_prepared if self._is_for_a_few else fetch)(query, self._values)

    def _judged(self) -> str:
        of_periods = of_states = ""
        if self.order is not None:
            of_periods += " AND order_id = %(order)s"
        if self.crossings is not None:
            of_periods += " AND " + among("crossing_id", "%(crossings)s", len(self.crossings))
        if self.railroads is not None:
            of_periods += " AND railroad_id = ANY(%(railroads)s::bigint[])"
        if self.state in (State.OVERDUE, State.PENDING):
            of_periods += UNPERMITTED
        if self.state:
            of_states += " AND state = %(state)s"
        if self.a_week_or_more:
            of_periods += NOT_PERMITTED_IN_TIME
            of_states += " AND days >= 7"
        if self.opening:
            of_states += f" AND {OPENINGS[self.opening]}"
        return JUDGED.format(
            periods=self._periods.text,
            noticed="noticed" if policies().completion_meets_deadline else "NULL::date",
            of_periods=of_periods,
            of_states=of_states,
        )

    @property
    def _rows_query(self) -> str:
        direction = "DESC" if self.sort.startswith("-") else "ASC"
        key = SORTS[self.sort.removeprefix("-") or "order"]
        keyed = BY_TOWN if key == TOWN else IN_ROUGH_ORDER.format(key=key, direction=direction)
        if key == SORTS["railroad"] and not self._is_for_a_few:
            keyed = BY_RAILROAD_NAME.format(names="last_name_first" if direction == "DESC" else "by_name")
            direction = "ASC"
        return self._judged() + ROWS.format(keyed=keyed, direction=direction, town=TOWN)

    @cached_property
    def _periods(self) -> Sql:
        return OBLIGATION_PERIODS.source(self.crossings)

    @cached_property
    def _operators(self) -> dict[int, int]:
        """Of each railroad that has a successor, by their ids."""
        return {pk: self.roster.operator(pk).pk for pk, road in self.roster.railroads.items() if road.successor_id}

    @cached_property
    def _values(self) -> dict[str, Any]:
        roster = self.roster
        joined = unions(roster)
        return {
            **self._periods.values,
            "absorbed": [each.absorbed for each in joined],
            "continuing": [each.continuing for each in joined],
            "joined_on": [each.on for each in joined],
            "on": roster.on,
            "notice_counts": bool(policies().completion_meets_deadline),
            "order": self.order and self.order.pk,
            "crossings": array_of(self.crossings or ()),
            "railroads": list(self.railroads or ()),
            "state": self.state and STATES.index(State(self.state)),
            "by_name": list(roster.railroads),
            "last_name_first": list(reversed(roster.railroads)),
            "succeeded": list(self._operators),
            "operators": list(self._operators.values()),
        }

    def _read(self, rows: list[tuple[Any, ...]]) -> list[Obligation]:
        orders = by_id(Order, {pk for row in rows for pk in (row[0], row[4]) if pk})
        crossings = {each.pk: each for each in crossings_among({row[1] for row in rows})} if rows else {}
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
                awaits_inspection=awaits,
                absorbed_on=absorbed_on,
            )
            for order, crossing, road, deadline, by, state, done, apart, by_notice, awaits, absorbed_on in rows
        ]


def _total(tallies: dict[Any, Tally]) -> Tally:
    return Tally.of_all(tallies.values(), policies().weekly_penalty)
