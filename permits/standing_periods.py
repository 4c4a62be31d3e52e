"""Works out the table of each crossing's standing over time, by the SQL of `permits/standing.py`."""

from crossings.models import Crossing
from office.derived import DerivedTable, Sql
from office.records import unstruck
from permits.models import StaleStanding, StandingPeriod
from permits.standing import STANDING, TOWER

NAMES = {"crossing": "c.id", "approved_by": "c.plan_approved_by", "on": "turn.day"}
# Every day on which a crossing's standing might change. One too many does no harm: only a change begins a period.
TURNING_DAYS = """
SELECT c.plan_approved_by UNION SELECT coalesce(c.known_from, '0001-01-01')
UNION SELECT completed_on FROM crossings_separation WHERE crossing_id = c.id
UNION SELECT o.dated FROM crossings_decree JOIN crossings_order o ON o.id = order_id WHERE crossing_id = c.id
UNION SELECT o.dated FROM crossings_variation JOIN crossings_order o ON o.id = by_id WHERE crossing_id = c.id
UNION SELECT greatest(o.dated, o.effective_on)
    FROM crossings_orderline JOIN crossings_order o ON o.id = order_id WHERE crossing_id = c.id
UNION SELECT m.on FROM permits_milestone m JOIN permits_case_crossings cc USING (case_id) WHERE cc.crossing_id = c.id
UNION SELECT unnest(ARRAY[p.issued_on, p.ended_on, t.retired_on])
    FROM permits_permit_crossings pc JOIN permits_permit p ON p.id = permit_id JOIN crossings_plant t ON t.id = plant_id
    WHERE pc.crossing_id = c.id
"""
PERIODS = f"""
SELECT c.id, period.* FROM {unstruck("crossings_crossing")} c, LATERAL (
    SELECT day, coalesce(lead(day) OVER (ORDER BY day) - 1, '9999-12-31'), standing, tower FROM (
        SELECT *, (standing, tower) IS DISTINCT FROM (lag(standing) OVER days, lag(tower) OVER days) AS is_a_change
        FROM (
            SELECT turn.day, {STANDING.format(**NAMES)} AS standing, {TOWER.format(**NAMES)} AS tower
            FROM ({TURNING_DAYS}) turn (day) WHERE turn.day >= coalesce(c.known_from, '0001-01-01') OFFSET 0
        ) turns WINDOW days AS (ORDER BY day)
    ) compared WHERE is_a_change
) period
WHERE c.id = ANY(%(ids)s::bigint[])
"""


def _periods(crossing_ids: list[int]) -> Sql:
    return Sql(PERIODS, {"ids": crossing_ids})


STANDING_PERIODS = DerivedTable("The standings", StandingPeriod, Crossing, _periods, StaleStanding)
