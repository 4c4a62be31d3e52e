"""Error pages that say what went wrong and what to do."""

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string


def error_page(
    request: HttpRequest, status: int, title: str, advice: str, way_on: tuple[str, str] | None = None
) -> HttpResponse:
    """`way_on` is a button's words and its route."""
    return render(request, "errors/page.html", {"title": title, "advice": advice, "way_on": way_on}, status=status)


def bare_page(status: int, title: str, advice: str) -> HttpResponse:
    """A page that needs neither the database nor a sign-in."""
    return HttpResponse(render_to_string("errors/bare.html", {"title": title, "advice": advice}), status=status)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = "It held too many files or too much text, or came to an address that this office does not serve."
    return bare_page(400, "The request could not be read", advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, "That is not yours to do", str(exception))


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": "Not found."}, status=404)
    return error_page(request, 404, "No such page", "Either there is no such record, or it is not open to you.")


def server_error(request: HttpRequest) -> HttpResponse:
    advice = "Go back and send it again: nothing is ever done twice. If it still fails, tell the administrator."
    return bare_page(500, "The office could not finish that", advice)


def expired_form(request: HttpRequest, reason: str = "") -> HttpResponse:
    advice = (
        "Nothing was done. The page was opened before you last signed in, or your browser refuses cookies. "
        "Go back, copy anything you typed, and load the page again."
    )
    return error_page(request, 403, "That form has expired", advice)
