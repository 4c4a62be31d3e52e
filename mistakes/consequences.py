"""Previews a revision by making it and rolling it back, so the preview cannot differ from the act."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.text import capfirst

from crossings.models import Crossing
from crossings.roster import Roster
from mistakes.revision import Ids, Revision, Touched
from mistakes.rules import RULES, name_of, owners_of, rule_for, whole_of
from office.calendar import today
from office.current import policies, worded
from office.dates import long_date
from office.docket import Change, differences
from office.journal import change_set
from office.locks import lock_register
from office.models import DocketEntry
from office.money import dollars_and_cents
from office.records import Record
from office.request_cache import without_request_cache
from office.triggers import guards_lifted
from oversight.compliance import per_crossing
from oversight.obligations import Obligations
from permits.standing import Standing, with_standing

MOST_OF_A_KIND = 8
MOST_CHANGES = 40
MOST_CROSSINGS = 10
UNSHOWN = {"ending_recorded_at", "logged_at", "displaced", "checklist", "conforms", "extent", "former_names"}

Work = Callable[[Revision], None]


@dataclass
class Consequences:
    struck: list[str] = field(default_factory=list)
    restored: list[str] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)
    public_changes: list[Change] = field(default_factory=list)  # The part of all three that the public may read.
    effects: list[Change] = field(default_factory=list)  # On standing and exposure today.
    has_more_effects: bool = False
    records: list[Record] = field(default_factory=list)  # For the docket entry's subjects.
    confidential: set[str] = field(default_factory=set)  # Those of the names that not every party may read.

    @property
    def is_empty(self) -> bool:
        return not (self.struck or self.restored or self.changes)

    @property
    def effects_in_words(self) -> str:
        lines = [
            f"{each['fact']} is “{each['new']}”, and was “{each['old']}”."
            for each in self.effects
            if all(each.values())
        ]
        return "\n".join(lines)

    @property
    def all_changes(self) -> list[Change]:
        return [*_as_changes(self.struck, is_struck=True), *_as_changes(self.restored, is_struck=False), *self.changes]

    @property
    def docket_changes(self) -> list[Change]:
        """An entry about anything else may be read by any party, so it names no confidential record."""
        return [change for change in self.all_changes if change["fact"] not in self.confidential] or self.all_changes


def carry_out(work: Work, mark: DocketEntry) -> Touched:
    with without_request_cache(), guards_lifted():
        revision = Revision(mark)
        work(revision)
        return revision.finish()


def foresee(work: Work) -> Consequences:
    """Raises `InTheWay`, as the act would."""
    with change_set(), without_request_cache():
        lock_register()
        with transaction.atomic():
            touched = carry_out(work, DocketEntry.objects.latest("pk"))  # Any entry will do for a mark that is undone.
            consequences = _describe(touched)
            crossings = [each.pk for each in consequences.records if isinstance(each, Crossing)]
            consequences.has_more_effects = len(crossings) > MOST_CROSSINGS
            crossings = crossings[:MOST_CROSSINGS]
            after = _how_they_stand(crossings)
            transaction.set_rollback(True)
        before = _how_they_stand(crossings)
    consequences.effects = differences(before, after)
    return consequences


def _describe(touched: Touched) -> Consequences:
    found = Consequences()
    for ids, names, is_struck in ((touched.struck, found.struck, True), (touched.restored, found.restored, False)):
        for model, (records, count) in _wholes(ids).items():
            said = [name_of(record) for record in records]
            if count > len(records):
                said.append(f"{count - len(records):,} more of the same kind ({RULES[model].noun})")
            names += said
            found.records += records
            if RULES[model].is_internal:
                found.confidential.update(said)
            found.confidential.update(name_of(record) for record in records if _is_confidential(record))
            if RULES[model].is_public:
                found.public_changes += _as_changes(said, is_struck=is_struck)

    for (model, pk), columns in list(touched.changed.items())[:MOST_CHANGES]:
        record = model.with_struck.get(pk=pk)
        changes = _column_changes(record, columns)
        found.changes += changes
        found.records.append(record)
        if RULES[model].is_public:
            found.public_changes += changes
    if len(touched.changed) > MOST_CHANGES:
        found.changes.append(
            Change(fact=f"{len(touched.changed) - MOST_CHANGES:,} more records", old="", new="Changed")
        )
    for model, ids_relinked in touched.relinked.items():
        for record in model.objects.filter(pk__in=ids_relinked)[:MOST_OF_A_KIND]:
            found.changes.append(Change(fact=f"{name_of(record)}: what it names or holds", old="", new="Changed"))
            found.records.append(record)
    # Whoever is told of this entry is told of later ones about its subjects, so it is about only the one sort.
    subjects = [record for record in found.records if not _is_confidential(record)] or found.records
    found.records = list(dict.fromkeys(each for record in subjects for each in _with_its_setting(record)))
    return found


def _is_confidential(record: Record) -> bool:
    rule = rule_for(record)
    return rule.is_internal or rule.is_private(record)


def _wholes(ids: Ids) -> dict[type[Record], tuple[list[Record], int]]:
    """The first few of each kind, and how many there are. A part is left unsaid when its whole is said."""
    found = {}
    for model, rule in RULES.items():
        if not ids.get(model):
            continue
        records = model.with_struck.filter(pk__in=ids[model])
        if rule.part_of:
            whole: Any = model._meta.get_field(rule.part_of).related_model
            records = records.exclude(**{f"{rule.part_of}__in": ids.get(whole, ())})
        if count := records.count():
            found[model] = (list(records.order_by("pk")[:MOST_OF_A_KIND]), count)
    return found


def _with_its_setting(record: Record) -> Iterable[Record]:
    """Itself, the records that it belongs to, and the crossings that it concerns."""
    yield record
    if rule_for(record).is_internal:
        return  # An entry about its case would be read by the parties.
    for owner in owners_of(record):
        yield from _with_its_setting(owner)
    if hasattr(record, "lines"):
        lines = record.lines.model.with_struck.filter(order=record)
        yield from Crossing.objects.filter(pk__in=lines.values("crossing"))[: MOST_CROSSINGS + 1]
        varied = record.variations_made.model.with_struck.filter(by=record)  # type: ignore[attr-defined]
        yield from Crossing.objects.filter(pk__in=varied.values("crossing"))[: MOST_CROSSINGS + 1]
    elif getattr(record, "crossing_id", None):
        yield record.crossing  # type: ignore[attr-defined]
    elif hasattr(record, "plant_id") and hasattr(record, "crossings"):
        yield from record.crossings.all()


def _as_changes(names: list[str], *, is_struck: bool) -> list[Change]:
    old, new = ("On the record", "Struck out") if is_struck else ("Struck out", "On the record")
    return [Change(fact=name, old=old, new=new) for name in names]


def _column_changes(record: Record, columns: dict[str, tuple[Any, Any]]) -> list[Change]:
    name = name_of(record) if not rule_for(record).part_of else _name_of_a_part(record)
    return [
        Change(
            fact=f"{name}: {each.verbose_name}",
            old=_in_words(each, columns[each.column][0]),
            new=_in_words(each, columns[each.column][1]),
        )
        for each in record._meta.fields
        if each.column in columns and each.name not in UNSHOWN
    ]


def _name_of_a_part(part: Record) -> str:
    name = name_of(part)
    whole = str(whole_of(part))
    return name if whole in name else f"{name} ({whole})"


def _in_words(column: Any, stored: Any) -> str:
    if stored in (None, "", []):
        return ""
    if column.is_relation:
        return str(column.related_model._base_manager.get(pk=stored))
    if isinstance(stored, list):
        return "; ".join(map(str, stored))
    if isinstance(stored, bool):
        return "Yes" if stored else "No"
    value = column.to_python(stored)
    if isinstance(value, date):
        return long_date(value)
    return str(dict(column.flatchoices).get(value, value))


def _how_they_stand(crossing_ids: list[int]) -> dict[str, str]:
    on = today()
    facts = {}
    obligations = Obligations(Roster(on), crossings=crossing_ids)[:] if crossing_ids else []
    for crossing in with_standing(Crossing.objects.filter(pk__in=crossing_ids), on):
        exposure = per_crossing(each for each in obligations if each.crossing == crossing)
        facts[f"{capfirst(str(crossing))}: standing today"] = worded(Standing(crossing.standing).label)
        if policies().weekly_penalty:
            facts[f"{capfirst(str(crossing))}: exposure today"] = dollars_and_cents(Decimal(exposure))
    return facts
