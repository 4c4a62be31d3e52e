"""Adopting a further rulebook from a date."""

from datetime import date

from django.urls import reverse

from interlocking.rulebooks import Rulebook
from office import docket
from office.access import CASEWORKERS, require
from office.calendar import check_not_before, jurisdiction, today
from office.current import the_office
from office.dates import long_date
from office.journal import journaled
from office.locks import lock_register
from office.models import Adoption, Role, User
from office.notices import everyone_was_told, notify
from office.refusals import Refusal


def adoption_obstacles(rulebook: Rulebook) -> list[str]:
    if rulebook.procedure:
        return [f"{rulebook} has a procedure of its own, and an office follows only one: {the_office().rulebook}."]
    return []


@journaled
def adopt_rulebook(actor: User, rulebook: Rulebook, on: date, *, reason: str = "") -> Adoption:
    """`on` may be still to come. For a rulebook already adopted, this corrects the date, and needs the `reason`."""
    require(actor, Role.CLERK, to="record the adoption of a rulebook")
    if obstacles := adoption_obstacles(rulebook):
        raise Refusal(*obstacles)
    check_not_before(on, [jurisdiction()])
    lock_register()
    adoption = Adoption.objects.filter(rulebook_id=rulebook.id).first() or Adoption(rulebook_id=rulebook.id)
    before = {"In effect from": long_date(adoption.effective_on)}
    adoption.effective_on = on
    adoption.save()
    summary = f"{rulebook} adopted from {long_date(on)}"
    after = {"In effect from": long_date(on)}
    entry = docket.enter_update("adopt_rulebook", actor, today(), summary, before, after, reason, about=[adoption])
    notify(
        entry,
        User.objects.filter(role__in=CASEWORKERS),
        summary,
        entry.in_full,
        reverse("rulebook", args=[rulebook.id]),
    )
    everyone_was_told.send(Adoption, entry=entry)
    return adoption
