"""Works out how many crossings stood in each state over time, under each order and for each railroad."""

from collections.abc import Callable

from crossings.models import Order, Railroad
from office.derived import KeptRows, Sql
from oversight.models import CountForRailroad, CountUnderOrder
from oversight.obligations_sql import DONE, STATE

# An obligation's state can change within a period only as its deadline passes. Each such spell adds one to the count
# on its first day, and takes one away after its last.
COUNTS = f"""
SELECT * FROM (
    SELECT notice_counts, state, day AS since, lead(day) OVER days - 1 AS until,
        sum(sum(step * ({{stands}})::int)) OVER days,
        sum(sum(step * ({{stands}} AND is_doubtful)::int)) OVER days,
        sum(sum(step)) OVER days AS obligations, {{key}}
    FROM oversight_obligationperiod, (VALUES (true), (false)) policy (notice_counts),
        LATERAL ({DONE.format(noticed="CASE WHEN notice_counts THEN noticed END")}) done,
        LATERAL (VALUES (since, least(until, deadline)), (greatest(since, deadline + 1), until)) spell (first, last),
        LATERAL (SELECT {STATE.format(on="first")} AS state) judged,
        LATERAL (VALUES (first, 1), (last + 1, -1)) turn (day, step)
    WHERE {{key}} = ANY(%(ids)s::bigint[]) AND first <= last
    GROUP BY {{key}}, notice_counts, state, day HAVING (
        sum(step), sum(step * ({{stands}})::int), sum(step * ({{stands}} AND is_doubtful)::int)
    ) <> (0, 0, 0)
    WINDOW days AS (PARTITION BY {{key}}, notice_counts, state ORDER BY day)
) counts WHERE obligations > 0
"""


def _counts(key: str, stands: str) -> Callable[[list[int]], Sql]:
    """`stands` says whether a row stands for its crossing."""
    return lambda ids: Sql(COUNTS.format(key=key, stands=stands), {"ids": ids})


BY_ORDER = KeptRows("The counts under each order", CountUnderOrder, Order, _counts("order_id", "is_worst"))
BY_RAILROAD = KeptRows("The counts for each railroad", CountForRailroad, Railroad, _counts("railroad_id", "true"))
