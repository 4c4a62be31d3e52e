"""Is this paper permit still good? The page that a permit's QR code opens."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.cache import add_never_cache_headers
from django.views.decorators.http import require_safe

from commission.register.rendering import permit_context
from mistakes.struck_pages import struck_page
from office.access import PUBLIC, open_to
from office.current import the_office
from office.errors import error_page
from office.filters import LARGEST_NUMBER
from permits.models import Permit


class CheckForm(forms.Form):
    number = forms.IntegerField(label="Permit number", min_value=1, max_value=LARGEST_NUMBER)


@open_to(PUBLIC)
@require_safe
def ask(request: HttpRequest) -> HttpResponse:
    form = CheckForm(request.GET or None)
    if form.is_valid():
        return redirect("check-permit", form.cleaned_data["number"])
    return render(request, "register/check_ask.html", {"form": form}, status=400 if form.errors else 200)


@open_to(PUBLIC)
@require_safe
def answer(request: HttpRequest, number: int) -> HttpResponse:
    """Always about today, whatever the address asks: a forged code cannot point at a better day."""
    permit = Permit.with_struck.filter(number=number).first()
    if permit and permit.struck_by_id:
        response = struck_page(request, permit, status=200)
        add_never_cache_headers(response)
        return response
    if permit is None:
        advice = "The Commission has issued no permit with this number. Check the figure on the paper."
        return error_page(request, 404, f"There is no permit {number}", advice, ("Check another number", "check"))
    today = the_office().today
    context = {**permit_context(permit, today), "on": today, "as_of": ""}
    editions = [str(certificate.edition) for certificate in context["certificates"]]
    context["paper_is_outdated"] = bool(editions) and request.GET.get("edition", editions[0]) != editions[0]
    response = render(request, "register/check.html", context)
    add_never_cache_headers(response)
    return response
