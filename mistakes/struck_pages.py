"""The 404 handler, which explains a struck record, and redirects from a merged one."""

import re

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from correspondence.models import Request
from crossings.models import Crossing, Edition, Hearing, Order, Plant, Railroad
from crossings.models.plants import at_address
from mistakes.rules import name_of, rule_for
from office import errors
from office.held_forms import hold_form
from office.models import User
from office.records import Record
from office.tickets import read_ticket
from oversight.models import Accident, MonthlyReport, ProtectionCase, Referral
from permits.models import Case, Permit, Visit
from plant_changes.models import ChangeApplication
from upkeep.models import Apparatus, Defect, SignalFailure

# The start of a record's addresses, and the field that comes next in them.
ADDRESSES: dict[str, tuple[type[Record], str]] = {
    "railroads": (Railroad, "code"),
    "crossings": (Crossing, "pk"),
    "orders": (Order, "pk"),
    "hearings": (Hearing, "pk"),
    "plants": (Plant, "tower"),
    "permits": (Permit, "number"),
    "instructions": (Edition, "pk"),
    "cases": (Case, "number"),
    "visits": (Visit, "pk"),
    "defects": (Defect, "pk"),
    "tests/apparatus": (Apparatus, "pk"),
    "tests/failures": (SignalFailure, "pk"),
    "changes": (ChangeApplication, "number"),
    "requests": (Request, "pk"),
    "reports": (MonthlyReport, "pk"),
    "accidents": (Accident, "pk"),
    "compliance/referrals": (Referral, "pk"),
    "orders/cases": (ProtectionCase, "number"),
}
ADDRESS = re.compile(rf"/({'|'.join(ADDRESSES)})/([0-9A-Z]{{1,12}})/(.*)")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    found = ADDRESS.fullmatch(request.path)
    record = _struck_record(*ADDRESSES[found[1]], found[2]) if found else None
    if found is None or record is None:
        return errors.not_found(request, exception)
    if isinstance(record, Crossing | Railroad) and record.merged_into:
        return _go_to_the_survivor(request, record, found[3])
    if not rule_for(record).is_public and not (isinstance(request.user, User) and request.user.is_of_commission):
        return errors.not_found(request, exception)
    return struck_page(request, record)


def _go_to_the_survivor(request: HttpRequest, record: Crossing | Railroad, rest_of_the_path: str) -> HttpResponse:
    """A form comes back there filled in, unless it rests on the duplicate's own facts, as a correction does."""
    assert record.merged_into is not None
    path = record.merged_into.get_absolute_url() + rest_of_the_path
    if request.method in ("GET", "HEAD"):
        query = request.META.get("QUERY_STRING", "")
        return redirect(path + (f"?{query}" if query else ""))
    ticket = read_ticket(request.POST.get("ticket", ""))
    because = f"{record} has been merged into this entry"
    if ticket and not ticket.facts and (address := hold_form(request, because=because, path=path)):
        return redirect(address)
    return render(request, "mistakes/merged.html", {"record": record, "typed": errors.typed_words(request)}, status=410)


def struck_page(request: HttpRequest, record: Record, *, status: int = 410) -> HttpResponse:
    context = {
        "name": name_of(record),
        "entry": record.struck_by,
        "is_permit": isinstance(record, Permit),
        "typed": errors.typed_words(request),
    }
    return render(request, "mistakes/struck.html", context, status=status)


def _struck_record(model: type[Record], field: str, key: str) -> Record | None:
    if field != "code" and not key.isdecimal():
        return None
    wanted = at_address(int(key)) if field == "tower" else Q(**{field: key})
    if model.objects.filter(wanted).exists():
        return None
    return model.with_struck.filter(wanted).order_by("pk").last()
