"""Sorting names as people count, so that Switch 2 comes before Switch 10."""

import re
from collections.abc import Sequence
from functools import lru_cache

from django.db.models import CharField, F, Func, Index, Q


def natural_sql(text: str) -> str:
    """Each run of digits is padded with zeros to ten places. The embedded database has no ICU collation to do this."""
    return rf"regexp_replace(regexp_replace({text}, '([0-9]+)', '000000000\1', 'g'), '0*([0-9]{{10}})', '\1', 'g')"


class Natural(Func):
    """For `order_by`."""

    template = natural_sql("%(expressions)s")
    output_field = CharField()


def sort_indexes(
    prefix: str, *fields: str, blank: Sequence[str] = (), within: Sequence[str] = (), condition: Q | None = None
) -> list[Index]:
    """For the columns of a vast list, or of its rows `within` one value of other fields, such as one railroad's.

    Blanks come last either way, so a field that may be `blank` needs two.
    """
    either_way = [
        Index(fields=[*within, name, "id"], condition=condition, name=f"{prefix}_by_{name}")
        for name in (*fields, *blank)
    ]
    descending = [
        Index(
            *within, F(name).desc(nulls_last=True), F("id").desc(), condition=condition, name=f"{prefix}_by_{name}_desc"
        )
        for name in blank
    ]
    return either_way + descending


@lru_cache(maxsize=10_000)
def natural_key(text: str) -> str:
    """For `sorted`."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(10), text)
