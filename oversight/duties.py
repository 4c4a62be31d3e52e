"""The query for monthly reports owed: one from each railroad, on each plant, for each month under permit."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.current import the_office
from office.dates import add_months, month_end
from office.derived import Sql
from office.models import Office
from office.related import by_id
from office.sql import among, array_of, fetch, fetch_prepared, offset_and_limit, stream
from oversight.duties_sql import COUNTING, DUTIES, FILED_SINCE, MISSING, NOT_ALL_REPORTED, RUNS, TOWER, WEIGHED
from oversight.duty_runs import DUTY_RUNS, DUTY_TOTALS, month_number, spells_of_takeovers
from oversight.reported_months import MONTHS_REPORTED as MONTHS_REPORTED
from oversight.reported_months import NOTE_REPORTED as NOTE_REPORTED
from oversight.reported_months import note_reported as note_reported
from permits.models import Holder

STATES = {
    "filed": ("Filed", "clear"),
    "late": ("Filed late", "caution"),
    "due": ("Due", "waiting"),
    "missing": ("Missing", "stop"),
    "excused": ("Excused", "plain"),
}


ALL = slice(None)
FEW = 500  # For fewer plants than this, a query is prepared.


@dataclass(frozen=True)
class Duty:
    plant: Plant
    railroad: Railroad
    month: date
    due_on: date
    state: str
    report_id: int | None

    @property
    def mark(self) -> tuple[str, str]:
        return STATES[self.state]


def due_on(office: Office, month: date) -> date:
    return add_months(month, 1).replace(day=office.report_due_day)


def months_owed(office: Office, on: date) -> list[date]:
    """Every month that has ended, from the first for which the office asks reports."""
    if not office.policies.report_due_day:
        return []
    first = office.first_month_owed
    return [add_months(first, index) for index in range((on.year - first.year) * 12 + on.month - first.month)]


def reporters(holders: Iterable[Holder], month: date, roster: Roster) -> list[Railroad]:
    """Those of a plant's holders whose permit was in force in the month, as they were at its end."""
    last = month_end(month)
    return roster.as_of(last).operators(each.railroad_id for each in holders if _held_in_the_month(each, month))


def _held_in_the_month(holder: Holder, month: date) -> bool:
    first_day = max(month, holder.permit.issued_on, holder.joined_on or month)
    return first_day <= month_end(month) and not holder.permit.has_ended(first_day) and holder.named.is_there(first_day)


@dataclass(frozen=True)
class Duties:
    """As of the roster's day, by month and then by tower. It can be counted, sliced and paged."""

    roster: Roster
    months: Sequence[date] | None = None  # One after another.
    railroads: Sequence[int] | None = None  # With the companies that they have taken over.
    plants: Sequence[int] | None = None
    state: str = ""
    only_unfiled: bool = False  # As things stand now. It reads no report, so it can cover every month.

    def __iter__(self) -> Iterator[Duty]:
        return (each for rows in stream(self._rows_query, self._values) for each in self._read(rows))

    def __getitem__(self, part: slice) -> list[Duty]:
        return self._read(self._fetch(self._rows_query + offset_and_limit(part)))

    def count(self) -> int:
        return fetch(f"{self._query} SELECT count(*) FROM duty", self._values)[0][0]

    def by_plant(self) -> list[tuple[int, dict[str, int]]]:
        """Each plant's id, in the order of the towers, with how many of its duties are in each state."""
        counts = ", ".join(f"count(*) FILTER (WHERE state = '{state}')" for state in STATES)
        query = f"{self._query} SELECT plant_id, {counts} FROM duty GROUP BY 1 ORDER BY {TOWER}, plant_id"
        return [(pk, dict(zip(STATES, its, strict=True))) for pk, *its in fetch(query, self._values)]

    def plant_ids(self, state: str = "", part: slice = ALL) -> list[int]:
        """Those with a duty in the state, or else with any, by tower."""
        found = "SELECT plant_id FROM run"
        if state:
            runs, duties = COUNTING[state]
            found = f"SELECT key FROM weighed WHERE {runs} GROUP BY 1 HAVING sum({duties}) > 0"
        by_tower = f"SELECT id FROM crossings_plant WHERE id IN ({found}) ORDER BY tower, id{offset_and_limit(part)}"
        return list(self._fetch(f"{self._weighed('plant_id')} SELECT ARRAY({by_tower})")[0][0])

    def count_plants(self) -> int:
        return self._fetch(f"WITH {self._filled_in(RUNS)} SELECT count(DISTINCT plant_id) FROM run")[0][0]

    def counts(self) -> dict[str, int]:
        """How many are in each state. It counts whole runs of months, and so suits the whole register."""
        sums = ", ".join(f"coalesce(sum({duties}) FILTER (WHERE {runs}), 0)::int" for runs, duties in COUNTING.values())
        (found,) = self._fetch(f"{self._weighed('0')} SELECT {sums} FROM weighed")
        return dict(zip(COUNTING, found, strict=True))

    def by_railroad(self) -> list[tuple[int, int, date]]:
        """Each railroad's id, with how many duties it has and the oldest one's month."""
        if self.only_unfiled and self.state == "missing":
            return self._fetch(self._weighed("railroad_id") + MISSING)
        return fetch(f"{self._query} SELECT railroad_id, count(*), min(month) FROM duty GROUP BY 1", self._values)

    def _fetch(self, query: str) -> list[tuple[Any, ...]]:
        """For a few rows, planning would take longer than answering."""
        is_for_a_few = self.railroads is not None or (self.plants is not None and len(self.plants) < FEW)
        return (fetch_prepared if is_for_a_few else fetch)(query, self._values)

    @property
    def _query(self) -> str:
        return self._filled_in(DUTIES)

    def _weighed(self, key: str) -> str:
        is_past = self.roster.on < the_office().today and not self.only_unfiled
        parts = {"key": key, "filed_since": self._filled_in(FILED_SINCE, key=key) if is_past else ""}
        if key != "plant_id" and self.plants is None and DUTY_RUNS.is_up_to_date:
            return self._filled_in(WEIGHED, runs=DUTY_TOTALS.table, weight="plants", **parts)
        return self._filled_in(WEIGHED, weight="1", **parts)

    def _filled_in(self, query: str, **parts: str) -> str:
        narrowed = ""
        if self.railroads is not None:
            narrowed += " AND railroad_id = ANY(%(railroads)s::bigint[])"
        if self.plants is not None:
            narrowed += " AND " + among("plant_id", "%(plants)s", len(self.plants))
        usual = {
            "runs": self._runs.text,
            "narrowed": narrowed,
            "unfiled": NOT_ALL_REPORTED if self.only_unfiled else "",
            "may_be_filed": "false" if self.only_unfiled else "true",
            "of_duties": " AND state = %(state)s" if self.state else "",
        }
        return query.format_map(usual | parts)

    @cached_property
    def _runs(self) -> Sql:
        return DUTY_RUNS.source()

    @property
    def _rows_query(self) -> str:
        return f"""{self._query} SELECT plant_id, railroad_id, month, due_on, state, report_id
            FROM duty ORDER BY month, {TOWER}, plant_id, railroad_id"""

    @cached_property
    def _values(self) -> dict[str, Any]:
        office = the_office()
        roster = self.roster
        months = [month for month in months_owed(office, roster.on) if self.months is None or month in self.months]
        if self.state in ("due", "missing"):
            months = [month for month in months if (due_on(office, month) < roster.on) == (self.state == "missing")]
        first = months[0] if months else office.books_opened_on
        due = [due_on(office, month) for month in months]
        return {
            **self._runs.values,
            **spells_of_takeovers(),
            "on": roster.on,
            "months": months,
            "due": due,
            "first": month_number(first),
            "first_due": month_number(first) + sum(day < roster.on for day in due),
            "end": month_number(first) + len(months),
            "railroads": roster.with_predecessors(self.railroads or ()),
            "plants": array_of(self.plants or ()),
            "state": self.state,
        }

    def _read(self, rows: list[tuple[Any, ...]]) -> list[Duty]:
        plants = by_id(Plant, {row[0] for row in rows})
        railroads = self.roster.railroads
        return [Duty(plants[plant], railroads[road], *rest) for plant, road, *rest in rows]
