"""The SQL that reads the table of obligations. `oversight/obligations.py` fills in the names in braces."""

from office.sorting import natural_sql
from oversight.compliance import State

STATES = list(State)
OVERDUE, LATE, PENDING, SUSPENDED, ON_TIME = range(len(STATES))

DONE = """
SELECT least({noticed}, permitted, separated) AS complied_on,
    coalesce(separated < least({noticed}, permitted, 'infinity'), false) AS by_separation,
    coalesce({noticed} <= least(permitted, separated, 'infinity'), false) AS by_notice
"""
STATE = f"""CASE WHEN complied_on > deadline THEN {LATE}
    WHEN by_separation THEN {SUSPENDED}
    WHEN complied_on IS NOT NULL THEN {ON_TIME}
    WHEN {{on}} > deadline THEN {OVERDUE}
    WHEN agreed THEN {SUSPENDED}
    ELSE {PENDING} END"""
JUDGED = f"""
WITH judged AS NOT MATERIALIZED (
    SELECT * FROM (
        SELECT order_id, crossing_id, railroad_id, deadline, varied_by, dated, complied_on, by_separation,
            permitted, is_worst, by_notice, by_notice AND NOT inspected AS awaits_inspection,
            greatest(0, least(coalesce(complied_on, %(on)s), absorbed_on) - deadline) AS days, absorbed_on,
            is_doubtful AS doubtful,
            {STATE.format(on="%(on)s")} AS state
        FROM {{periods}} period, LATERAL ({DONE}) done
        WHERE %(on)s BETWEEN since AND until {{of_periods}}
    ) j WHERE true {{of_states}}
)
"""
# These follow from a state, or from days of default, but they have an index.
UNPERMITTED = " AND permitted IS NULL"
NOT_PERMITTED_IN_TIME = " AND (permitted IS NULL OR permitted > deadline)"
ROWS = """
SELECT order_id, crossing_id, railroad_id, deadline, varied_by, state, complied_on, by_separation, by_notice,
    awaits_inspection, absorbed_on
FROM ({keyed}) keyed
ORDER BY key {direction}, dated, order_id, {town}, crossing_id, array_position(%(by_name)s::bigint[], railroad_id)
"""
# A town's sort key is costly. With the rows already in rough order, PostgreSQL works it out for few beyond the page.
IN_ROUGH_ORDER = "SELECT *, {key} AS key FROM judged ORDER BY key {direction}, dated, order_id"
BY_TOWN = (
    f"""SELECT judged.*, {natural_sql("location")} AS key FROM judged JOIN crossings_crossing ON id = crossing_id"""
)
# It takes one railroad after another, and stops when the page is full.
BY_RAILROAD_NAME = """SELECT its.*, key FROM unnest(%({names})s::bigint[]) WITH ORDINALITY road (id, key),
    LATERAL (SELECT * FROM judged WHERE railroad_id = road.id OFFSET 0) its ORDER BY key, dated, order_id"""
TOWN = f"(SELECT {natural_sql('location')} FROM crossings_crossing WHERE id = crossing_id)"
SORTS = {
    "crossing": TOWN,
    "railroad": "array_position(%(by_name)s::bigint[], railroad_id)",
    "order": "dated",
    "state": "state",
    "weeks": "days / 7",
    "exposure": "days / 7",
}
# The rows that these sorts put first. Told that a state is equal, the planner would expect too few to use an index.
OPENINGS = {"-state": f"state >= {ON_TIME}", "weeks": "days < 7", "exposure": "days < 7"}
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
    FROM judged WHERE {where} GROUP BY 1, order_id, crossing_id, doubtful
) worst GROUP BY 1, 2
"""
# The same in one pass, where it is known which row stands for its order and crossing.
QUICK_COUNTS = """
SELECT {key} AS key, state, count(*) FILTER (WHERE {stands}), count(*) FILTER (WHERE {stands} AND doubtful),
    count(*)::int, 0
FROM judged WHERE {where} GROUP BY 1, 2
"""
# The same for the whole register, from a table of `oversight/obligation_counts.py`.
KEPT_COUNTS = """
SELECT {key} AS key, state, crossings, doubtful, obligations, 0 FROM {table}
WHERE notice_counts = %(notice_counts)s AND %(on)s BETWEEN since AND until AND {where}
"""
KEPT_TOTALS = """
SELECT 0, state, sum(crossings)::int, sum(doubtful)::int, sum(obligations)::int, 0 FROM {table}
WHERE notice_counts = %(notice_counts)s AND %(on)s BETWEEN since AND until GROUP BY state
"""
IN_A_SUCCESSION = "railroad_id = ANY(%(succeeded)s::bigint[] || %(operators)s::bigint[])"


def _company_weeks(longest: str, counts: str) -> str:
    """As `weeks_by_company` counts them. Where the crossings share a deadline, the longest default covers all."""
    own_days = f"""SELECT range_agg(daterange(deadline, deadline + days)) FROM judged
        WHERE order_id = company.order_id AND railroad_id = company.railroad_id AND {counts}"""
    counted_elsewhere = f"""SELECT range_agg(daterange(deadline, deadline + days) * daterange(joined.since, NULL))
        FROM unnest(%(absorbed)s::bigint[], %(continuing)s::bigint[], %(joined_on)s::date[])
            AS joined (absorbed, continuing, since)
        JOIN judged ON railroad_id = continuing
        WHERE absorbed = company.railroad_id AND order_id = company.order_id AND {counts}"""
    return f"""CASE WHEN share_a_deadline AND NOT railroad_id = ANY(%(absorbed)s::bigint[]) THEN {longest} ELSE (
        SELECT coalesce(sum(upper(spell) - lower(spell)), 0)
        FROM unnest(({own_days}) - coalesce(({counted_elsewhere}), datemultirange())) spell
    )::int END / 7"""


# The weeks at each crossing, and each company's weeks under one order; then how many more the doubtful ones would add.
WEEKS = f"""
SELECT key, NULL, sum(firm)::int, sum(firm_company)::int, sum(every - firm)::int, sum(company - firm_company)::int
FROM (
    SELECT {{key}} AS key, coalesce(firm, 0) AS firm, every, {_company_weeks("longest", "true")} AS company,
        coalesce({_company_weeks("longest_firm", "NOT doubtful")}, 0) AS firm_company
    FROM (
        SELECT order_id, railroad_id, min(deadline) = max(deadline) AS share_a_deadline,
            sum(days / 7) FILTER (WHERE NOT doubtful)::int AS firm, sum(days / 7)::int AS every,
            max(days) FILTER (WHERE NOT doubtful) AS longest_firm, max(days) AS longest
        FROM (
            SELECT order_id, railroad_id, deadline, days, doubtful FROM judged WHERE true {NOT_PERMITTED_IN_TIME}
            ORDER BY railroad_id, order_id -- As its index has them.
            OFFSET 0 -- Has the days worked out only once.
        ) late WHERE days > 0 GROUP BY railroad_id, order_id
    ) company
) weeks GROUP BY 1
"""
