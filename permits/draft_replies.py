"""The confirmation that follows each save of a draft."""

from django.urls import reverse

from office.act_view import Done
from office.calendar import today
from office.models import Role, User
from permits.casefile import Casefile
from permits.models import Case


def after_saving(user: User, case: Case, saved: str) -> Done:
    """An officer whose draft is now complete goes straight on to check and sign it."""
    file = Casefile.read(case, today())
    if file.contents.missing:
        return Done(case.get_absolute_url(), saved)
    if user.holds(Role.OFFICER) and set(file.parties_of(user)) & set(file.contents.awaited):
        return Done(reverse("sign", args=[case.number]), "The draft is saved, and nothing is missing.")
    return Done(case.get_absolute_url(), "The draft is saved, and nothing is missing.")
