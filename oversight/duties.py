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
from office.models import Office
from office.records import unstruck
from office.sql import fetch, offset_and_limit, stream
from oversight.models import Excuse, MonthlyReport, ReportedMonths
from permits.models import Holder

STATES = {
    "filed": ("Filed", "clear"),
    "late": ("Filed late", "caution"),
    "due": ("Due", "waiting"),
    "missing": ("Missing", "stop"),
    "excused": ("Excused", "plain"),
}


def _number(day: str) -> str:
    """In SQL a month is a number, so that a run of months is a range."""
    return f"(date_part('year', {day}) * 12 + date_part('month', {day}) - 1)::int"


def _month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


# `held` is the months for which each company answers for each plant. One that takes over answers for that month.
DUTIES = f"""
WITH held AS (
    SELECT plant_id, railroad_id, range_agg(run) {{less_reported}} {{less_excused}} AS owed FROM (
        SELECT plant_id, coalesce(o.operator, railroad_id) AS railroad_id,
            int4range({_number("issued_on")}, {_number("ended_on - 1")} + 1)
            * int4range({_number("joined_on")}, {_number("left_on - 1")} + 1)
            * int4range(o.since, o.until) * int4range(%(first)s, %(end)s) AS run
        FROM {unstruck("permits_holder")} holder JOIN {unstruck("permits_permit")} p ON p.id = permit_id
        LEFT JOIN unnest(%(named)s::bigint[], %(operators)s::bigint[], %(since)s::int[], %(until)s::int[])
            AS o (named, operator, since, until) ON o.named = railroad_id
        WHERE (ended_on IS NULL OR ended_on > issued_on) AND (left_on > joined_on) IS NOT FALSE
            {{narrowed}} {{answering}}
    ) holdings {{reported}} GROUP BY 1, 2
), report AS (
    SELECT id, plant_id, railroad_id, month, due_on, filed_on FROM {unstruck("oversight_monthlyreport")} r
    WHERE {{may_be_filed}} AND revision = 1 AND filed_on <= %(on)s AND month >= %(first_day)s AND month < %(end_day)s
        {{narrowed}} OFFSET 0 -- Read once and hashed, not looked up for each duty.
), duty AS (
    SELECT * FROM (
        SELECT plant_id, railroad_id, month, coalesce(r.due_on, m.due_on) AS due_on, r.id AS report_id,
            CASE WHEN r.filed_on > r.due_on THEN 'late' WHEN r.id IS NOT NULL THEN 'filed'
                {{when_excused}} WHEN %(on)s > m.due_on THEN 'missing' ELSE 'due' END AS state
        FROM (
            SELECT plant_id, railroad_id, (%(months)s::date[])[n] AS month, (%(due)s::date[])[n] AS due_on FROM (
                SELECT plant_id, railroad_id, generate_series(lower(run), upper(run) - 1) - %(first)s + 1 AS n
                FROM (SELECT plant_id, railroad_id, unnest(owed) AS run FROM held) runs
            ) numbers
        ) m LEFT JOIN report r USING (plant_id, railroad_id, month)
    ) d WHERE true {{of_duties}}
)
"""
EXCUSES = f"""{unstruck("oversight_excuse")} e
    WHERE coalesce(e.plant_id = {{duty}}.plant_id, true) AND coalesce(e.railroad_id = {{duty}}.railroad_id, true)"""
WHEN_EXCUSED = f"""WHEN EXISTS (
    SELECT FROM {EXCUSES.format(duty="m")} AND m.month BETWEEN first_month AND last_month
) THEN 'excused'"""
LESS_EXCUSED = f"""- (
    SELECT coalesce(range_agg(int4range({_number("first_month")}, {_number("last_month")} + 1)), '{{}}')
    FROM {EXCUSES.format(duty="holdings")}
)"""
NOT_ALL_REPORTED = "LEFT JOIN oversight_reportedmonths USING (plant_id, railroad_id) WHERE (months @> run) IS NOT TRUE"
# Not a join: the planner cannot tell how many duties there are, and would pair each with every plant.
TOWER = "(SELECT tower FROM crossings_plant WHERE id = plant_id)"
MONTHS_REPORTED = f"""
SELECT plant_id, railroad_id, range_agg(int4range({_number("month")}, {_number("month")} + 1)) AS reported
FROM {unstruck("oversight_monthlyreport")} r {{where}} GROUP BY 1, 2
"""
NOTE_REPORTED = f"""
INSERT INTO oversight_reportedmonths AS kept (plant_id, railroad_id, months)
{MONTHS_REPORTED.format(where="WHERE id = ANY(%(ids)s::bigint[])")}
ON CONFLICT (plant_id, railroad_id) DO UPDATE SET months = kept.months + excluded.months RETURNING id
"""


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


def note_reported(report_ids: Iterable[int]) -> None:
    fetch(NOTE_REPORTED, {"ids": list(report_ids)})


def index_reports_again(plant_ids: Iterable[int]) -> None:
    """After reports are struck out, restored, or given to another railroad."""
    ids = list(plant_ids)
    ReportedMonths.objects.filter(plant__in=ids).delete()
    note_reported(MonthlyReport.objects.filter(plant__in=ids).values_list("pk", flat=True))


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
        return self._read(fetch(self._rows_query + offset_and_limit(part), self._values))

    def count(self) -> int:
        return fetch(f"{self._query} SELECT count(*) FROM duty", self._values)[0][0]

    def by_plant(self) -> list[tuple[int, dict[str, int]]]:
        """Each plant's id, in the order of the towers, with how many of its duties are in each state."""
        counts = ", ".join(f"count(*) FILTER (WHERE state = '{state}')" for state in STATES)
        query = f"{self._query} SELECT plant_id, {counts} FROM duty GROUP BY 1 ORDER BY {TOWER}, plant_id"
        return [(pk, dict(zip(STATES, its, strict=True))) for pk, *its in fetch(query, self._values)]

    def by_railroad(self) -> list[tuple[int, int, date]]:
        """Each railroad's id, with how many duties it has and the oldest one's month."""
        return fetch(f"{self._query} SELECT railroad_id, count(*), min(month) FROM duty GROUP BY 1", self._values)

    @cached_property
    def _query(self) -> str:
        has_excuses = Excuse.objects.exists()
        narrowed = answering = ""
        if self.railroads is not None:
            narrowed += " AND railroad_id = ANY(%(railroads)s::bigint[])"
            answering = " AND coalesce(o.operator, railroad_id) = ANY(%(railroads)s::bigint[])"
        if self.plants is not None:
            narrowed += " AND plant_id = ANY(%(plants)s::bigint[])"
        return DUTIES.format(
            when_excused=WHEN_EXCUSED if has_excuses else "",
            less_excused=LESS_EXCUSED if has_excuses and self.only_unfiled else "",
            narrowed=narrowed,
            answering=answering,
            less_reported="- coalesce(range_agg(months), '{}')" if self.only_unfiled else "",
            reported=NOT_ALL_REPORTED if self.only_unfiled else "",
            may_be_filed="false" if self.only_unfiled else "true",
            of_duties=" AND state = %(state)s" if self.state else "",
        )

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
        spells = [spell for pk, road in roster.railroads.items() if road.successor_id for spell in self._spells(pk)]
        return {
            **{name: [each[at] for each in spells] for at, name in enumerate(("named", "operators", "since", "until"))},
            "on": roster.on,
            "months": months,
            "due": [due_on(office, month) for month in months],
            "first": _month_number(first),
            "end": _month_number(first) + len(months),
            "first_day": first,
            "end_day": add_months(first, len(months)),
            "railroads": roster.with_predecessors(self.railroads or ()),
            "plants": list(self.plants or ()),
            "state": self.state,
        }

    def _spells(self, pk: int) -> Iterator[tuple[int, int, int | None, int | None]]:
        """Who answered for a railroad's plants, from which month and until which."""
        chain = list(self.roster.succession(pk))
        since = None
        for road in chain:
            until = (
                max(_month_number(road.succeeded_on), since or 0) if road.succeeded_on and road != chain[-1] else None
            )
            yield pk, road.pk, since, until
            since = until

    def _read(self, rows: list[tuple[Any, ...]]) -> list[Duty]:
        plants = Plant.objects.in_bulk({row[0] for row in rows})
        return [Duty(plants[plant], self.roster.railroads[road], *rest) for plant, road, *rest in rows]
