"""Plants' figures of functions and levers. A total leaves out a plant whose figure is not known, and says so."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.db.models import Count, QuerySet, Sum

from interlocking.wording import counted
from office.act_view import Doubt


@dataclass(frozen=True)
class Total:
    noun: str
    number: int | None  # None if it is known of no plant.
    left_out: int

    def __str__(self) -> str:
        if self.number is None:
            return f"{self.noun}s not known"
        return f"{self.number:,} {self.noun}{'' if self.number == 1 else 's'}"

    @property
    def note(self) -> str:
        if not self.left_out:
            return ""
        return f"The total of {self.noun}s leaves out {counted(self.left_out, 'plant')} whose figure is not known."


def doubts_about_figures(answers: Mapping[str, Any], stated: object = None) -> list[Doubt]:
    """Asks whether a form's `functions` and `levers` have changed places.

    `stated` is the record that has them now. A figure that the form lacks is its own, and its pair is not asked again.
    """
    before = [getattr(stated, name, None) for name in ("functions", "levers")]
    functions = answers.get("functions", before[0])
    levers = answers.get("levers", before[1])
    if not functions or not levers or levers <= functions or [functions, levers] == before:
        return []
    return [
        Doubt(
            f"That is more working levers ({levers:,}) than functions ({functions:,}), though each working lever "
            "has at least one function. Have the two figures changed places?"
        )
    ]


def totals_of(permits: QuerySet) -> tuple[Total, Total]:
    """Of functions, and of working levers."""
    return counted_with_totals(permits)[1:]


def counted_with_totals(permits: QuerySet) -> tuple[int, Total, Total]:
    found = permits.aggregate(
        plants=Count("pk"),
        all_functions=Sum("functions"),
        all_levers=Sum("levers"),
        with_functions=Count("functions"),
        with_levers=Count("levers"),
    )
    none = None if found["plants"] else 0
    return (
        found["plants"],
        Total("function", found["all_functions"] or none, found["plants"] - found["with_functions"]),
        Total("working lever", found["all_levers"] or none, found["plants"] - found["with_levers"]),
    )
