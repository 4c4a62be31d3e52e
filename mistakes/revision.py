"""The one mechanism behind striking out, taking back and merging.

A revision marks rows as struck and puts columns back. `finish` then follows whatever rested on the struck rows, and
checks every row that was touched against the rest of the record. It learns what was touched from its own journal.
"""

import uuid
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from django.db.models import Max

from crossings.models import Crossing, OrderLine, Variation
from mistakes import casework, registers, rows
from mistakes.apparatus import keep_due_dates_right
from mistakes.obstacles import MOST_NAMED, InTheWay, Obstacle
from mistakes.rules import RULES, name_of, rule_for, url_of, whole_of
from office import docket
from office.journal import current_change_set
from office.models import DocketEntry, RowChange
from office.records import MARK, Record, record_models
from oversight.models import MonthlyReport
from oversight.reported_months import index_reports_again

BESIDE_THE_STEPS = ("correspondence_", "upkeep_")  # Tables on which no step of a case rests.
Operation = RowChange.Operation
Ids = dict[type[Record], set[int]]


@dataclass
class Touched:
    """What a revision has done so far, net."""

    struck: Ids = field(default_factory=dict)
    restored: Ids = field(default_factory=dict)
    changed: dict[tuple[type[Record], int], dict[str, tuple[Any, Any]]] = field(default_factory=dict)
    relinked: Ids = field(default_factory=dict)  # Records whose links, such as their photographs, have changed.

    @property
    def standing(self) -> Ids:
        ids: Ids = {}
        for model, pk in self.changed:
            ids.setdefault(model, set()).add(pk)
        for model, pks in (*self.restored.items(), *self.relinked.items()):
            ids.setdefault(model, set()).update(pks)
        return ids


class Revision:
    def __init__(self, mark: DocketEntry) -> None:
        """`mark` is the entry that struck rows will point to. Use it inside a change set, with the guards lifted."""
        self.mark = mark
        self.begins_after = RowChange.objects.aggregate(last=Max("pk", default=0))["last"]
        self.followed: Ids = {}

    def strike(self, record: Record) -> None:
        """With whatever entering it did to other records."""
        model = type(record)
        rule = rule_for(record)
        standing = model.objects.filter(pk=record.pk).first()
        if standing is None:
            return
        _refuse(rule.obstacles(standing))
        model.objects.filter(pk=record.pk).update(struck_by=self.mark)
        for other in rule.unwind(standing):
            self.strike(other)

    def take_back(self, change_set: uuid.UUID) -> None:
        """Retrace an act's changes, from its last to its first."""
        changes = list(RowChange.objects.filter(change_set=change_set))
        if not all(change.table_name.startswith(BESIDE_THE_STEPS) for change in changes):
            _refuse(casework.later_steps(list(DocketEntry.objects.filter(change_set=change_set).order_by("pk"))))
        made: dict[str, set[int]] = {}
        for change in changes:
            if change.operation == Operation.INSERT:
                made.setdefault(change.table_name, set()).update(change.row_ids)
        for change in reversed(changes):
            if change.operation == Operation.INSERT:
                self._take_back_inserts(change, made)
            elif change.operation == Operation.DELETE:
                rows.insert_row(change.table_name, change.before)
            elif change.row_ids[0] not in made.get(change.table_name, ()):
                self._take_back_update(change)

    def _take_back_inserts(self, change: RowChange, made: dict[str, set[int]]) -> None:
        if model := record_models().get(change.table_name):
            model.objects.filter(pk__in=change.row_ids).update(struck_by=self.mark)
            return
        # The links of a record that is struck stay with it, so that it can still be read.
        links = rows.model_of(change.table_name)
        owner = _owner_field(links)
        new_owners = made.get(owner.related_model._meta.db_table, set())
        added = links._default_manager.filter(pk__in=change.row_ids).values_list("pk", owner.attname)
        rows.delete_links(change.table_name, [pk for pk, owner_id in added if owner_id not in new_owners])

    def _take_back_update(self, change: RowChange) -> None:
        table = change.table_name
        pk = change.row_ids[0]
        now = rows.read_row(table, pk)
        if now is None:
            return  # A link, since removed.
        overtaken = [column for column, value in change.after.items() if column in now and now[column] != value]
        if overtaken:
            raise InTheWay(_overtaken_by(change, overtaken))
        rows.write_columns(table, pk, {column: value for column, value in change.before.items() if column in now})

    def finish(self) -> Touched:
        touched = self._touched()
        while self._follow(touched.struck):
            touched = self._touched()
        _refuse(self._what_still_rests_on(touched.struck))
        _refuse(_conflicts(touched))
        reports = {*touched.struck.get(MonthlyReport, ()), *touched.standing.get(MonthlyReport, ())}
        if reports:
            index_reports_again(set(MonthlyReport.with_struck.filter(pk__in=reports).values_list("plant", flat=True)))
        keep_due_dates_right(touched.struck, touched.standing)
        return touched

    def _touched(self) -> Touched:
        touched = Touched()
        net: dict[tuple[type[Record], int], dict[str, tuple[Any, Any]]] = {}
        for change in RowChange.objects.filter(change_set__in=[current_change_set()], pk__gt=self.begins_after):
            model = record_models().get(change.table_name)
            if model is None:
                _note_links(touched, change)
            elif change.operation == Operation.INSERT:
                touched.restored.setdefault(model, set()).update(change.row_ids)
            elif change.operation == Operation.UPDATE:
                columns = net.setdefault((model, change.row_ids[0]), {})
                for column, new in change.after.items():
                    old = columns[column][0] if column in columns else change.before[column]
                    columns[column] = (old, new)
        for (model, pk), columns in net.items():
            was_marked, is_marked = columns.pop(MARK, (None, None))
            if bool(was_marked) != bool(is_marked):
                (touched.struck if is_marked else touched.restored).setdefault(model, set()).add(pk)
            elif differing := {column: pair for column, pair in columns.items() if pair[0] != pair[1]}:
                touched.changed[model, pk] = differing
        return touched

    def _follow(self, struck: Ids) -> bool:
        """Strike what goes with the newly struck rows, and clear the links that let go. True if any were new."""
        new = {model: ids - self.followed.get(model, set()) for model, ids in struck.items()}
        for model, ids in new.items():
            self.followed.setdefault(model, set()).update(ids)
            for dependant, link in links_to(model) if ids else ():
                rule = RULES[dependant]
                resting = dependant.objects.filter(**{f"{link}__in": ids})
                if link == rule.part_of:
                    resting.update(struck_by=self.mark)
                elif link in rule.lets_go_of:
                    resting.update(**{link: None})
                elif link in rule.goes_with:
                    for record in resting.order_by("-pk"):
                        self.strike(record)
        return any(new.values())

    def _what_still_rests_on(self, struck: Ids) -> Iterator[Obstacle]:
        for model, ids in struck.items():
            for dependant, link in links_to(model):
                for record in dependant.objects.filter(**{f"{link}__in": ids}).distinct()[: MOST_NAMED + 1]:
                    whole = whole_of(record)
                    yield Obstacle(
                        f"{name_of(whole)} depends on it. Correct that record, or strike it out, first.", url_of(whole)
                    )


def links_to(model: type[Record]) -> list[tuple[type[Record], str]]:
    """Each field of the record that can point to this kind of record."""
    return [
        (dependant, link.name)
        for dependant in RULES
        for link in (*dependant._meta.fields, *dependant._meta.many_to_many)
        if link.related_model is model and not _has_own_model(link)
    ]


def _has_own_model(link: Any) -> bool:
    """A many-to-many field whose links are records in their own right, as a crossing's parties are."""
    return bool(link.many_to_many) and issubclass(link.remote_field.through, Record)


def _owner_field(links: Any) -> Any:
    return next(each for each in links._meta.fields if each.related_model is links._meta.auto_created)


def _note_links(touched: Touched, change: RowChange) -> None:
    links = rows.model_of(change.table_name)
    owner = _owner_field(links)
    owners = set(links._default_manager.filter(pk__in=change.row_ids).values_list(owner.attname, flat=True))
    if owner.column in change.before:
        owners.add(change.before[owner.column])
    touched.relinked.setdefault(owner.related_model, set()).update(owners)


def _overtaken_by(change: RowChange, columns: list[str]) -> Obstacle:
    later = RowChange.objects.filter(
        pk__gt=change.pk, table_name=change.table_name, row_ids=change.row_ids, after__has_any_keys=columns
    )
    entries = DocketEntry.objects.filter(change_set__in=later.values("change_set")).exclude(
        change_set=current_change_set()
    )
    for entry in docket.not_taken_back(entries.order_by("-pk")[:50]):
        return casework.entry_in_the_way(entry)
    return Obstacle("The record has been changed since, in a way that this would undo unseen. Correct it instead.")


def _conflicts(touched: Touched) -> Iterator[Obstacle]:
    checked: set[Record] = set()
    for model, ids in touched.standing.items():
        for record in model.objects.filter(pk__in=ids):
            yield from _struck_foundations(record)
            checked.add(record)
            checked.add(whole_of(record))
    for model, ids in touched.struck.items():  # What has lost a part, or a report.
        for link in filter(None, (RULES[model].part_of, *RULES[model].goes_with)):
            owner: Any = model._meta.get_field(link).related_model
            checked.update(owner.objects.filter(pk__in=model.with_struck.filter(pk__in=ids).values(link)))
    for record in checked:
        if record.struck_by_id is None:
            yield from rule_for(record).conflicts(record)
    yield from _doubled_orders(touched)


def _struck_foundations(record: Record) -> Iterator[Obstacle]:
    for link in (*record._meta.fields, *record._meta.many_to_many):
        target: Any = link.related_model
        if target not in RULES or _has_own_model(link):
            continue
        named = type(record).with_struck.filter(pk=record.pk).values(link.name)
        for struck in target.with_struck.filter(pk__in=named).exclude(struck_by=None):
            words = f"{name_of(whole_of(record))} rests on {name_of(struck)}, which is struck out. Restore that first."
            yield Obstacle(words, struck.struck_by.take_back_url)


def _doubled_orders(touched: Touched) -> Iterator[Obstacle]:
    lines = OrderLine.objects.filter(pk__in=touched.standing.get(OrderLine, ()))
    vacatings = Variation.with_struck.filter(pk__in=touched.struck.get(Variation, ()), effect=Variation.Effect.VACATE)
    ids = {*lines.values_list("crossing", flat=True), *vacatings.values_list("crossing", flat=True)}
    for crossing in Crossing.objects.filter(pk__in=ids):
        orders = registers.orders_on(crossing)
        if len(orders) > 1:
            words = f"{crossing} would be under both the {orders[0]} and the {orders[1]}. Vacate one there first."
            yield Obstacle(words, orders[1].get_absolute_url())


def _refuse(obstacles: Iterable[Obstacle]) -> None:
    found = list(obstacles)
    if found:
        raise InTheWay(*found)
