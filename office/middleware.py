"""Guards that apply to every request."""

import re
from collections.abc import Callable
from contextlib import nullcontext

from django.http import HttpRequest, HttpResponse, JsonResponse

from office.current import caching_office
from office.documents import MEGABYTE
from office.errors import bare_page
from office.request_cache import read_only_request
from office.uploads import LARGEST_REQUEST

Handler = Callable[[HttpRequest], HttpResponse]

POLICY = "default-src 'self'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"


def content_security_policy(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        response.setdefault("Content-Security-Policy", POLICY)
        return response

    return middleware


def no_body_for_head(get_response: Handler) -> Handler:
    """Gunicorn would drop it, but with a warning each time that a monitor asks."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if request.method == "HEAD" and not response.streaming:
            response.content = b""
        return response

    return middleware


def read_the_office_once(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        with caching_office(), read_only_request() if request.method == "GET" else nullcontext():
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


def refuse_odd_queries(get_response: Handler) -> Handler:
    """What no page can use. Each form refuses the rest of what it cannot read."""

    def middleware(request: HttpRequest) -> HttpResponse:
        for name, values in request.GET.lists():
            reason = "It holds a NUL character." if "\0" in "".join([name, *values]) else ""
            if name == "page" and not all(re.fullmatch(r"[0-9]{0,9}", value) for value in values):
                reason = "It is not a page number."
            if reason and request.path.startswith("/api/"):
                return JsonResponse({name: [reason]}, status=400)
            if reason:
                return bare_page(400, "That address cannot be read", f"“{name.replace(chr(0), '')}”: {reason}")
        return get_response(request)

    return middleware
