"""Guards that apply to every request."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse

from office.current import read_once
from office.documents import MEGABYTE
from office.errors import bare_page
from office.uploads import LARGEST_REQUEST

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def read_the_office_once(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with read_once():
            return get_response(request)

    return middleware


def refuse_huge_requests(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        length = request.META.get("CONTENT_LENGTH", "")
        if length.isdecimal() and int(length) > LARGEST_REQUEST:
            advice = f"One form can send {LARGEST_REQUEST // MEGABYTE} MB in all. Go back and choose fewer files."
            return bare_page(413, "Too much at once", advice)
        return get_response(request)

    return middleware
