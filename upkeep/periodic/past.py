"""The orders of a past day's due list, each cut into parts that have an index.

That day's rows lie thinly among all that ever stood, so one plain sort would read them all.
"""

from datetime import date

from django.db.models import F, OrderBy, QuerySet

from upkeep.models.apparatus import NOT_DONE_IN_TIME, UNTIL_OR_EVER

SORTS_OF_THE_PAST = {"test": "test_key", "last_passed_on": "last_passed_on", "due_on": "due_on"}  # By column.


def most_pressing_in_the_past(rows: QuerySet, on: date) -> list[QuerySet]:
    others = rows.filter(has_failed=False)
    return [
        rows.filter(has_failed=True),
        others.filter(NOT_DONE_IN_TIME, due_on__lt=on),
        others.filter(due_on__gte=on),
        others.filter(due_on=None),
    ]


def sorted_in_the_past(rows: QuerySet, on: date, sort: str) -> list[QuerySet]:
    """Blanks come last either way."""
    field = SORTS_OF_THE_PAST[sort.removeprefix("-")]
    keys = (F(field), UNTIL_OR_EVER, F("pk"))
    rows = rows.order_by(*(OrderBy(key, descending=sort.startswith("-")) for key in keys))
    if field == "test_key":
        return [rows]
    known = rows.filter(last_passed_on__lte=on) if field == "last_passed_on" else rows.filter(due_on__isnull=False)
    return [known, rows.filter(**{field: None})]
