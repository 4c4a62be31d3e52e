"""Notices of completion, for an office whose orders set a day for finishing the work and not for the permit."""

from office.records import unstruck
from permits.models import Event, Filing

# A petition for inspection is the notice. After a failure it is the report of repairs, or failing that the inspection
# that finds the plant complete.
IS_NOTICE = f"""(
    notice.event = '{Event.FILED}' AND filing.kind = '{Filing.Kind.PETITION}'
    OR notice.event IN ('{Event.REPAIRED}', '{Event.PASSED}')
)"""
SETBACKS = ", ".join(f"'{event}'" for event in (Event.FAILED, Event.RETURNED, Event.DENIED, Event.WITHDRAWN))

# The first notice that still stood on the day `turn.day`, for the crossing of the binding `b` under order `o`.
STANDING_NOTICE = f"""
SELECT min(notice.on) AS noticed, bool_or(notice.event = '{Event.PASSED}') AS inspected
FROM permits_case_crossings covered
JOIN {unstruck("permits_milestone")} notice ON notice.case_id = covered.case_id
JOIN permits_version version ON version.id = notice.version_id
JOIN permits_filing filing ON filing.id = version.filing_id
WHERE covered.crossing_id = b.crossing_id AND notice.on <= turn.day AND {IS_NOTICE}
AND NOT EXISTS (
    SELECT FROM {unstruck("permits_milestone")} setback
    WHERE setback.case_id = notice.case_id AND setback.id > notice.id AND setback.on <= turn.day
    AND setback.event IN ({SETBACKS})
)
-- A notice falls with the permit that it led to, if that was never in force under the order.
AND NOT EXISTS (
    SELECT FROM {unstruck("permits_permit")} lost
    WHERE lost.case_id = notice.case_id AND lost.issued_on <= turn.day
    AND lost.ended_on <= greatest(lost.issued_on, o.dated)
)
"""
