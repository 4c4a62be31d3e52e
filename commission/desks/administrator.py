"""The trays on an administrator's desk."""

from datetime import timedelta

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.urls import reverse
from django.utils import timezone

from commission.desks.machine import machine_trays
from commission.desks.trays import Item, Tray
from crossings.models import OfficerRequest
from crossings.roster import Roster
from interlocking.wording import counted
from office.current import the_office, worded
from office.dates import long_date
from office.mail import has_mail_server
from office.models import Notice, Role, User

PATIENCE = timedelta(minutes=5)
NEEDED = {
    Role.CLERK: "A clerk keeps the register and records the Commission’s decisions.",
    Role.INSPECTOR: "No permit can issue without an inspector’s findings.",
    Role.OFFICER: "An officer signs a railroad’s filings, and gets its notices.",
}


def administrator_trays(user: User, roster: Roster) -> list[Tray]:
    active = User.objects.filter(is_active=True)
    filled = set(active.values_list("role", flat=True))
    invite = {role: f"{reverse('invite')}?role={role}" for role in NEEDED if role not in filled}
    vacancies = [
        Item(worded(f"No {role.label.lower()} yet"), url, worded(NEEDED[role]), "Invite one", url)
        for role, url in invite.items()
    ]
    if len(the_office().commissioners) < the_office().policies.approvers:
        settings = reverse("settings")
        vacancies.append(
            Item(
                "The commissioners are not named",
                settings,
                "They approve each plan and permit by name.",
                "Name them",
                settings,
            )
        )
    invited = active.filter(password__startswith=UNUSABLE_PASSWORD_PREFIX)
    waiting = [
        Item(person.name, reverse("person", args=[person.pk]), f"{worded(person.get_role_display())} · {person.email}")
        for person in ([] if the_office().is_demo else invited)
    ]
    return [
        Tray("Mail is not going out", _failing_mail(), is_grave=True),
        *machine_trays(),
        Tray("Requests for a new officer", _officers_asked_for()),
        Tray("Settings to complete", _unset_contact()),
        Tray("People to invite", vacancies),
        Tray("Invitations not yet accepted", waiting, needs_me=False),
    ]


def _officers_asked_for() -> list[Item]:
    items = []
    waiting = OfficerRequest.objects.filter(state=OfficerRequest.State.WAITING).select_related("railroad", "asked_by")
    for request in waiting:
        url = reverse("decide-officer-request", args=[request.pk])
        items.append(Item(str(request), url, f"{request.asked_by}, {long_date(request.asked_on)}", "Decide", url))
    return items


def _unset_contact() -> list[Item]:
    if the_office().postal_address:
        return []
    url = reverse("settings")
    return [Item("The office has no postal address", url, "It stands on every page and letter.", "Give it", url)]


def _failing_mail() -> list[Item]:
    unsent = Notice.objects.unsent()
    outbox = reverse("outbox")
    failing = unsent.filter(attempts__gt=0, refused_at=None)
    untried = unsent.filter(attempts=0, next_attempt_at__lt=timezone.now() - PATIENCE).count()
    items = []
    if not has_mail_server() and not the_office().is_demo:
        advice = "Mail is only written to the data folder. Set EMAIL_URL, or pass on each sign-in link yourself."
        items.append(Item("No mail server is set", outbox, advice))
    of_the_server = failing.filter(is_error_particular=False)
    if last := of_the_server.order_by("next_attempt_at").last():
        advice = f"{last.last_error} The server is the one in EMAIL_URL."
        items.append(Item(f"{counted(of_the_server.count(), 'message')} refused", outbox, advice))
    of_a_mailbox = failing.filter(is_error_particular=True)
    if last := of_a_mailbox.order_by("next_attempt_at").last():
        advice = f"To {last.recipient.email}. {last.last_error} Other mail is not held up by it."
        items.append(Item(f"{counted(of_a_mailbox.count(), 'message')} waiting for a mailbox", outbox, advice))
    if refused := unsent.exclude(refused_at=None).count():
        items.append(
            Item(f"{counted(refused, 'message')} refused for good", outbox, "Correct the address, or discard.")
        )
    if untried:
        items.append(
            Item(
                f"{counted(untried, 'message')} never tried",
                outbox,
                "The worker, its broker or the mail server may be down.",
            )
        )
    return items
