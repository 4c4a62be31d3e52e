"""Taking back a move of the office calendar."""

from collections.abc import Iterator
from datetime import date

from django.db import transaction
from django.utils import timezone

from office import docket
from office.access import require
from office.calendar import Bound, check_not_before
from office.current import clear_office_cache, the_office
from office.dates import long_date, span_in_words
from office.grouping import batches
from office.locks import lock_register
from office.models import DocketEntry, Office, Role, User
from office.records import record_models
from office.refusals import Refusal, require_text
from oversight.reminders import forget_reminders_after

ENTRIES_AT_A_TIME = 50


def calendar_obstacles() -> list[str]:
    has_moved = DocketEntry.objects.filter(act="move_calendar").exists()
    return [] if has_moved else ["The calendar has never been moved, so there is nothing to take back."]


def acts_after(day: date) -> Iterator[DocketEntry]:
    """Those on the record that still stand, latest first. Accounts and settings are not of the record."""
    kinds = {model._meta.model_name for model in record_models().values()}
    entries = DocketEntry.objects.filter(effective_on__gt=day).exclude(act__in=docket.UNDOING_ACTS)
    latest_first = entries.order_by("-effective_on", "-pk").iterator(ENTRIES_AT_A_TIME)
    for some in batches(latest_first, ENTRIES_AT_A_TIME):
        for entry in docket.not_taken_back(some):
            if entry.change_set or any(subject.partition(":")[0] in kinds for subject in entry.subjects):
                yield entry


def earliest_day() -> Bound:
    office = the_office()
    if entry := next(acts_after(office.books_opened_on), None):
        return Bound(min(entry.effective_on, office.today), f"the docket has entry {entry.pk}, “{entry}”")
    return Bound(office.books_opened_on, "the books opened")


@transaction.atomic
def take_calendar_back(actor: User, to: date, *, reason: str) -> None:
    require(actor, Role.ADMINISTRATOR, to="take the office calendar back")
    lock_register()
    office = Office.objects.select_for_update().get()
    was = office.today
    if obstacles := calendar_obstacles():
        raise Refusal(*obstacles)
    if to >= was:
        raise Refusal(f"Give a day before today, {long_date(was)}. A clerk moves the calendar forward.", field="to")
    check_not_before(to, [earliest_day()], field="to")
    reason = require_text(reason, "Say why it is taken back.", field="reason")
    office.days_behind = (timezone.localdate() - to).days
    office.save(update_fields=["days_behind"])
    clear_office_cache()
    forget_reminders_after(to)
    summary = f"Calendar taken back {span_in_words(to, was)}, from {long_date(was)}"
    docket.enter("take_calendar_back", actor, to, summary, about=[office], detail=reason)
