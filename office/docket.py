"""Writing and reading the docket, and giving out numbers."""

import uuid
from collections.abc import Callable, Iterable, Mapping
from datetime import date
from functools import cache
from typing import Any, TypedDict

from django.db.models import F, Model, QuerySet

from office.journal import current_change_set
from office.models import Counter, DocketEntry, User
from office.prepared import prepared
from office.records import MARK, record_models
from office.refusals import Refusal, require_text
from office.sql import fetch_prepared, one_of

Facts = Mapping[str, str]
UNDOING_ACTS = ("strike_out", "take_back")
# Each gives those of the records written about one that a reader may not know of. Apps add theirs when they are ready.
WITHHELD_FROM: list[Callable[[User, Model], Iterable[Model]]] = []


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
        change_set=current_change_set(),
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
    detail = reason.strip()
    shown = public and bool(corrected)
    return enter(act, actor, on, summary, about=about, detail=detail, changes=changes, public=shown)


def differences(before: Facts, after: Facts) -> list[Change]:
    pairs = ((fact, before.get(fact, ""), after.get(fact, "")) for fact in {**before, **after})
    return [Change(fact=fact, old=old, new=new) for fact, old, new in pairs if old != new]


def entries_about(*records: Model) -> QuerySet[DocketEntry]:
    return entries_on(*map(subject, records))


def entries_on(*subjects: str) -> QuerySet[DocketEntry]:
    return DocketEntry.objects.filter(subjects__overlap=list(subjects)).order_by("-pk")


@prepared
def latest_entries(about: str, *, count: int) -> QuerySet[DocketEntry]:
    """`about` is a record's `subject`. To order by the bare id would tempt the planner to walk the whole docket."""
    return entries_on(about).order_by((F("pk") + 0).desc())[:count]


def entries_read_by(reader: User, record: Model, *more: Model) -> QuerySet[DocketEntry]:
    """Without those about something that is private to another party."""
    withheld = [subject(each) for find in WITHHELD_FROM for each in find(reader, record)]
    return entries_about(record, *more).exclude(subjects__overlap=withheld)


def corrections_of(record: Model) -> QuerySet[DocketEntry]:
    """What the public is shown of a record's docket."""
    return _corrections(subject(record))


def _corrections(about: str) -> QuerySet[DocketEntry]:
    return entries_on(about).filter(is_public=True).exclude(changes=[])


read_corrections = prepared(_corrections)


def void_change_sets(change_sets: Iterable[uuid.UUID | None]) -> set[uuid.UUID]:
    """Those of these acts that are taken back, or of whose records none still stands."""
    asked = set(filter(None, change_sets))
    if not asked:
        return set()
    taken_back: set[uuid.UUID] = set()
    for own, undone in DocketEntry.objects.exclude(undoes=None).order_by("-pk").values_list("change_set", "undoes"):
        if undone and own not in taken_back:
            taken_back.add(undone)

    emptied = fetch_prepared(_emptied_acts(), {"acts": "{" + ",".join(map(str, asked)) + "}"})
    return (asked & taken_back) | {act for (act,) in emptied}


@cache
def _emptied_acts() -> str:
    """Those that added records, of which none stands. It stops at the first that does, for an import adds thousands."""
    tables = record_models()
    stands = " ".join(
        f"WHEN '{table}' THEN (SELECT {MARK} IS NULL FROM {table} WHERE id = made.id)" for table in tables
    )
    inserts = f"office_rowchange WHERE change_set = act AND operation = 'insert' AND table_name IN {one_of(tables)}"
    return f"""
        SELECT act FROM unnest(%(acts)s::uuid[]) act WHERE EXISTS (SELECT FROM {inserts} OFFSET 0) AND NOT EXISTS (
            SELECT FROM (SELECT table_name, unnest(row_ids) AS id FROM {inserts}) made
            WHERE CASE table_name {stands} END OFFSET 0
        )
    """


def is_taken_back_in_sql(change_set: str) -> str:
    """Each taking back, of the act or of a taking back of it, turns it over once."""
    return f"""(
        WITH RECURSIVE undoing (act) AS (
            SELECT change_set FROM office_docketentry WHERE undoes = {change_set}
            UNION SELECT later.change_set FROM office_docketentry later JOIN undoing ON later.undoes = undoing.act
        ) SELECT mod(count(*), 2) = 1 FROM undoing
    )"""


def not_taken_back(entries: Iterable[DocketEntry]) -> list[DocketEntry]:
    entries = list(entries)
    void = void_change_sets(entry.change_set for entry in entries)
    return [entry for entry in entries if entry.change_set not in void]


def next_number(series: str, count: int = 1) -> int:
    """The next number, or the first of several. The counter is locked until commit: none is skipped or repeated."""
    counter, _ = Counter.objects.select_for_update().get_or_create(series=series)
    counter.last += count
    counter.save()
    return counter.last - count + 1
