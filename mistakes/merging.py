"""Two entries for one crossing, or one railroad, become one. The duplicate is struck, and points to the other."""

from collections.abc import Iterable
from datetime import date
from typing import Any, TypeVar

from django.db.models import Model, QuerySet

from crossings.models import Crossing, Party, Railroad
from crossings.models.terms import Term
from crossings.roster import spelling_key
from mistakes import rows
from mistakes.links import links_in_use
from mistakes.obstacles import InTheWay, Obstacle
from mistakes.revision import Revision
from office.dates import long_date
from office.grouping import batches
from office.records import Record
from office.sql import ids_of
from oversight.accident_matching import SAME_ACCIDENT, join_accidents, nearest_in_time
from oversight.models import Accident, AccidentReport
from permits.models import Holder

Entry = TypeVar("Entry", Crossing, Railroad)

FILLED_FROM_THE_DUPLICATE = ("list_number", "printed_location", "printed_railroads", "postal_address", "source")
LEFT_BEHIND = "The entry that stays keeps its own {what}. The other’s, “{value}”, is not carried over."


def merge(revision: Revision, duplicate: Entry, survivor: Entry) -> None:
    model = type(duplicate)
    duplicate = model.objects.get(pk=duplicate.pk)
    survivor = model.objects.get(pk=survivor.pk)
    if duplicate == survivor:
        raise InTheWay(Obstacle("Choose another entry: nothing can be merged into itself."))
    rows.lock_against_new_links(model, [duplicate.pk])
    links = links_in_use(model, [duplicate.pk])
    naming = [dependant.objects.filter(**{link: duplicate}).order_by() for dependant, link in links]
    revision.budget.spend_counted(lambda most: sum(rows[:most].count() for rows in naming))
    model.objects.filter(pk=duplicate.pk).update(struck_by=revision.mark, merged_into=survivor)
    if isinstance(duplicate, Crossing):
        _join_crossings(revision, duplicate, survivor)
    else:
        _join_railroads(revision, duplicate, survivor)
    for dependant, link in links:
        move_links(dependant.objects.all(), dependant._meta.get_field(link), duplicate, survivor)


def move_links(records: QuerySet, field: Any, duplicate: Record, survivor: Record) -> None:
    """Those of the records that name the duplicate come to name the survivor. A many-to-many field moves whole."""
    if field.many_to_many:
        _move_links(field.remote_field.through, field.m2m_reverse_field_name(), duplicate, survivor)
        return
    for ids in batches(ids_of(records.filter(**{field.name: duplicate})), rows.AT_A_TIME):
        rows.write_rows(records.model._meta.db_table, {pk: {field.column: survivor.pk} for pk in ids})


def _join_crossings(revision: Revision, duplicate: Crossing, survivor: Crossing) -> None:
    if duplicate.kind != survivor.kind:
        raise InTheWay(
            Obstacle(f"One is a {duplicate.kind} and the other a {survivor.kind}. Correct one of them first.")
        )
    for party in Party.objects.filter(crossing=duplicate):
        _join_terms(revision, party, survivor.parties.filter(railroad=party.railroad_id))
    _fill_blanks(revision, duplicate, survivor)
    approvals = filter(None, (survivor.plan_approved_by, duplicate.plan_approved_by))
    survivor.plan_approved_by = min(approvals, default=None)
    if survivor.known_from:
        survivor.known_from = duplicate.known_from and min(survivor.known_from, duplicate.known_from)
    if survivor.latitude is None:
        survivor.latitude = duplicate.latitude
        survivor.longitude = duplicate.longitude
    elif duplicate.facts()["Position"] not in ("", survivor.facts()["Position"]):
        revision.remarks.append(LEFT_BEHIND.format(what="position", value=duplicate.facts()["Position"]))
    survivor.is_doubtful = False
    survivor.save()
    _join_accidents(revision, duplicate, survivor)


def _fill_blanks(revision: Revision, duplicate: Entry, survivor: Entry) -> None:
    """The survivor gains what only the duplicate had, and both notes. The preview names what it does not gain."""
    for field in survivor._meta.fields:
        if field.name not in FILLED_FROM_THE_DUPLICATE:
            continue
        kept = getattr(survivor, field.name)
        other = getattr(duplicate, field.name)
        if not kept:
            setattr(survivor, field.name, other)
        elif other and other != kept:
            value = ", ".join(str(other).splitlines())
            revision.remarks.append(LEFT_BEHIND.format(what=field.verbose_name, value=value))
    if duplicate.note not in survivor.note:
        name = duplicate.location if isinstance(duplicate, Crossing) else duplicate.name
        carried = f"Noted of the entry for {name}, before it was merged into this one: {duplicate.note}"
        survivor.note = f"{survivor.note}\n\n{carried}".strip()


def _join_accidents(revision: Revision, duplicate: Crossing, survivor: Crossing) -> None:
    """Reports that would have been taken for one accident, had they been made at one entry, are taken for one now."""
    theirs = AccidentReport.objects.filter(accident__crossing=survivor)
    for accident in Accident.objects.filter(crossing=duplicate, same_as=None):
        report = accident.reports.earliest("pk")
        day = report.occurred_on
        nearest = nearest_in_time(report, theirs)
        if nearest is None:
            continue
        pair = f"Accidents {nearest.accident_id} and {accident.pk}, of {long_date(day)},"
        if abs(nearest.occurred - report.occurred) <= SAME_ACCIDENT:
            join_accidents(accident, nearest.accident)
            revision.remarks.append(f"{pair} are taken for one. If they were two, part their reports afterwards.")
        elif nearest.occurred_on == day:
            revision.remarks.append(f"{pair} stay two, as their times differ. If they were one, link them afterwards.")


def _join_railroads(revision: Revision, duplicate: Railroad, survivor: Railroad) -> None:
    """The duplicate's spellings become aliases, so that its address and its name in files lead to the survivor."""
    if duplicate.successor_id not in (None, survivor.successor_id) or survivor.successor_id == duplicate.pk:
        words = "A takeover on record sets these two apart. If it was entered in error, take it back first."
        raise InTheWay(Obstacle(words, duplicate.get_absolute_url()))
    for model, owner in ((Party, "crossing"), (Holder, "permit")):
        for term in model.objects.filter(railroad=duplicate):
            _join_terms(revision, term, model.objects.filter(railroad=survivor, **{owner: getattr(term, owner)}))
    known = set(map(spelling_key, survivor.spellings))
    added = {spelling_key(each): each for each in reversed(duplicate.spellings) if spelling_key(each) not in known}
    survivor.aliases = [*survivor.aliases, *reversed(added.values())]
    _fill_blanks(revision, duplicate, survivor)
    survivor.save()
    _move_links(Railroad.officials.through, "railroad", duplicate, survivor)


def _join_terms(revision: Revision, term: Term, survivors: Iterable[Term]) -> None:
    """Where its days touch the survivor's own, they become one term that covers them all."""
    first = term.joined_on or date.min
    left = term.left_on or date.max
    touching = [
        each for each in survivors if (each.joined_on or date.min) <= left and first <= (each.left_on or date.max)
    ]
    if not touching:
        return
    first = min(first, *(each.joined_on or date.min for each in touching))
    left = max(left, *(each.left_on or date.max for each in touching))
    kept, *spare = touching
    for each in (term, *spare):
        revision.strike(each)
    kept.joined_on = None if first == date.min else first
    kept.left_on = None if left == date.max else left
    kept.save()


def _move_links(links: type[Model], side: str, duplicate: Record, survivor: Record) -> None:
    (other,) = [each.attname for each in links._meta.fields if each.is_relation and each.name != side]
    moving = links._default_manager.filter(**{side: duplicate})
    already = links._default_manager.filter(**{side: survivor}).values(other)
    moving.filter(**{f"{other}__in": already}).delete()
    moving.update(**{side: survivor})
