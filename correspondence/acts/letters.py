"""Acts that record letters as posted or set aside. Either can be put back."""

from collections.abc import Sequence
from datetime import date

from django.db import transaction

from crossings.models import Letter
from crossings.notices import withhold_void_letters
from interlocking.wording import counted, listed
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, require_text


@transaction.atomic
def post_letters(actor: User, letters: Sequence[Letter], on: date) -> None:
    letters = _waiting(actor, letters)
    check_date(on, earliest=[Bound(letter.dated, f"letter {letter.pk} was written") for letter in letters])
    Letter.objects.filter(pk__in=[letter.pk for letter in letters]).update(posted_on=on, posted_by=actor)
    _enter("post_letters", actor, on, letters, "posted")


@transaction.atomic
def set_letters_aside(actor: User, letters: Sequence[Letter], *, reason: str) -> None:
    letters = _waiting(actor, letters)
    reason = require_text(reason, "Say why it need not be posted.", field="reason")
    Letter.objects.filter(pk__in=[letter.pk for letter in letters]).update(set_aside_because=reason)
    _enter("set_letters_aside", actor, today(), letters, "set aside", reason)


@transaction.atomic
def put_letters_back(actor: User, letters: Sequence[Letter], *, reason: str) -> None:
    """They wait to be posted again: they were marked in error, or came back undelivered."""
    letters = _locked(actor, letters)
    if any(letter.is_waiting or letter.is_void for letter in letters):
        raise Refusal("Only a letter that was posted or set aside can be put back.")
    reason = require_text(reason, "Say why it goes back among the letters to post.", field="reason")
    chosen = Letter.objects.filter(pk__in=[letter.pk for letter in letters])
    chosen.update(posted_on=None, posted_by=None, set_aside_because="")
    withhold_void_letters()
    _enter("put_letters_back", actor, today(), letters, "put back to be posted", reason)


def _locked(clerk: User, letters: Sequence[Letter]) -> list[Letter]:
    require(clerk, Role.CLERK, to="deal with letters")
    lock_register()
    found = list(Letter.objects.filter(pk__in=[letter.pk for letter in letters]).select_related("railroad"))
    if not found:
        raise Refusal("Tick at least one letter.", field="letters")
    return found


def _waiting(clerk: User, letters: Sequence[Letter]) -> list[Letter]:
    found = _locked(clerk, letters)
    if done := [f"{letter} stands at “{letter.outcome[0]}”." for letter in found if not letter.is_waiting]:
        raise Refusal(*done)
    return found


def _enter(act: str, clerk: User, on: date, letters: list[Letter], outcome: str, reason: str = "") -> None:
    which = f"{counted(len(letters), 'letter')}" if letters[1:] else str(letters[0])
    numbers = f"Numbers {listed(str(letter.pk) for letter in letters)}." if letters[1:] else ""
    docket.enter(act, clerk, on, f"{which} {outcome}", about=letters, detail=f"{numbers} {reason}".strip())
