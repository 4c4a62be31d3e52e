"""Works out the table of the months for which each railroad owes reports on each plant, and how they stand."""

from collections.abc import Iterator
from datetime import date

from crossings.models import Plant, Railroad
from crossings.roster import Roster
from office.derived import DerivedTable, KeptRows, Sql
from office.records import unstruck
from oversight.models import DutyRun, DutyTotal, StaleDuty

NEVER = 2**31 - 1


def month_in_sql(day: str) -> str:
    """A month is a number, so that a run of months is a range."""
    return f"(date_part('year', {day}) * 12 + date_part('month', {day}) - 1)::int"


def month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


def months_in_sql(first_day: str, last_day: str) -> str:
    return f"int4range({month_in_sql(first_day)}, {month_in_sql(last_day)} + 1)"


SPELLS = """unnest(%(named)s::bigint[], %(operators)s::bigint[], %(since)s::int[], %(until)s::int[])
    AS o (named, operator, since, until)"""


def answering_for(report: str) -> str:
    """The railroad whose duty a report meets: the one that filed it, or whoever had taken that over in its month."""
    month = month_in_sql(f"{report}.month")
    operator = (
        f"SELECT operator FROM {SPELLS} WHERE named = {report}.railroad_id AND int4range(o.since, o.until) @> {month}"
    )
    return f"coalesce(({operator}), {report}.railroad_id)"


def is_first_of_its_company(report: str) -> str:
    """Two railroads that had become one company may each have reported. The first report meets the duty."""
    return f"""NOT EXISTS (
        SELECT FROM {unstruck("oversight_monthlyreport")} other
        WHERE (other.plant_id, other.month, other.revision) = ({report}.plant_id, {report}.month, 1)
            AND (other.filed_on, other.id) < ({report}.filed_on, {report}.id)
            AND {answering_for("other")} = {answering_for(report)}
    )"""


# The months for which each company answers for each plant. One that takes over answers for that month.
HELD = f"""
SELECT plant_id, coalesce(o.operator, railroad_id) AS railroad_id, range_agg(
    {months_in_sql("issued_on", "ended_on - 1")} * {months_in_sql("joined_on", "left_on - 1")}
    * int4range(o.since, o.until)
) AS held
FROM {unstruck("permits_holder")} holder JOIN {unstruck("permits_permit")} p ON p.id = permit_id
LEFT JOIN {SPELLS} ON o.named = railroad_id
WHERE plant_id = ANY(%(held_plants)s::bigint[])
    AND (ended_on IS NULL OR ended_on > issued_on) AND (left_on > joined_on) IS NOT FALSE
GROUP BY 1, 2
"""
LATE = f"""
SELECT coalesce(range_agg({months_in_sql("month", "month")}), '{{}}') AS late
FROM {unstruck("oversight_monthlyreport")} r
WHERE r.plant_id = h.plant_id AND revision = 1 AND filed_on > due_on AND CASE
    WHEN h.railroad_id = ANY(%(operators)s::bigint[])
    THEN {answering_for("r")} = h.railroad_id AND {is_first_of_its_company("r")}
    ELSE r.railroad_id = h.railroad_id END
"""
EXCUSED = f"""
SELECT coalesce(range_agg({months_in_sql("first_month", "last_month")}), '{{}}') AS excused
FROM {unstruck("oversight_excuse")} e
WHERE coalesce(e.plant_id = h.plant_id, true) AND coalesce(e.railroad_id = h.railroad_id, true)
"""
REPORTED = f"""
SELECT plant_id, coalesce(o.operator, railroad_id) AS railroad_id,
    range_agg(months * int4multirange(int4range(o.since, o.until))) AS months
FROM oversight_reportedmonths LEFT JOIN {SPELLS} ON o.named = railroad_id
WHERE plant_id = ANY(%(held_plants)s::bigint[]) GROUP BY 1, 2
"""
RUNS = f"""
SELECT plant_id, railroad_id, lower(run), coalesce(upper(run), {NEVER}), is_excused, filing
FROM (
    SELECT plant_id, railroad_id, coalesce(held, '{{}}') AS held, coalesce(months, '{{}}') AS reported
    FROM ({HELD}) holders FULL JOIN ({REPORTED}) reports USING (plant_id, railroad_id)
) h, LATERAL ({LATE}) late_reports, LATERAL ({EXCUSED}) excuses,
    LATERAL (
        VALUES ('filed', held * reported - late), ('late', held * late), ('unfiled', held - reported - late),
            ('unowed', reported - held)
    ) by_filing (filing, its),
    LATERAL (VALUES (true, its * excused), (false, its - excused)) by_excuse (is_excused, runs),
    unnest(runs) run
"""
TOTALS = """
SELECT railroad_id, since, until, is_excused, filing, count(*) FROM oversight_dutyrun
WHERE railroad_id = ANY(%(ids)s::bigint[]) GROUP BY 1, 2, 3, 4, 5
"""


def _spells(roster: Roster, pk: int) -> Iterator[tuple[int, int, int | None, int | None]]:
    """Who answered for a railroad's plants, from which month and until which."""
    since = None
    for road in roster.succession(pk):
        until = max(month_number(road.succeeded_on), since or 0) if road.succeeded_on else None
        yield pk, road.pk, since, until
        since = until


def spells_of_takeovers() -> dict[str, list[int | None]]:
    """The values for `SPELLS`."""
    roster = Roster(date.max, only_for_names=True)
    spells = [spell for pk, road in roster.railroads.items() if road.successor_id for spell in _spells(roster, pk)]
    return {name: [each[at] for each in spells] for at, name in enumerate(("named", "operators", "since", "until"))}


def _runs(plant_ids: list[int]) -> Sql:
    return Sql(RUNS, {**spells_of_takeovers(), "held_plants": plant_ids})


def _totals(railroad_ids: list[int]) -> Sql:
    return Sql(TOTALS, {"ids": railroad_ids})


DUTY_TOTALS = KeptRows("The totals of reports owed", DutyTotal, Railroad, _totals)
DUTY_RUNS = DerivedTable("The reports owed", DutyRun, Plant, _runs, StaleDuty, (DUTY_TOTALS,))
