"""What a request is told when it cannot have a lock, as during a large import."""

import logging
from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect
from psycopg.errors import DeadlockDetected, LockNotAvailable

from office.errors import error_page
from office.held_forms import hold_form
from office.locks import TooManyWaitingError, limited_waiting

logger = logging.getLogger(__name__)

CAUSE = "the register was busy with other work, such as a large import"
SECONDS_BEFORE_TRYING_AGAIN = 10


class AnswerWhenBusy:
    """Middleware. A form comes back as it was filled in, and anything else is asked to try again."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponse:
        with limited_waiting():
            return self.get_response(request)

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not _is_a_lock_refused(error):
            return None
        logger.warning("%s %s could not have its lock: %r", request.method, request.path, error)
        if request.path.startswith("/api/") or request.headers.get("Accept") == "application/json":
            response: HttpResponse = JsonResponse({"detail": f"Nothing was done, because {CAUSE}."}, status=503)
        elif address := hold_form(request, because=CAUSE):
            return redirect(address)
        else:
            advice = f"Nothing was done, because {CAUSE}. Load this page again in a moment: nothing you typed is lost."
            response = error_page(request, 503, "The register is busy", advice)
        response["Retry-After"] = SECONDS_BEFORE_TRYING_AGAIN
        return response


def _is_a_lock_refused(error: Exception) -> bool:
    """Of two acts that wait for each other, PostgreSQL ends one. That one, too, need only be sent again."""
    return isinstance(error, TooManyWaitingError) or isinstance(error.__cause__, LockNotAvailable | DeadlockDetected)
