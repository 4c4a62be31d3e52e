"""The index of the months on which each railroad has reported, for each plant."""

from collections.abc import Iterable
from datetime import date

from office.records import unstruck
from office.sql import any_of, array_of, fetch, fetch_prepared
from oversight.duty_runs import month_number, months_in_sql
from oversight.models import ReportedMonths

MONTHS_REPORTED = f"""
SELECT plant_id, railroad_id, range_agg({months_in_sql("month", "month")}) AS reported
FROM {unstruck("oversight_monthlyreport")} r {{where}} GROUP BY 1, 2
"""
NOTE_REPORTED = f"""
INSERT INTO oversight_reportedmonths AS kept (plant_id, railroad_id, months)
{MONTHS_REPORTED.format(where="WHERE {column} = ANY(%(ids)s::bigint[])")}
ON CONFLICT (plant_id, railroad_id) DO UPDATE SET months = kept.months + excluded.months RETURNING id
"""


def note_reported(report_ids: Iterable[int]) -> None:
    if ids := list(report_ids):
        fetch(NOTE_REPORTED.format(column="id"), {"ids": ids})


def plant_ids_reported_on(plant_ids: list[int], first_month: date, before_month: date) -> list[int]:
    """Those of the plants that have a report for any of these months."""
    query = """SELECT DISTINCT plant_id FROM oversight_reportedmonths
        WHERE plant_id = ANY(%(ids)s::bigint[]) AND months && int4range(%(first)s, %(end)s)"""
    values = {"ids": array_of(plant_ids), "first": month_number(first_month), "end": month_number(before_month)}
    return [pk for (pk,) in fetch_prepared(query, values)]


def index_reports_again(plant_ids: Iterable[int]) -> None:
    """After reports are struck out, restored, or given to another railroad."""
    ids = list(plant_ids)
    ReportedMonths.objects.filter(plant__in=any_of(ids)).delete()
    fetch_prepared(NOTE_REPORTED.format(column="plant_id"), {"ids": array_of(ids)})
