"""Keeps a permit's holders: the railroads at its crossings, each for the days on which it is there."""

from collections.abc import Iterable, Iterator
from datetime import date

from crossings.roster import Roster
from permits.models import Holder, Permit

Span = tuple[date, date]


def holders_of(permit: Permit, railroad_ids: Iterable[int], roster: Roster) -> Iterator[Holder]:
    """Not yet saved. Each is the company that worked the road when it came under the permit."""
    spans: dict[int, list[Span]] = {}
    for named in railroad_ids:
        first = max(getattr(named, "joined_on", None) or date.min, permit.issued_on)
        left = getattr(named, "left_on", None) or date.max
        if first < left and (first == permit.issued_on or not permit.has_ended(first)):
            spans.setdefault(roster.as_of(first).operator(named).pk, []).append((first, left))
    for railroad_id, its in spans.items():
        for first, left in _joined(its):
            yield Holder(
                permit_id=permit.pk,
                railroad_id=railroad_id,
                joined_on=None if first == permit.issued_on else first,
                left_on=None if left == date.max else left,
            )


def _joined(spans: list[Span]) -> list[Span]:
    joined: list[Span] = []
    for first, left in sorted(spans):
        if joined and first <= joined[-1][1]:
            joined[-1] = (joined[-1][0], max(left, joined[-1][1]))
        else:
            joined.append((first, left))
    return joined


def add_holders(permit: Permit, railroad_ids: Iterable[int], roster: Roster) -> None:
    """For a permit that has gained crossings: those of their railroads that do not hold it already."""
    on_issue = roster.as_of(permit.issued_on)
    present = {on_issue.operator(holder.railroad_id).pk for holder in permit.holders.all()}
    Holder.objects.bulk_create(
        holder for holder in holders_of(permit, railroad_ids, roster) if holder.railroad_id not in present
    )
