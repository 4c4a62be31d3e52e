"""Previews a revision by making it and rolling it back, so the preview cannot differ from the act."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Count, QuerySet, Window
from django.utils.text import capfirst

from crossings.models import Crossing
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster, railroads_unchanged
from mistakes.budget import Budget, TooLongError
from mistakes.links import read_what_they_name, struck_or_not
from mistakes.obstacles import InTheWay
from mistakes.revision import Revision
from mistakes.rules import RULES, name_of, owners_of, rule_for, whole_of
from mistakes.struck_links import note_that_this_act_revises
from mistakes.touched import Ids, Touched
from office.calendar import today
from office.current import policies, worded
from office.dates import long_date
from office.derived import marked
from office.docket import Change, Facts, differences
from office.journal import change_set
from office.locks import lock_register
from office.models import DocketEntry
from office.money import dollars_and_cents
from office.prepared import prepared
from office.records import Record
from office.related import related
from office.request_cache import without_request_cache
from office.sql import rolled_back
from office.triggers import guards_lifted
from oversight.compliance import per_crossing
from oversight.obligations import Obligations
from permits.models import StaleStanding
from permits.standing import Standing, annotate_standing

MOST_OF_A_KIND = 8
MOST_CHANGES = 40
MOST_CROSSINGS = 10
UNSHOWN = {"ending_recorded_at", "logged_at", "displaced", "checklist", "conforms", "extent", "former_names"}
SHOWN = ("struck", "restored", "changes", "effects", "has_more_effects", "remarks", "digest")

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
    is_cut_short: bool = False  # Some records are counted, and not named.
    digest: str = ""  # Of them all.
    remarks: list[str] = field(default_factory=list)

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
    def facts(self) -> Facts:
        """By which to tell that nothing will be struck that a clerk was not shown."""
        named = {change["fact"]: change["new"] or "Cleared" for change in self.all_changes}
        return {**named, "Checksum of all these records": self.digest} if named else {}

    def as_shown(self) -> dict[str, Any]:
        """For keeping as JSON. `Consequences(**kept)` shows it again."""
        return {name: getattr(self, name) for name in SHOWN}

    @property
    def docket_changes(self) -> list[Change]:
        """An entry about anything else may be read by any party, so it names no confidential record."""
        return [change for change in self.all_changes if change["fact"] not in self.confidential] or self.all_changes


def carry_out(work: Work, mark: DocketEntry, most_rows: int | None = None) -> Touched:
    note_that_this_act_revises()
    with without_request_cache(), guards_lifted():
        revision = Revision(mark, Budget(most_rows))
        work(revision)
        return revision.finish()


def foresee(work: Work, *, most_rows: int | None = None) -> Consequences:
    """Raises `InTheWay`, as the act would, or `TooLongError` if it would touch more than `most_rows`."""
    with change_set(), without_request_cache():
        lock_register()
        try:
            return _try_out(work, most_rows)
        except (InTheWay, TooLongError) as error:
            refusal = error  # It is raised outside, because all is rolled back already.
    raise refusal


def _try_out(work: Work, most_rows: int | None) -> Consequences:
    with rolled_back():
        (mark,) = _latest_entry()  # Any entry will do for a mark that is undone.
        touched = carry_out(work, mark, most_rows)
        with railroads_unchanged():
            consequences = _describe(touched)
            may_differ = set(marked(StaleStanding))
            concerned = [each.pk for each in consequences.records if isinstance(each, Crossing)]
            crossings = [pk for pk in concerned if pk in may_differ][:MOST_CROSSINGS]
            some_are_left_out = len(concerned) > MOST_CROSSINGS or consequences.is_cut_short
            consequences.has_more_effects = some_are_left_out and len(may_differ) > len(crossings)
            after = _how_they_stand(crossings)
    with railroads_unchanged():
        consequences.effects = differences(_how_they_stand(crossings), after)
    return consequences


@prepared
def _latest_entry() -> QuerySet[DocketEntry]:
    return DocketEntry.objects.order_by("-pk")[:1]


def _describe(touched: Touched) -> Consequences:
    found = Consequences(digest=touched.digest, remarks=touched.remarks)
    for ids, names, is_struck in ((touched.struck, found.struck, True), (touched.restored, found.restored, False)):
        for model, (records, count) in _wholes(ids).items():
            said = [name_of(record) for record in records]
            if count > len(records):
                found.is_cut_short = True
                said.append(f"{count - len(records):,} more of the same kind ({RULES[model].noun})")
            names += said
            found.records += records
            if RULES[model].is_internal:
                found.confidential.update(said)
            found.confidential.update(name_of(record) for record in records if _is_confidential(record))
            if RULES[model].is_public:
                found.public_changes += _as_changes(said, is_struck=is_struck)

    kinds = list(RULES)
    first_few = sorted(touched.changed, key=lambda key: (kinds.index(key[0]), key[1]))[:MOST_CHANGES]
    changed = [struck_or_not([pk], model=model)[0] for model, pk in first_few]
    read_what_they_name(changed)
    for record in changed:
        model = type(record)
        changes = _column_changes(record, touched.changed[model, record.pk])
        found.changes += changes
        found.records.append(record)
        if RULES[model].is_public:
            found.public_changes += changes
    if len(touched.changed) > MOST_CHANGES:
        found.is_cut_short = True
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
        whole: Any = rule.part_of and model._meta.get_field(rule.part_of).related_model
        if records := _first_few(ids[model], ids.get(whole, ()), model=model):
            found[model] = (records, vars(records[0])["how_many"])
    read_what_they_name(record for records, _ in found.values() for record in records)
    return found


@prepared
def _first_few(ids: Collection[int], whole_ids: Collection[int], *, model: type[Record]) -> QuerySet[Record]:
    records = model.with_struck.filter(pk__in=ids)
    if part_of := RULES[model].part_of:
        records = records.exclude(**{f"{part_of}__in": whole_ids})
    return records.annotate(how_many=Window(Count("*"))).order_by("pk")[:MOST_OF_A_KIND]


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
        yield from related(record, "crossings")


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


def _how_they_stand(crossing_ids: Collection[int]) -> dict[str, str]:
    if not crossing_ids:
        return {}
    roster = Roster(today(), only_for_names=True)
    has_penalty = bool(policies().weekly_penalty)
    obligations = Obligations(roster, crossings=list(crossing_ids))[:] if has_penalty else []
    facts = {}
    for crossing in _as_the_facts_stand(crossing_ids, roster.on):
        name = capfirst(str(crossing))
        facts[f"{name}: standing today"] = worded(Standing(crossing.standing).label)
        if has_penalty:
            exposure = per_crossing(each for each in obligations if each.crossing == crossing)
            facts[f"{name}: exposure today"] = dollars_and_cents(Decimal(exposure))
    return facts


@prepared
def _as_the_facts_stand(crossing_ids: Collection[int], on: date) -> QuerySet:
    return annotate_standing(with_railroad_ids(Crossing.objects.filter(pk__in=crossing_ids)), on, from_periods=False)
