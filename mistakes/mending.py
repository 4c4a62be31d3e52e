"""Mends records that stand on a struck one, which a race in releases before 0.3.0 could leave."""

import logging

from django.urls import reverse

from interlocking.wording import without_doubled_stops
from mistakes import rows
from mistakes.merging import move_links
from mistakes.obstacles import InTheWay
from mistakes.rules import RULES, name_of, whole_of
from mistakes.struck_links import Link, all_links, note_that_this_act_revises, survivor_of
from office import docket
from office.calendar import today
from office.journal import change_set
from office.locks import lock_register
from office.models import DocketEntry
from office.notices import clerks, notify
from office.records import Record
from office.triggers import guards_lifted

logger = logging.getLogger(__name__)

MOVED = "It was filed while {named} was being merged, and now names {survivor}."
LET_GO = "It named {named}, which was being struck out at that moment. It no longer does."
STRUCK = (
    "It was filed while {named} was being struck out, and so is struck out too. If it is true, enter it again in its "
    "right place. Or restore the other record, and then take this entry back."
)


def mend_struck_links() -> int:
    """Each is mended by an act of its own, of which the clerks are told. Gives how many there were."""
    count = 0
    for link in all_links():
        for record, named in link.struck_pairs():
            if type(record).objects.filter(pk=record.pk).exists():  # It may have gone with an earlier one.
                _mend(link, record, named)
                count += 1
    return count


def _mend(link: Link, record: Record, named: Record) -> None:
    with change_set(), guards_lifted():
        lock_register()
        note_that_this_act_revises()
        whole = whole_of(record)
        survivor = survivor_of(named)
        if survivor and _move(link, record, named, survivor):
            words = MOVED
        elif link.field.name in RULES[link.model].lets_go_of:
            link.model.objects.filter(pk=record.pk).update(**{link.field.name: None})
            words = LET_GO
        else:
            words = STRUCK
        summary = f"Mended: {name_of(whole)}"
        detail = without_doubled_stops(words.format(named=name_of(named), survivor=survivor))
        entry = docket.enter("mend_struck_link", None, today(), summary, about=[whole], detail=detail)
        if words == STRUCK:
            _strike_with_all_that_rests_on_it(whole, entry)
        notify(entry, clerks(), entry.summary, detail, reverse("docket"))


def _move(link: Link, record: Record, named: Record, survivor: Record) -> bool:
    try:
        move_links(link.model.objects.filter(pk=record.pk), link.field, named, survivor)
    except InTheWay as refusal:
        logger.warning("%s cannot name %s: %s", name_of(record), survivor, refusal)
        return False
    return True


def _strike_with_all_that_rests_on_it(record: Record, mark: DocketEntry) -> None:
    rows.mark_as_struck(type(record), "id", [record.pk], mark)
    for link in all_links():
        if link.field.related_model is type(record):
            resting = link.model.objects.filter(**{link.field.name: record.pk})
            if link.field.name in RULES[link.model].lets_go_of:
                resting.update(**{link.field.name: None})
            else:
                for other in resting:
                    _strike_with_all_that_rests_on_it(whole_of(other), mark)
