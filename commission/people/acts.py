"""Acts on accounts: inviting, changing and deactivating people, and their passwords."""

from collections.abc import Sequence
from datetime import timedelta
from typing import TypedDict, Unpack

from axes.utils import reset
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.wording import listed
from office import docket
from office.access import RAILROAD, require
from office.calendar import today
from office.current import cite, the_office, worded
from office.locks import lock
from office.models import DocketEntry, Notice, Role, User
from office.notices import administrators, notify
from office.outbox import retry_mail
from office.refusals import Refusal, assign, save_valid
from office.sign_in_links import cancel_links, link_path, link_works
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
    return link_path(person)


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
    was_active = person.is_active
    could_administer = _can_administer(person)
    assign(person, facts)
    save_person(person, list(person.railroads.all()) if railroads is None else railroads)
    _keep_an_administrator(needs_a_working_one=could_administer)
    is_readdressed = person.email != old_address
    if not person.is_active:
        shut_out(actor, person)
    elif is_readdressed or not was_active:
        cancel_links(person)
    if changes := docket.differences(before, person_facts(person)):
        docket.enter("change_person", actor, today(), f"Account of {person} changed", about=[person], changes=changes)
    if is_readdressed:
        retry_mail(actor, Notice.objects.unsent().filter(recipient=person))
    if (is_readdressed or not was_active) and person.is_active and not person.has_usable_password():
        whose = f"the corrected address of {person}" if is_readdressed else f"{person}, whose account is active again"
        send_link(docket.enter("invite_again", actor, today(), f"New invitation for {whose}", about=[person]), person)


def _can_administer(person: User) -> bool:
    """Someone who has yet to choose a password cannot, and their link may never arrive. A demo needs no password."""
    return person.is_administrator and (person.has_usable_password() or the_office().is_demo)


def _keep_an_administrator(*, needs_a_working_one: bool) -> None:
    left = list(administrators())
    if not left:
        raise Refusal("The office would have no administrator. Make someone else one first.")
    if needs_a_working_one and not any(map(_can_administer, left)):
        names = listed(person.name for person in left)
        raise Refusal(f"The office would have no administrator who can sign in. Wait for {names} to choose a password.")


def shut_out(actor: User, person: User) -> None:
    """End a person's sign-ins, links, calendar feed and API tokens for good."""
    User.objects.filter(pk=person.pk).update(times_shut_out=F("times_shut_out") + 1)
    person.refresh_from_db(fields=["times_shut_out"])
    cancel_links(person)
    revoke_tokens(actor, person.tokens.all())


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
    """The password, authenticator, and all that `shut_out` ends, stop working. No `actor` is the command line."""
    lock("people")
    person.set_unusable_password()
    person.save(update_fields=["password"])
    TOTPDevice.objects.filter(user=person).delete()
    shut_out(actor or person, person)
    send_link(docket.enter("invite_again", actor, today(), f"New sign-in link for {person}", about=[person]), person)


@transaction.atomic
def ask_for_password_link(email: str) -> None:
    """Anyone may ask, so it changes nothing, tells nothing, and mails one address at most once in a while."""
    lock("people")
    person = User.objects.filter(email__iexact=email, is_active=True).first()
    if person and not _has_a_recent_link(person):
        body = (
            "Someone asked for this link to choose a new password. It works once, within a week. If it was not "
            "you, do nothing."
        )
        notify(None, [person], f"A new password for the {the_office()}", body, link_path(person), by_mail_only=True)


def _has_a_recent_link(person: User) -> bool:
    """Whether one that was asked for waits to be mailed, or has just been mailed and still works."""
    asked_for = person.notices.filter(by_mail_only=True, entry=None)
    if asked_for.unsent().filter(refused_at=None).exists():
        return True
    just_mailed = asked_for.filter(mailed_at__gt=timezone.now() - BETWEEN_LINKS)
    return any(link_works(person, notice.path) for notice in just_mailed)


@transaction.atomic
def choose_password(person: User, password: str) -> None:
    """By a link. An authenticator stays, so that a stolen mailbox is not enough."""
    lock("people")
    if person.has_usable_password():
        docket.enter("choose_password", person, today(), f"{person} reset a forgotten password", about=[person])
    person.set_password(password)
    person.save(update_fields=["password"])
    shut_out(person, person)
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
    set_railroads(person, railroads)


def set_railroads(person: User, railroads: Sequence[Railroad]) -> None:
    """Leaving a railroad closes its notices to the person, and coming back opens them again."""
    ever_served = {railroad.pk for railroad in person.railroads.all()} | set(person.railroads_left)
    ever_served.update(*person.notices.values_list("railroads", flat=True).distinct())
    person.railroads.set(railroads)
    on_record = Roster(today()).railroads  # It finds a duplicate under the railroad that it was merged into.
    person.railroads_left = sorted(pk for pk in ever_served if on_record[pk] not in railroads)
    person.save(update_fields=["railroads_left"])


def send_link(entry: DocketEntry, person: User) -> None:
    """An invitation. Any earlier link stops working."""
    cancel_links(person)
    office = the_office()
    body = f"You have an account with the {office}. Choose your password at this address within a week."
    notify(entry, [person], f"Your account with the {office}", body, link_path(person), by_mail_only=True)
