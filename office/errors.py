"""Error pages that say what went wrong and what to do."""

import sys

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string

from office.held_forms import after_signing_in, hold_form
from office.models import Office
from office.tickets import read_ticket
from office.uploads import MOST_FILES


def error_page(
    request: HttpRequest, status: int, title: str, advice: str, way_on: tuple[str, str] | None = None
) -> HttpResponse:
    """`way_on` is a button's words and its route."""
    context = {"title": title, "advice": advice, "way_on": way_on, "typed": typed_words(request)}
    return render(request, "errors/page.html", context, status=status)


def typed_words(request: HttpRequest) -> list[str]:
    """What a person wrote in an act's form that has nowhere to go, so that they can copy it."""
    ticket = read_ticket(request.POST.get("ticket", ""))
    if ticket is None or ticket.holder_id != request.user.pk:
        return []
    answers = (value for name, values in request.POST.lists() if "password" not in name for value in values)
    return [value for value in answers if len(value.split()) > 1]


def bare_page(status: int, title: str, advice: str) -> HttpResponse:
    """A page that needs neither the database nor a sign-in."""
    return HttpResponse(render_to_string("errors/bare.html", {"title": title, "advice": advice}), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    if isinstance(exception, TooManyFilesSent):
        return bare_page(400, "Too many files", f"Nothing was filed. Go back, and choose {MOST_FILES} at a time.")
    if isinstance(exception, RequestDataTooBig | TooManyFieldsSent):
        return bare_page(400, "Too much text", "Nothing was filed. Go back, and send it in parts or as a file.")
    advice = "The address is wrong, or is one that this office does not serve. Nothing was filed."
    return bare_page(400, "The request could not be read", advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(
        request, 403, "You do not have permission", str(exception) or "Ask the administrator if you need it."
    )


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "Not found."}, status=404)
    return error_page(request, 404, "No such page", "Either there is no such record, or it is not open to you.")


def server_error(request: HttpRequest) -> HttpResponse:
    if isinstance(sys.exception(), Office.DoesNotExist):
        return bare_page(503, "The office is not yet open", "It is being set up. Load the page again in a minute.")
    advice = "Go back and send it again: nothing is ever done twice. If it still fails, tell the administrator."
    if request_id := request.META.get("request_id"):
        advice += f" The log has it as request {request_id}."
    return bare_page(500, "The office could not finish that", advice)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in again, as in another tab, changes the token against forgery. The form then comes back unsent."""
    if not request.user.is_authenticated and read_ticket(request.POST.get("ticket", "")):
        return redirect_to_login(after_signing_in(request))
    if request.user.is_authenticated and (address := hold_form(request)):
        return redirect(address)
    advice = (
        "Nothing was done. The page was opened before you last signed in, or your browser refuses cookies. "
        "Go back, copy anything you typed, and load the page again."
    )
    return error_page(request, 403, "That form has expired", advice)
