"""Works out the table of obligations over time, from which compliance on any day is read."""

from crossings.bindings import spells_at
from crossings.models import Crossing
from office.derived import DerivedTable, Sql
from office.records import unstruck
from oversight.completion import STANDING_NOTICE
from oversight.models import ObligationPeriod
from oversight.obligation_counts import BY_ORDER, BY_RAILROAD
from permits.models import StaleStanding

# Every day on which something may have been done at the crossing. One too many does no harm.
TURNING_DAYS = """
SELECT issued_on FROM permits_permit_crossings pc JOIN permits_permit p ON p.id = permit_id
    WHERE pc.crossing_id = b.crossing_id
UNION SELECT unnest(ARRAY[agreed_on, completed_on, lapsed_on]) FROM crossings_separation
    WHERE crossing_id = b.crossing_id
UNION SELECT m.on FROM permits_case_crossings cc JOIN permits_milestone m USING (case_id)
    WHERE cc.crossing_id = b.crossing_id
UNION SELECT issued_on FROM permits_case_crossings cc JOIN permits_permit p USING (case_id)
    WHERE cc.crossing_id = b.crossing_id
"""
# A permit answers the order only if it was in force for a day or more after the order was made.
PERMITTED = f"""
SELECT min(issued_on) AS permitted
FROM permits_permit_crossings pc JOIN {unstruck("permits_permit")} p ON p.id = permit_id
WHERE pc.crossing_id = b.crossing_id AND issued_on <= turn.day
    AND (ended_on IS NULL OR ended_on > greatest(issued_on, o.dated))
"""
SEPARATED = f"""
SELECT min(completed_on) FILTER (WHERE completed_on <= turn.day) AS separated,
    bool_or(lapsed_on IS NULL OR lapsed_on > turn.day) AS agreed
FROM {unstruck("crossings_separation")} s WHERE s.crossing_id = b.crossing_id AND agreed_on <= turn.day
"""
PERIODS = f"""
SELECT b.order_id, b.crossing_id, b.railroad_id, period.since, period.until, b.deadline, o.dated, c.is_doubtful,
    row_number() OVER (PARTITION BY order_id, crossing_id, period.since ORDER BY b.deadline, railroad_id) = 1,
    inspected, agreed, permitted, separated, noticed, b.varied_by, b.absorbed_on
FROM unnest(
    %(bound_orders)s::bigint[], %(bound_crossings)s::bigint[], %(bound_railroads)s::bigint[],
    %(bound_deadlines)s::date[], %(bound_varied_by)s::bigint[], %(bound_absorbed_on)s::date[],
    %(bound_since)s::date[], %(bound_until)s::date[]
) AS b (order_id, crossing_id, railroad_id, deadline, varied_by, absorbed_on, since, until)
JOIN crossings_order o ON o.id = b.order_id
JOIN crossings_crossing c ON c.id = b.crossing_id,
LATERAL (
    SELECT min(day) AS since, max(last_day) AS until, inspected, agreed, permitted, separated, noticed FROM (
        SELECT *, count(*) FILTER (WHERE is_a_change) OVER (ORDER BY day) AS changes FROM (
            SELECT day, coalesce(lead(day) OVER days - 1, b.until) AS last_day, facts.*,
                facts IS DISTINCT FROM lag(facts) OVER days AS is_a_change
            FROM (SELECT b.since UNION {TURNING_DAYS}) turn (day), LATERAL (
                SELECT inspected IS TRUE AS inspected, agreed IS TRUE AS agreed, permitted, separated, noticed
                FROM ({PERMITTED}) permit, ({SEPARATED}) separation, ({STANDING_NOTICE}) notice
            ) facts
            WHERE day BETWEEN b.since AND b.until WINDOW days AS (ORDER BY day)
        ) compared
    ) counted GROUP BY changes, inspected, agreed, permitted, separated, noticed
) period
"""
ARRAYS = ("orders", "crossings", "railroads", "deadlines", "varied_by", "absorbed_on", "since", "until")


def _periods(crossing_ids: list[int]) -> Sql:
    rows = [(*spell.binding, spell.since, spell.until) for spell in spells_at(crossing_ids)]
    return Sql(PERIODS, {f"bound_{name}": [row[at] for row in rows] for at, name in enumerate(ARRAYS)})


OBLIGATION_PERIODS = DerivedTable(
    "The obligations", ObligationPeriod, Crossing, _periods, StaleStanding, (BY_ORDER, BY_RAILROAD)
)
