"""Striking out a record, taking back an act, and merging two entries. Each can itself be taken back.

Given the `facts` of a preview as `shown`, each refuses if it would now do anything else.
"""

import uuid
from collections.abc import Iterable

from django.urls import reverse

from crossings.models import Letter
from crossings.notices import withhold_void_letters, write_letters
from interlocking.wording import listed
from mistakes.calendar import acts_after
from mistakes.consequences import Work, carry_out, foresee
from mistakes.merging import Entry, merge
from mistakes.obstacles import InTheWay, Obstacle
from mistakes.rules import name_of, owners_of, url_of
from office import docket
from office.access import require
from office.calendar import today
from office.dates import long_date
from office.docket import Facts
from office.grouping import group_by
from office.journal import journaled
from office.locks import lock_register
from office.models import DocketEntry, Notice, Role, RowChange, User
from office.notices import notify
from office.records import Record
from office.refusals import Refusal, require_text

CHANGED_MEANWHILE = "The record changed after the preview. Read what would change now."


def striking(record: Record) -> Work:
    return lambda revision: revision.strike(record)


def taking_back(entry: DocketEntry) -> Work:
    change_set = entry.change_set
    if change_set is None or not RowChange.objects.filter(change_set=change_set).exists():
        raise InTheWay(Obstacle("This entry cannot be taken back from here. Correct or strike out the record itself."))
    if change_set in docket.void_change_sets([change_set]):
        undoing = DocketEntry.objects.filter(undoes=change_set).order_by("pk").last()
        advice = f" To restore it, take back entry {undoing.pk}." if undoing else ""
        raise InTheWay(Obstacle(f"This is already taken back.{advice}", undoing.take_back_url if undoing else ""))
    return lambda revision: revision.take_back(change_set)


def entry_that_names_the_act(chosen: DocketEntry) -> DocketEntry:
    """An import's own entry speaks for all its rows. Otherwise it is the one that the clerk chose."""
    of_an_import = DocketEntry.objects.filter(change_set=chosen.change_set, act="import_table")
    return (chosen.change_set and of_an_import.first()) or chosen


def merging(duplicate: Entry, survivor: Entry) -> Work:
    return lambda revision: merge(revision, duplicate, survivor)


@journaled
def strike_out(actor: User, record: Record, *, reason: str, shown: Facts | None = None) -> DocketEntry:
    """Every day then reads as if the record had never been entered."""
    _begin(actor, to="strike out a record")
    about = [record, *owners_of(record)]
    told = docket.entries_about(record) or docket.entries_about(*about[:2])
    summary = f"Struck out as entered in error: {name_of(record)}"
    return _revise("strike_out", actor, striking(record), summary, reason, shown, told=told, path=url_of(record))


@journaled
def take_back(actor: User, entry: DocketEntry, *, reason: str, shown: Facts | None = None) -> DocketEntry:
    """Undo the whole act that made a docket entry. If that act struck something out, it is restored."""
    _begin(actor, to="take back an entry")
    work = taking_back(entry)
    entries = DocketEntry.objects.filter(change_set=entry.change_set)
    named = entry_that_names_the_act(entry)
    summary = f"Entry {named.pk} taken back as made in error: “{named.summary}” no longer counts"
    return _revise(
        "take_back", actor, work, summary, reason, shown, told=entries, undoes=entry.change_set, subjects=named.subjects
    )


@journaled
def merge_entries(
    actor: User, duplicate: Entry, *, survivor: Entry, reason: str, shown: Facts | None = None
) -> DocketEntry:
    _begin(actor, to="merge two entries")
    if type(duplicate).objects.filter(pk__in=[duplicate.pk, survivor.pk]).count() < len({duplicate, survivor}):
        raise Refusal("One of the two has been struck out.")
    summary = f"{duplicate} was a second entry for {survivor}, and is merged into it"
    subjects = [docket.subject(survivor)]
    return _revise("merge_entries", actor, merging(duplicate, survivor), summary, reason, shown, subjects=subjects)


def _begin(actor: User, *, to: str) -> None:
    require(actor, Role.CLERK, to=to)
    lock_register()


def _revise(
    act: str,
    actor: User,
    work: Work,
    summary: str,
    reason: str,
    shown: Facts | None,
    *,
    told: Iterable[DocketEntry] = (),
    path: str = "",
    undoes: uuid.UUID | None = None,
    subjects: Iterable[str] = (),
) -> DocketEntry:
    """Whoever had news of the mistake has news of its undoing."""
    consequences = foresee(work)
    if consequences.is_empty:
        raise Refusal("That would change nothing: it is already struck out.")
    if shown is not None and shown != consequences.facts:
        raise Refusal(CHANGED_MEANWHILE)
    reason = require_text(reason, "Say what the mistake was.", field="reason")
    news = Notice.objects.filter(entry__in=told, inbox_only=False).still_theirs()
    recipients = list(User.objects.filter(notices__in=news).distinct())
    entry = docket.entry(
        act,
        actor,
        today(),
        summary,
        about=consequences.records,
        detail=reason,
        changes=consequences.public_changes or consequences.docket_changes,
        public=bool(consequences.public_changes),
    )
    entry.undoes = undoes
    entry.subjects = list(dict.fromkeys([*entry.subjects, *subjects]))
    ahead = set(acts_after(today()))
    entry.save()
    if carry_out(work, entry).digest != consequences.digest:  # A railroad files without the lock on the register.
        raise Refusal(CHANGED_MEANWHILE)
    for restored in set(acts_after(today())) - ahead:  # The calendar has been taken back since it was struck.
        raise Refusal(
            f"That would restore “{restored}”, of {long_date(restored.effective_on)}, which has not come yet."
        )
    body = "\n\n".join(filter(None, [f"Reason: {reason}", consequences.effects_in_words]))
    notify(entry, recipients, summary, body, path or reverse("desk"))
    posted = Letter.objects.filter(entry__in=told).exclude(posted_on=None).select_related("railroad").order_by("pk")
    for railroad, letters in group_by(posted, lambda letter: letter.railroad).items():
        earlier = listed(f"letter {letter.pk} of {long_date(letter.dated)}" for letter in letters)
        write_letters(entry, [railroad], summary, f"This bears on our {earlier}.\n\n{body}")
    withhold_void_letters()
    return entry
