"""Writing and reading the docket, and giving out numbers."""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypedDict

from django.db.models import Model, QuerySet

from office.models import Counter, DocketEntry, User
from office.refusals import Refusal, require_text

Facts = Mapping[str, str]


class Change(TypedDict):
    fact: str
    old: str
    new: str


def subject(record: Model) -> str:
    return f"{record._meta.model_name}:{record.pk}"


def enter(act: str, actor: User | None, on: date, summary: str, **more: Any) -> DocketEntry:
    made = entry(act, actor, on, summary, **more)
    made.save()
    return made


def entry(
    act: str,
    actor: User | None,
    on: date,
    summary: str,
    *,
    about: Iterable[Model],
    detail: str = "",
    changes: Iterable[Change] = (),
    public: bool = False,
) -> DocketEntry:
    """Not yet saved, so that an act on many records can insert all its entries at once."""
    return DocketEntry(
        act=act,
        actor=actor,
        actor_name=actor.name if actor else "",
        effective_on=on,
        summary=summary,
        detail=detail,
        changes=list(changes),
        subjects=[subject(record) for record in about],
        is_public=public,
    )


def enter_correction(
    act: str,
    actor: User,
    on: date,
    name: str,
    before: Facts,
    after: Facts,
    reason: str,
    *,
    about: Iterable[Model],
    public: bool = True,
) -> DocketEntry:
    """Nothing is silently edited: a correction keeps the old value, the new one and the reason."""
    changes = differences(before, after)
    if not changes:
        raise Refusal("Nothing was changed, so there is nothing to correct.")
    reason = require_text(reason, "Give the reason for the correction.", field="reason")
    return enter(act, actor, on, f"{name} corrected", about=about, detail=reason, changes=changes, public=public)


def enter_update(
    act: str,
    actor: User,
    on: date,
    summary: str,
    before: Facts,
    after: Facts,
    reason: str,
    *,
    about: Iterable[Model],
    public: bool = False,
) -> DocketEntry:
    """For a record that fills up over time. Filling a blank needs no reason; changing what stood does."""
    changes = differences(before, after)
    if not changes:
        raise Refusal("Nothing was changed.")
    if corrected := [change["fact"].lower() for change in changes if change["old"]]:
        require_text(reason, f"Give the reason for changing what was recorded: {', '.join(corrected)}.", field="reason")
    detail, shown = reason.strip(), public and bool(corrected)
    return enter(act, actor, on, summary, about=about, detail=detail, changes=changes, public=shown)


def differences(before: Facts, after: Facts) -> list[Change]:
    pairs = ((fact, before.get(fact, ""), after.get(fact, "")) for fact in {**before, **after})
    return [Change(fact=fact, old=old, new=new) for fact, old, new in pairs if old != new]


def entries_about(*records: Model) -> QuerySet[DocketEntry]:
    return DocketEntry.objects.filter(subjects__overlap=[subject(record) for record in records]).order_by("-pk")


def corrections_of(record: Model) -> QuerySet[DocketEntry]:
    """What the public is shown of a record's docket."""
    return entries_about(record).filter(is_public=True).exclude(changes=[])


def next_number(series: str, count: int = 1) -> int:
    """The next number, or the first of several. The counter is locked until commit: none is skipped or repeated."""
    counter, _ = Counter.objects.select_for_update().get_or_create(series=series)
    counter.last += count
    counter.save()
    return counter.last - count + 1
