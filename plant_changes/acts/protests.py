"""Protests: filed by anyone, held for a clerk, and then shown or set aside."""

from datetime import date, timedelta
from typing import TypedDict, Unpack

from django.utils import timezone
from django.utils.crypto import salted_hmac

from correspondence.subjects import parties_to
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import Bound, check_date, today
from office.journal import journaled
from office.locks import lock
from office.models import Role, User
from office.notices import clerks, notify
from office.refusals import Refusal, check_fields, require_text
from plant_changes.acts.steps import locked_at, stage_obstacles
from plant_changes.models import ChangeApplication, Protest, Stage

State = Protest.State
MOST_FROM_ONE_SENDER = 3
MOST_FROM_ALL = 100
PERIOD = timedelta(hours=1)


class ProtestFacts(TypedDict, total=False):
    name: str
    contact: str
    interest: str
    grounds: str
    hearing_request: str


class TooManyProtests(Exception):
    pass


@journaled
def file_protest(application: ChangeApplication, *, sender: str, **said: Unpack[ProtestFacts]) -> Protest:
    """From a stranger, so it is limited in rate. `sender` is their network address. Sent twice, it is filed once."""
    lock("protests")
    application = ChangeApplication.objects.select_for_update(no_key=True).get(pk=application.pk)
    if earlier := application.protests.filter(**said).first():
        return earlier
    if obstacles := stage_obstacles(application, Stage.OPEN):
        raise Refusal(*obstacles)
    digest = salted_hmac("protest", sender, algorithm="sha256").hexdigest()
    recent = Protest.with_struck.filter(on_paper=False, recorded_at__gte=timezone.now() - PERIOD)
    if recent.filter(sender=digest).count() >= MOST_FROM_ONE_SENDER or recent.count() >= MOST_FROM_ALL:
        raise TooManyProtests
    others_wait = application.protests.filter(state=State.HELD).exists()
    protest = Protest(application=application, filed_on=today(), sender=digest, **said)
    check_fields(protest)
    protest.save()
    entry = docket.enter("file_protest", None, protest.filed_on, f"{protest} received, and held", about=[protest])
    if not others_wait:  # A flood of protests must not become a flood of mail.
        notify(entry, clerks(), f"{application}: a protest waits to be read", "", application.get_absolute_url())
    return protest


@journaled
def enter_paper_protest(actor: User, application: ChangeApplication, on: date, **said: Unpack[ProtestFacts]) -> Protest:
    """The clerk has read it, so it is shown at once. One that came after the closing date is marked as late."""
    require(actor, Role.CLERK, to="enter a protest")
    application = locked_at(application, Stage.OPEN, Stage.CLOSED)
    assert application.noticed_on is not None
    check_date(on, earliest=[Bound(application.noticed_on, "notice was given")])
    protest = Protest(application=application, filed_on=on, on_paper=True, state=State.SHOWN, **said)
    check_fields(protest)
    protest.save()
    _tell_it_is_shown(actor, protest)
    return protest


@journaled
def review_protest(actor: User, protest: Protest, *, show: bool, reason: str = "") -> None:
    """One that is set aside stays in the record, for the Commission alone. Either choice can be changed."""
    require(actor, Role.CLERK, to="show a protest, or set it aside")
    protest = Protest.objects.select_for_update(no_key=True).get(pk=protest.pk)
    state = State.SHOWN if show else State.SET_ASIDE
    if protest.state == state:
        raise Refusal(f"It is already {state.label.lower()}.")
    protest.state = state
    protest.set_aside_because = "" if show else require_text(reason, "Say why it is set aside.", field="reason")
    protest.save(update_fields=["state", "set_aside_because"])
    if show:
        _tell_it_is_shown(actor, protest)
    else:
        docket.enter("review_protest", actor, today(), f"{protest} set aside", about=[protest], detail=reason.strip())


def _tell_it_is_shown(clerk: User, protest: Protest) -> None:
    application = protest.application
    summary = f"{application}: protest {protest.pk} is on the record"
    entry = docket.enter("review_protest", clerk, today(), summary, about=[application])
    tell_railroads(entry, parties_to(application.plant, Roster(today())), protest.get_absolute_url())
