"""Totals of plants' functions and levers. A plant whose figure is not known is left out, and that is said."""

from dataclasses import dataclass

from django.db.models import Count, QuerySet, Sum

from interlocking.wording import counted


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
