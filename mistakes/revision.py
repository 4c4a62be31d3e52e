"""The one mechanism behind striking out, taking back and merging.

A revision marks rows as struck and puts columns back. `finish` then follows whatever rested on the struck rows, and
checks every row that was touched against the rest of the record. It learns what was touched from its own journal.
"""

import uuid
from collections.abc import Collection, Iterable, Iterator

from django.db.models import QuerySet

from mistakes import casework, rows
from mistakes.apparatus import keep_due_dates_right
from mistakes.conflicts import conflicts
from mistakes.links import keys_of, links_in_use, owner_field, read_what_they_name
from mistakes.obstacles import MOST_NAMED, InTheWay, Obstacle
from mistakes.rules import RULES, name_of, rule_for, url_of, whole_of
from mistakes.touched import Ids, OwnJournal, Touched
from office import docket
from office.journal import current_change_set
from office.models import DocketEntry, RowChange
from office.prepared import prepared
from office.records import Record, record_models
from office.related import by_id
from office.sql import any_of
from oversight.models import MonthlyReport
from oversight.reported_months import index_reports_again

BESIDE_THE_STEPS = ("correspondence_", "upkeep_")  # Tables on which no step of a case rests.
Operation = RowChange.Operation


class Revision:
    def __init__(self, mark: DocketEntry) -> None:
        """`mark` is the entry that struck rows will point to. Use it inside a change set, with the guards lifted."""
        self.mark = mark
        self.journal = OwnJournal()
        self.followed: Ids = {}

    def strike(self, record: Record) -> None:
        """With whatever entering it did to other records."""
        model = type(record)
        rule = rule_for(record)
        standing = by_id(model, [record.pk]).get(record.pk)
        if standing is None:
            return
        _refuse(rule.obstacles(standing))
        rows.mark_as_struck(model, "id", [record.pk], self.mark)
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
            rows.mark_as_struck(model, "id", change.row_ids, self.mark)
            return
        # The links of a record that is struck stay with it, so that it can still be read.
        links = rows.model_of(change.table_name)
        owner = owner_field(links)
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
        touched = self.journal.touched()
        while self._follow(touched.struck):
            touched = self.journal.touched()
        _refuse(self._what_still_rests_on(touched.struck))
        _refuse(conflicts(touched))
        reports = {*touched.struck.get(MonthlyReport, ()), *touched.standing.get(MonthlyReport, ())}
        if reports:
            index_reports_again(plant for (plant,) in keys_of(reports, model=MonthlyReport, links=("plant",)))
        keep_due_dates_right(touched.struck, touched.standing)
        return touched

    def _follow(self, struck: Ids) -> bool:
        """Strike what goes with the newly struck rows, and clear the links that let go. True if any were new."""
        new = {model: ids - self.followed.get(model, set()) for model, ids in struck.items()}
        for model, ids in new.items():
            self.followed.setdefault(model, set()).update(ids)
            for dependant, link in links_in_use(model, ids):
                rule = RULES[dependant]
                if link == rule.part_of or (link in rule.goes_with and rule.goes_all_at_once):
                    rows.mark_as_struck(dependant, link, ids, self.mark)
                elif link in rule.lets_go_of:
                    dependant.objects.filter(**{f"{link}__in": ids}).update(**{link: None})
                elif link in rule.goes_with:
                    for record in _latest_first(ids, model=dependant, link=link):
                        self.strike(record)
        return any(new.values())

    def _what_still_rests_on(self, struck: Ids) -> Iterator[Obstacle]:
        for model, ids in struck.items():
            for dependant, link in links_in_use(model, ids):
                resting = list(dependant.objects.filter(**{f"{link}__in": any_of(ids)}).distinct()[: MOST_NAMED + 1])
                read_what_they_name(resting)
                for record in resting:
                    whole = whole_of(record)
                    yield Obstacle(
                        f"{name_of(whole)} depends on it. Correct that record, or strike it out, first.", url_of(whole)
                    )


@prepared
def _latest_first(ids: Collection[int], *, model: type[Record], link: str) -> QuerySet[Record]:
    return model.objects.filter(**{f"{link}__in": ids}).order_by("-pk")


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


def _refuse(obstacles: Iterable[Obstacle]) -> None:
    """It looks no further than it can name."""
    found: dict[Obstacle, None] = {}
    for obstacle in obstacles:
        found[obstacle] = None
        if len(found) > MOST_NAMED:
            break
    if found:
        raise InTheWay(*found)
