"""The one mechanism behind striking out, taking back and merging.

A revision marks rows as struck and puts columns back. `finish` then follows whatever rested on the struck rows, and
checks every row that was touched against the rest of the record. It learns what was touched from its own journal.
"""

import uuid
from collections.abc import Collection, Iterable, Iterator
from functools import partial

from django.db.models import QuerySet

from mistakes import casework, rows
from mistakes.apparatus import keep_due_dates_right
from mistakes.budget import ONE_BY_ITSELF, Budget
from mistakes.conflicts import conflicts
from mistakes.links import keys_of, links_in_use, read_what_they_name
from mistakes.obstacles import MOST_NAMED, InTheWay, Obstacle
from mistakes.retracing import Retracing, count_rows
from mistakes.rules import RULES, name_of, rule_for, url_of, whole_of
from mistakes.touched import Ids, OwnJournal, Touched
from office.models import DocketEntry
from office.prepared import prepared
from office.records import Record
from office.related import by_id
from office.sql import any_of
from oversight.models import MonthlyReport
from oversight.reported_months import index_reports_again

BESIDE_THE_STEPS = ("correspondence_", "upkeep_")  # Tables on which no step of a case rests.


class Revision:
    def __init__(self, mark: DocketEntry, budget: Budget) -> None:
        """`mark` is the entry that struck rows will point to. Use it inside a change set, with the guards lifted."""
        self.mark = mark
        self.budget = budget
        self.journal = OwnJournal()
        self.followed: Ids = {}
        self.remarks: list[str] = []  # What the clerk should know, and no changed row shows.

    def strike(self, record: Record) -> None:
        """With whatever entering it did to other records."""
        model = type(record)
        rule = rule_for(record)
        standing = by_id(model, [record.pk]).get(record.pk)
        if standing is None:
            return
        self.budget.spend(ONE_BY_ITSELF)
        _refuse(rule.obstacles(standing))
        rows.mark_as_struck(model, "id", [record.pk], self.mark)
        for other in rule.unwind(standing):
            self.strike(other)

    def take_back(self, change_set: uuid.UUID) -> None:
        self.budget.spend_counted(partial(count_rows, change_set))
        retracing = Retracing(change_set, self.mark)
        if not all(table.startswith(BESIDE_THE_STEPS) for table in retracing.tables):
            _refuse(casework.later_steps(list(DocketEntry.objects.filter(change_set=change_set).order_by("pk"))))
        retracing.undo()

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
        touched.remarks = self.remarks
        return touched

    def _follow(self, struck: Ids) -> bool:
        """Strike what goes with the newly struck rows, and clear the links that let go. True if any were new."""
        new = {model: ids - self.followed.get(model, set()) for model, ids in struck.items()}
        for model, ids in new.items():
            self.followed.setdefault(model, set()).update(ids)
            rows.lock_against_new_links(model, ids)
            for dependant, link in links_in_use(model, ids):
                rule = RULES[dependant]
                if link == rule.part_of or (link in rule.goes_with and rule.goes_all_at_once):
                    self.budget.spend_counted(partial(rows.count_standing, dependant, link, ids))
                    rows.mark_as_struck(dependant, link, ids, self.mark)
                elif link in rule.lets_go_of:
                    self.budget.spend(dependant.objects.filter(**{f"{link}__in": any_of(ids)}).update(**{link: None}))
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


def _refuse(obstacles: Iterable[Obstacle]) -> None:
    """It looks no further than it can name."""
    found: dict[Obstacle, None] = {}
    for obstacle in obstacles:
        found[obstacle] = None
        if len(found) > MOST_NAMED:
            break
    if found:
        raise InTheWay(*found)
