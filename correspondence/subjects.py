"""Helpers for the subject of a message (a case, an accident or a plant): its parties and its clerks."""

from django.db.models import Q

from correspondence.models import Subject, subject_field
from crossings.models import Railroad
from crossings.roster import Roster
from office.models import User
from office.notices import clerks
from office.refusals import Refusal
from oversight.instructions import railroads_at
from oversight.models import Accident
from permits.acts.announcing import railroads_told_of
from permits.casefile import Casefile
from permits.models import Case
from permits.models.permits import last_permit_of


def about(subject: Subject) -> Q:
    return about_id(subject_field(subject), subject.pk)


def about_id(field: str, pk: int) -> Q:
    """An accident takes in what was written about those found to be the same one."""
    if field == "accident":
        return Q(accident__in=Accident.objects.filter(Q(pk=pk) | Q(same_as=pk)))
    return Q(**{field: pk})


def parties_to(subject: Subject, roster: Roster) -> list[Railroad]:
    if isinstance(subject, Case):
        return Casefile(subject, roster).parties
    if isinstance(subject, Accident):
        return roster.operators(subject.crossing.railroad_ids)
    permit = last_permit_of(subject)
    return railroads_told_of(permit) if permit else railroads_at(subject, roster)


def own_among(user: User, railroads: list[Railroad]) -> list[Railroad]:
    own = user.railroads.all() if user.is_of_railroad else []
    return [railroad for railroad in railroads if railroad in own]


def clerks_attending(subject: Subject) -> list[User]:
    """The clerk whose case it is, or else every clerk."""
    clerk = subject.clerk if isinstance(subject, Case) else None
    return [clerk] if clerk else list(clerks())


def locked(subject: Subject) -> Subject:
    """As it now stands. Until the transaction ends, no one else writes about it or strikes it out."""
    found = type(subject).objects.select_for_update(no_key=True).filter(pk=subject.pk).first()
    if found is None:
        raise Refusal(f"{subject} has been struck out.")
    return found
