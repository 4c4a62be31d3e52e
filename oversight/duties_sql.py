"""The SQL that reads the runs of `oversight/duty_runs.py`. `oversight/duties.py` fills in the names in braces."""

from office.records import unstruck
from oversight.duty_runs import answering_for, is_first_of_its_company, month_in_sql

IN_THE_MONTHS = "since < %(end)s AND until > %(first)s AND %(first)s < %(end)s {narrowed}"
RUNS = f"""run AS NOT MATERIALIZED (
    SELECT * FROM {{runs}} run WHERE {IN_THE_MONTHS} AND filing <> 'unowed' {{unfiled}}
)"""
OWING = "filing = 'unfiled' AND NOT is_excused"
NOT_ALL_REPORTED = f" AND {OWING}"
FIRST_REPORTS = f"""{unstruck("oversight_monthlyreport")} r
    WHERE revision = 1 AND month = ANY(%(months)s::date[]) {{narrowed}}"""
# Each under the railroad whose duty it meets. Only those of companies in a takeover need that worked out.
REPORTS = f"""(
    SELECT id, plant_id, railroad_id, month, due_on, filed_on FROM {FIRST_REPORTS}
        AND NOT railroad_id = ANY(%(operators)s::bigint[])
    UNION ALL SELECT id, plant_id, {answering_for("r")}, month, due_on, filed_on FROM {FIRST_REPORTS}
        AND railroad_id = ANY(%(operators)s::bigint[]) AND {is_first_of_its_company("r")}
) r WHERE true {{narrowed}}"""
DUTIES = f"""
WITH {RUNS}, report AS (
    SELECT id, plant_id, railroad_id, month, due_on, filed_on FROM {REPORTS} AND filed_on <= %(on)s AND {{may_be_filed}}
    OFFSET 0 -- Read once and hashed, not looked up for each duty.
), duty AS (
    SELECT * FROM (
        SELECT plant_id, railroad_id, month, coalesce(r.due_on, m.due_on) AS due_on, r.id AS report_id,
            CASE WHEN r.filed_on > r.due_on THEN 'late' WHEN r.id IS NOT NULL THEN 'filed'
                WHEN is_excused THEN 'excused' WHEN %(on)s > m.due_on THEN 'missing' ELSE 'due' END AS state
        FROM (
            SELECT plant_id, railroad_id, is_excused, (%(months)s::date[])[n] AS month, (%(due)s::date[])[n] AS due_on
            FROM (
                SELECT *, generate_series(greatest(since, %(first)s), least(until, %(end)s) - 1) - %(first)s + 1 AS n
                FROM run
            ) numbers
        ) m LEFT JOIN report r USING (plant_id, railroad_id, month)
    ) d WHERE true {{of_duties}}
)
"""
# The runs say how things stand now. For a past day, each report filed since is taken from its run and counted unfiled.
FILED_SINCE = f"""
UNION ALL SELECT key, n, n + 1, is_excused, was.filing, was.weight FROM (
    SELECT {{key}} AS key, {month_in_sql("month")} AS n, is_excused IS TRUE AS is_excused,
        filed_on > due_on AS is_late, count(*)
    FROM (SELECT * FROM {REPORTS} AND filed_on > %(on)s) later LEFT JOIN (
        SELECT plant_id AS plant, railroad_id AS railroad, since, until, is_excused, filing FROM {{runs}} run
        WHERE {IN_THE_MONTHS} AND (is_excused OR filing = 'unowed')
    ) needless ON (plant, railroad) = (plant_id, railroad_id) AND int4range(since, until) @> {month_in_sql("month")}
    WHERE filing IS DISTINCT FROM 'unowed' GROUP BY 1, month, 3, 4
) alike, LATERAL (
    VALUES (CASE WHEN is_late THEN 'late' ELSE 'filed' END, -count), ('unfiled', count)
) was (filing, weight)
"""


def _months_between(first: str = "%(first)s", end: str = "%(end)s") -> str:
    return f"weight * greatest(0, least(until, {end}) - greatest(since, {first}))"


# For each state: which runs can be in it, and how many duties of such a run are.
COUNTING = {
    "filed": ("filing = 'filed'", _months_between()),
    "late": ("filing = 'late'", _months_between()),
    "due": (f"{OWING} AND until > %(first_due)s", _months_between(first="%(first_due)s")),
    "missing": (f"{OWING} AND since < %(first_due)s", _months_between(end="%(first_due)s")),
    "excused": ("filing = 'unfiled' AND is_excused", _months_between()),
}
# Runs that are alike, with how many there are. {runs} may be their totals, of which each row has a {weight}.
WEIGHED = f"""
WITH {RUNS}, weighed AS (
    SELECT {{key}} AS key, since, until, is_excused, filing, {{weight}} AS weight FROM run {{filed_since}}
)
"""
MISSING = f"""
SELECT key, sum({COUNTING["missing"][1]})::int, (%(months)s::date[])[greatest(min(since), %(first)s) - %(first)s + 1]
FROM weighed WHERE {COUNTING["missing"][0]} GROUP BY 1
"""
# Not a join: the planner cannot tell how many duties there are, and would pair each with every plant.
TOWER = "(SELECT tower FROM crossings_plant WHERE id = plant_id)"
