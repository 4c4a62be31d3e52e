"""Keeps the table of standings, which lets a page count, filter and sort the whole register quickly.

Triggers mark each crossing whose facts change. As an act ends, and in its transaction, the marked ones are worked out
again by the SQL of `permits/standing.py`. While any mark is left, pages use that SQL itself, so they are never wrong.
"""

from typing import Any

from django.db import connection, transaction

from office.locks import try_lock
from office.records import unstruck
from office.sql import fetch
from permits.models import StaleStanding
from permits.standing import STANDING, TOWER, periods_are_fresh

COLUMNS = "crossing_id, since, until, standing, tower"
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
"""
MARKED = (
    "WITH marks AS (DELETE FROM permits_stalestanding RETURNING crossing_id) SELECT DISTINCT crossing_id FROM marks"
)
FORGET = "DELETE FROM permits_standingperiod WHERE crossing_id = ANY(%(ids)s::bigint[])"
KEEP = f"INSERT INTO permits_standingperiod ({COLUMNS}) {PERIODS} WHERE c.id = ANY(%(ids)s::bigint[])"
IN_ERROR = f"""
WITH kept AS (SELECT {COLUMNS} FROM permits_standingperiod), worked_out AS ({PERIODS})
SELECT DISTINCT crossing_id FROM ((TABLE kept EXCEPT ALL TABLE worked_out) UNION (TABLE worked_out EXCEPT TABLE kept)) d
WHERE crossing_id NOT IN (SELECT crossing_id FROM permits_stalestanding) ORDER BY 1
"""


def refresh_standings(**signal: Any) -> None:
    """If another act is doing this, the marks are left for the next act or sweep. To wait for it could deadlock."""
    if periods_are_fresh():
        return
    with transaction.atomic(), connection.cursor() as cursor:
        if try_lock("standing periods"):
            marked = {"ids": [pk for (pk,) in fetch(MARKED, {})]}
            cursor.execute(FORGET, marked)
            cursor.execute(KEEP, marked)


def refresh_every_standing() -> None:
    StaleStanding.objects.bulk_create(StaleStanding(crossing_id=pk) for pk in crossings_in_error())
    refresh_standings()


def crossings_in_error() -> list[int]:
    """Those whose periods differ from what their facts give."""
    return [pk for (pk,) in fetch(IN_ERROR, {})]
