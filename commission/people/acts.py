"""Acts on accounts: inviting, changing and deactivating people, and their passwords."""

from collections.abc import Sequence
from datetime import timedelta
from typing import TypedDict, Unpack

from axes.utils import reset
from django.contrib.auth.tokens import default_token_generator
from django.db import transaction
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from crossings.models import Railroad
from office import docket
from office.access import RAILROAD, require
from office.calendar import today
from office.current import cite, the_office, worded
from office.locks import lock
from office.models import DocketEntry, Notice, Role, User
from office.notices import notify
from office.outbox import retry_mail
from office.refusals import Refusal, assign, save_valid
from office.tokens import revoke_tokens

BETWEEN_LINKS = timedelta(minutes=10)


class PersonFacts(TypedDict, total=False):
    name: str
    email: str
    role: str
    title: str
    also_administrator: bool
    is_active: bool


def person_facts(person: User) -> dict[str, str]:
    return {
        "Name": person.name,
        "Email address": person.email,
        "Role": worded(person.get_role_display()),
        "Title": person.get_title_display(),
        "Railroads": "; ".join(railroad.name for railroad in person.railroads.all()),
        "Also an administrator": "Yes" if person.also_administrator else "",
        "Active": "Yes" if person.is_active else "No",
    }


def invitation_path(person: User) -> str:
    """Works until a password is set with it, or a new one is sent, or a week has passed."""
    return reverse("accept-invitation", args=[person.pk, default_token_generator.make_token(person)])


@transaction.atomic
def invite(actor: User, *, railroads: Sequence[Railroad] = (), **facts: Unpack[PersonFacts]) -> User:
    _begin(actor, to="invite people")
    person = User(**facts)
    person.set_unusable_password()
    save_person(person, railroads)
    summary = f"{person} invited as {worded(person.get_role_display()).lower()}"
    detail = "; ".join(railroad.name for railroad in railroads)
    send_link(docket.enter("invite", actor, today(), summary, about=[person], detail=detail), person)
    return person


@transaction.atomic
def change_person(
    actor: User, person: User, *, railroads: Sequence[Railroad] | None = None, **facts: Unpack[PersonFacts]
) -> None:
    """Change a person's details or role, or with `is_active` deactivate them. What they signed stands."""
    _begin(actor, to="change an account")
    person = User.objects.get(pk=person.pk)
    before = person_facts(person)
    old_address = person.email
    assign(person, facts)
    save_person(person, list(person.railroads.all()) if railroads is None else railroads)
    if not any(each.is_administrator for each in User.objects.exclude(role__in=RAILROAD)):
        raise Refusal("The office would have no administrator. Make someone else one first.")
    if not person.is_active:
        shut_out(actor, person)
    if changes := docket.differences(before, person_facts(person)):
        docket.enter("change_person", actor, today(), f"Account of {person} changed", about=[person], changes=changes)
    if person.email != old_address:
        _follow_to_the_new_address(actor, person)


def shut_out(actor: User, person: User) -> None:
    """End a deactivated person's sign-ins and API tokens for good."""
    User.objects.filter(pk=person.pk).update(times_shut_out=F("times_shut_out") + 1)
    revoke_tokens(actor, person.tokens.all())


def _follow_to_the_new_address(actor: User, person: User) -> None:
    """A link is made for one address, and stops working with it. Other mail that waits is tried at the new one."""
    _discard_unsent_links(person)
    retry_mail(actor, Notice.objects.unsent().filter(recipient=person))
    if person.is_active and not person.has_usable_password():
        summary = f"Invitation sent to the corrected address of {person}"
        send_link(docket.enter("invite_again", actor, today(), summary, about=[person]), person)


def _discard_unsent_links(person: User) -> None:
    person.notices.filter(by_mail_only=True, mailed_at=None, discarded_at=None).update(discarded_at=timezone.now())


@transaction.atomic
def invite_again(actor: User, person: User) -> None:
    """For a lost link, password or authenticator."""
    _begin(actor, to="send a new link")
    person = User.objects.get(pk=person.pk)
    if person == actor or not person.is_active:
        raise Refusal("A new link can go only to someone else, whose account is active.")
    reset_sign_in(actor, person)


@transaction.atomic
def reset_sign_in(actor: User | None, person: User) -> None:
    """The password, authenticator, links, sign-ins and tokens all stop working. No `actor` is the command line."""
    person.set_unusable_password()
    person.save(update_fields=["password"])
    TOTPDevice.objects.filter(user=person).delete()
    _discard_unsent_links(person)
    revoke_tokens(actor or person, person.tokens.all())
    send_link(
        docket.enter("invite_again", actor, today(), f"New sign-in link sent to {person}", about=[person]), person
    )


@transaction.atomic
def ask_for_password_link(email: str) -> None:
    """Anyone may ask, so it changes nothing, tells nothing, and mails one address at most once in a while."""
    lock("people")
    person = User.objects.filter(email__iexact=email, is_active=True).first()
    recent = Q(mailed_at=None, refused_at=None, discarded_at=None) | Q(mailed_at__gt=timezone.now() - BETWEEN_LINKS)
    if person and not person.notices.filter(recent, by_mail_only=True, entry=None).exists():
        body = (
            "Someone asked for this link to choose a new password. It works once, within a week. If it was not "
            "you, do nothing."
        )
        notify(
            None, [person], f"A new password for the {the_office()}", body, invitation_path(person), by_mail_only=True
        )


@transaction.atomic
def choose_password(person: User, password: str) -> None:
    """By a link. An authenticator stays, so that a stolen mailbox is not enough."""
    if person.has_usable_password():
        docket.enter("choose_password", person, today(), f"{person} reset a forgotten password", about=[person])
    person.set_password(password)
    person.save(update_fields=["password"])
    revoke_tokens(person, person.tokens.all())
    reset(username=person.email.lower())


def _begin(actor: User, *, to: str) -> None:
    require(actor, Role.ADMINISTRATOR, to=to)
    lock("people")


def save_person(person: User, railroads: Sequence[Railroad]) -> None:
    if User.objects.filter(email__iexact=person.email).exclude(pk=person.pk).exists():
        raise Refusal("Someone already has an account with that address.", field="email")
    if person.role in RAILROAD:
        if not railroads:
            raise Refusal("Tick the railroad that this person serves.", field="railroads")
        if person.also_administrator:
            raise Refusal("A railroad's people cannot administer the Commission's office.", field="also_administrator")
    elif railroads:
        raise Refusal(
            "The Commission's own people serve no railroad. Untick it, or change the role.", field="railroads"
        )
    if person.role != Role.OFFICER:
        person.title = ""
    elif not person.title:
        rule = cite("signatures")
        raise Refusal(f"Choose the officer's title: only these two may sign ({rule}).", field="title")
    save_valid(person)
    person.railroads.set(railroads)


def send_link(entry: DocketEntry, person: User) -> None:
    office = the_office()
    body = f"You have an account with the {office}. Choose your password at this address within a week."
    notify(entry, [person], f"Your account with the {office}", body, invitation_path(person), by_mail_only=True)
