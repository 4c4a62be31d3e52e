"""Logging: each request's id, the line for each request, and what the logs leave out."""

import logging
import re
import time
import uuid
from collections.abc import Callable
from contextvars import ContextVar

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse

HEADER = "X-Request-ID"
PLAUSIBLE_ID = re.compile(r"[\w.-]{8,64}", re.ASCII)
SECRET_ARGUMENTS = ("token", "secret")

access_log = logging.getLogger("commission.access")
_request_id: ContextVar[str] = ContextVar("request id", default="-")


def identify_each_request(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware. It keeps the proxy's id if there is one, so that the two logs can be read together."""

    def middleware(request: HttpRequest) -> HttpResponse:
        given = request.headers.get(HEADER, "")
        request_id = given if PLAUSIBLE_ID.fullmatch(given) else uuid.uuid4().hex
        request.META["request_id"] = request_id
        token = _request_id.set(request_id)
        began = time.perf_counter()
        try:
            response = get_response(request)
            milliseconds = 1000 * (time.perf_counter() - began)
            access_log.info("%s %s %d %.0f ms", request.method, _path(request), response.status_code, milliseconds)
        finally:
            _request_id.reset(token)
        response[HEADER] = request_id
        return response

    return middleware


def _path(request: HttpRequest) -> str:
    """Escaped, and without the query or any part that would let a reader of the log in."""
    path = request.path
    arguments = request.resolver_match.kwargs if request.resolver_match else {}
    for name in SECRET_ARGUMENTS:
        if name in arguments:
            path = path.replace(arguments[name], f"<{name}>")
    return path.encode("unicode_escape").decode()


def add_request_id(record: logging.LogRecord) -> bool:
    """Django logs a refused request after the middleware has finished, but hands the request along."""
    meta = getattr(getattr(record, "request", None), "META", {})
    record.request_id = meta.get("request_id", _request_id.get())
    return True


def one_line_for_a_refusal(record: logging.LogRecord) -> bool:
    """A traceback in a log should mean a fault, and Django writes one for each page that it refuses."""
    if record.exc_info and isinstance(record.exc_info[1], PermissionDenied):
        record.exc_info = None
    return True
