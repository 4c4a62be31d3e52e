"""Acts by which a railroad's officer manages its people. Only the administrator makes an officer."""

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse

from commission.people import acts
from crossings.models import OfficerRequest, Railroad
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import today
from office.locks import lock
from office.models import Role, User
from office.notices import administrators, notify
from office.refusals import Refusal, require_text, save_valid

State = OfficerRequest.State
ASK_THE_ADMINISTRATOR = "Someone already has an account with that address. Ask the Commission’s administrator."


def people_of(officer: User) -> QuerySet[User]:
    """Those who serve, or once served, any of an officer's railroads."""
    return User.objects.filter(railroads__in=officer.railroads.all()).distinct()


def operating_railroads(officer: User) -> list[Railroad]:
    """A company that has been taken over takes on no one."""
    roster = Roster(today())
    return [railroad for railroad in officer.railroads.all() if roster.operator(railroad.pk) == railroad]


@transaction.atomic
def invite_staff(actor: User, railroad: Railroad, *, name: str, email: str) -> User:
    """Someone whom this railroad had removed comes back with the same account, and chooses a new password."""
    _begin(actor, railroad, to="invite staff")
    person = User.objects.filter(email__iexact=email).first() or User(email=email, role=Role.STAFF)
    served = set(person.railroads.all()) if person.pk else set()
    if person.is_active and railroad in served:
        raise Refusal(f"{person} already serves the {railroad}.", field="email")
    if person.pk and not _is_only_ours(actor, person):
        raise Refusal(ASK_THE_ADMINISTRATOR, field="email")
    if person.pk and not person.is_active and not _was_removed_by_an_officer(person):
        raise Refusal("The Commission’s administrator closed that account, and only they can reopen it.", field="email")

    if not (person.pk and person.is_active):
        person.name = name
        person.is_active = True
        person.set_unusable_password()
        served = set()
    acts.save_person(person, [*served, railroad])
    summary = f"{person} invited as staff of the {railroad}"
    entry = docket.enter("invite_staff", actor, today(), summary, about=[person])
    if not person.has_usable_password():
        acts.send_link(entry, person)
    return person


@transaction.atomic
def remove_staff(actor: User, person: User) -> None:
    """From each of the officer's railroads. Someone who serves no other loses all access at once."""
    require(actor, Role.OFFICER, to="remove staff")
    lock("people")
    person = _own_staff(actor, person)
    before = acts.person_facts(person)
    if _is_only_ours(actor, person):
        person.is_active = False
        person.save(update_fields=["is_active"])
        acts.shut_out(actor, person)
    else:
        acts.set_railroads(person, list(person.railroads.exclude(pk__in=actor.railroads.all())))
    changes = docket.differences(before, acts.person_facts(person))
    docket.enter("remove_staff", actor, today(), f"{person} removed from the staff", about=[person], changes=changes)


@transaction.atomic
def resend_invitation(actor: User, person: User) -> None:
    require(actor, Role.OFFICER, to="send an invitation again")
    lock("people")
    person = _own_staff(actor, person)
    if person.has_usable_password():
        raise Refusal(f"{person} has accepted already. A forgotten password is reset from the sign-in page.")
    summary = f"New invitation for {person}"
    acts.send_link(docket.enter("invite_again", actor, today(), summary, about=[person]), person)


@transaction.atomic
def ask_for_officer(
    actor: User, railroad: Railroad, *, name: str, email: str, title: str, remarks: str = ""
) -> OfficerRequest:
    _begin(actor, railroad, to="ask for another officer")
    if railroad.officials.filter(email__iexact=email, role=Role.OFFICER, is_active=True).exists():
        raise Refusal(f"That is the address of an officer of the {railroad} already.", field="email")
    if OfficerRequest.objects.filter(railroad=railroad, email__iexact=email, state=State.WAITING).exists():
        raise Refusal("The administrator has been asked for this person already.", field="email")
    request = OfficerRequest(
        railroad=railroad, name=name, email=email, title=title, remarks=remarks, asked_by=actor, asked_on=today()
    )
    save_valid(request)
    entry = docket.enter(
        "ask_for_officer", actor, today(), f"{actor} asks for {request}", about=[actor], detail=remarks
    )
    notify(entry, administrators(), entry.summary, entry.in_full, reverse("decide-officer-request", args=[request.pk]))
    return request


@transaction.atomic
def withdraw_officer_request(actor: User, request: OfficerRequest) -> None:
    require(actor, Role.OFFICER, to="withdraw a request for an officer")
    if request.railroad not in actor.railroads.all():
        raise PermissionDenied(f"Only an officer of the {request.railroad} may withdraw its request.")
    _close(actor, _waiting(request), State.WITHDRAWN)


@transaction.atomic
def grant_officer_request(actor: User, request: OfficerRequest) -> User:
    """Invites the person, or promotes one of the railroad's own staff."""
    require(actor, Role.ADMINISTRATOR, to="appoint an officer")
    request = _waiting(request)
    railroad = Roster(today()).railroads[request.railroad_id]  # It may since have been merged with its duplicate.
    person = User.objects.filter(email__iexact=request.email).first()
    facts = acts.PersonFacts(role=Role.OFFICER, title=request.title)
    if person is None:
        facts.update({"name": request.name, "email": request.email})
        person = acts.invite(actor, railroads=[railroad], **facts)
    elif list(person.railroads.all()) == [railroad] and person.is_active:
        acts.change_person(actor, person, railroads=None, **facts)
    elif not (person.holds(Role.OFFICER) and railroad in person.railroads.all()):
        raise Refusal(
            f"{person} has an account with that address, which is closed or does not serve the {railroad} alone. "
            "Change it under People first, then grant this."
        )
    _close(actor, request, State.GRANTED)
    return person


@transaction.atomic
def decline_officer_request(actor: User, request: OfficerRequest, *, reason: str) -> None:
    require(actor, Role.ADMINISTRATOR, to="decline a request for an officer")
    request = _waiting(request)
    request.declined_because = require_text(reason, "Tell the railroad why you decline.", field="reason")
    _close(actor, request, State.DECLINED)


def _begin(actor: User, railroad: Railroad, *, to: str) -> None:
    require(actor, Role.OFFICER, to=to)
    if railroad not in operating_railroads(actor):
        raise PermissionDenied(f"Only an officer of the {railroad} may {to} for it, and only while it operates.")
    lock("people")


def _own_staff(officer: User, person: User) -> User:
    found = people_of(officer).filter(pk=person.pk, is_active=True).first()
    if found is None:
        raise Refusal(f"{person} is not on your railroad’s staff.")
    if found.role != Role.STAFF:
        raise Refusal("Only the Commission’s administrator can change an officer’s account.")
    return found


def _is_only_ours(officer: User, person: User) -> bool:
    return person.role == Role.STAFF and set(person.railroads.all()) <= set(officer.railroads.all())


def _was_removed_by_an_officer(person: User) -> bool:
    closings = docket.entries_about(person).filter(changes__contains=[{"fact": "Active", "new": "No"}])
    last = closings.first()
    return last is not None and last.act == "remove_staff"


def _waiting(request: OfficerRequest) -> OfficerRequest:
    lock("people")
    request = OfficerRequest.objects.get(pk=request.pk)
    if request.state != State.WAITING:
        raise Refusal(f"This request is already {request.get_state_display().lower()}.")
    return request


def _close(actor: User, request: OfficerRequest, state: OfficerRequest.State) -> None:
    request.state = state
    request.save()
    summary = f"The request for {request} is {state.label.lower()}"
    entry = docket.enter(
        "close_officer_request", actor, today(), summary, about=[request.asked_by], detail=request.declined_because
    )
    railroad = Roster(today()).railroads[request.railroad_id]
    notify(entry, [request.asked_by], summary, entry.in_full, reverse("staff"), railroads=[railroad])
