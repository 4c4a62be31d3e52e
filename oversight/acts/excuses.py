"""Excusing monthly reports for a period."""

from datetime import date

from django.urls import reverse

from crossings.models import Plant, Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import require
from office.calendar import check_not_before, jurisdiction, today
from office.dates import long_month, month_end
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, require_text
from oversight.models import Excuse
from permits.models import Holder


@journaled
def excuse_reports(
    actor: User,
    *,
    first_month: date,
    last_month: date,
    reason: str,
    plant: Plant | None = None,
    railroad: Railroad | None = None,
) -> Excuse:
    """Of every railroad on a plant, of a railroad on every plant, or of the one on the other."""
    require(actor, Role.CLERK, to="excuse reports")
    lock_register()
    if plant is None and railroad is None:
        raise Refusal("Choose a plant, a railroad, or both.")
    first_month = first_month.replace(day=1)
    last_month = last_month.replace(day=1)
    check_not_before(month_end(first_month), [jurisdiction()], field="first_month")
    if last_month < first_month:
        raise Refusal(f"The last month cannot be before the first, {long_month(first_month)}.", field="last_month")
    roster = Roster(today())
    holders = list(Holder.objects.filter(permit__plant=plant).values_list("railroad", flat=True)) if plant else []
    if plant and railroad and railroad not in roster.ever_operating(holders):
        raise Refusal(f"The {railroad} has never held a permit for {plant.in_words}.", field="railroad")
    reason = require_text(reason, "Say why they are excused.", field="reason")
    alike = Excuse.objects.filter(plant=plant, railroad=railroad)
    if covering := alike.filter(first_month__lte=first_month, last_month__gte=last_month).first():
        raise Refusal(f"Those months are excused already: {covering}.")
    excuse = Excuse.objects.create(
        plant=plant, railroad=railroad, first_month=first_month, last_month=last_month, reason=reason
    )
    about = [each for each in (excuse, plant, railroad) if each]
    entry = docket.enter("excuse_reports", actor, today(), str(excuse), about=about, detail=reason)
    concerned = roster.operators([railroad.pk] if railroad else holders)
    tell_railroads(entry, concerned, reverse("reports"))
    return excuse
