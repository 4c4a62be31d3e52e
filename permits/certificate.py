"""The permit as a PDF."""

import io
from collections import Counter
from collections.abc import Collection

import segno
from django.conf import settings
from django.template.defaultfilters import pluralize
from django.urls import reverse

from interlocking.rulebooks import Rulebook
from interlocking.wording import listed
from office.current import the_office
from office.dates import long_date
from office.documents import store
from office.models import User
from office.pdf import typeset
from permits.models import Certificate, Event, Permit

NOT_KNOWN = "Not known"
FOUND = "it follows the approved plan, works reliably and safely, and is in competent hands"


def certified_facts(permit: Permit) -> dict[str, str]:
    """The facts on the certificate that a clerk can correct."""
    return {
        "issued": long_date(permit.issued_on),
        "machine": permit.get_machine_display() or NOT_KNOWN,
        "functions": str(permit.functions or NOT_KNOWN),
        "levers": str(permit.levers or NOT_KNOWN),
        "installed_by": permit.installed_by or NOT_KNOWN,
    }


def print_certificate(actor: User, permit: Permit) -> Certificate:
    case = permit.case
    office = the_office()
    assert case is not None, "A permit entered from a printed table has no certificate."
    edition = Certificate.with_struck.filter(permit=permit).count() + 1
    address = f"{settings.SITE_URL}{reverse('check-permit', args=[permit.number])}?edition={edition}"
    inspection = case.visits.logged().select_related("inspector").latest("pk")
    cite = case.rulebook.cite
    kinds = Counter(crossing.kind for crossing in permit.crossings.all())
    content = typeset(
        "permit.typ",
        {
            **certified_facts(permit),
            "commission": office.name,
            "seat": office.seat,
            "number": str(permit.number),
            "docket": str(case.number),
            "tower": str(permit.plant.tower or "(number not known)"),
            "location": permit.plant.location,
            "crossings": [crossing.name_on(permit.issued_on) for crossing in permit.crossings.all()],
            "railroads": [
                holder.railroad.as_named_on(permit.issued_on).name for holder in permit.holders.filter(joined_on=None)
            ],
            "inspector": inspection.inspector_name,
            "inspector_title": case.rulebook.worded("Inspector"),
            "clerk": actor.name,
            "commissioners": case.milestones.get(event=Event.PERMITTED).commissioners,
            "kinds": listed(f"{kind}{pluralize(count)}" for kind, count in kinds.items()),
            "findings": case.rulebook.worded(FOUND),
            "grounds": case.rulebook.worded("the plant is not properly kept and worked"),
            "cancel": case.rulebook.worded("The Commission may cancel the permit"),
            "authority": _authority(case.rulebook, kinds),
            "cancellation_rule": cite("cancellation"),
            "has_conditions": case.rulebook.policies.forfeiture,
            "change_rule": cite("change"),
            "replaces": [str(old.number) for old in permit.replaces.all()],
            "corrected": long_date(office.today) if edition > 1 else "",
            "practice": permit.is_practice,
            "address": address,
            "qr": _qr_code(address),
        },
    )
    name = f"permit-{permit.number}.pdf" if edition == 1 else f"permit-{permit.number}-edition-{edition}.pdf"
    document = store(actor, name, content)
    return Certificate.objects.create(permit=permit, edition=edition, document=document, made_on=office.today)


def _authority(rulebook: Rulebook, kinds: Collection[str]) -> str:
    """The law that reaches these kinds of place."""
    statutes = {rulebook.statute_for(kind) for kind in kinds}
    statute = statutes.pop() if len(statutes) == 1 else rulebook.policies.statute
    citations = sorted({rulebook.cite("permit", kind) for kind in kinds})
    return f"{statute} and {rulebook.title} ({'; '.join(citations)})"


def _qr_code(address: str) -> str:
    drawing = io.BytesIO()
    segno.make_qr(address, error="m").save(drawing, kind="svg", border=2, xmldecl=False, omitsize=True)
    return drawing.getvalue().decode()
