"""The rate limit on costly requests from people who are not signed in.

Each network address has an allowance of points, and gets one back every second. It is kept in the database, so that
every web server counts alike.
"""

import math

from django.conf import settings
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.deprecation import MiddlewareMixin

from downloads.models import Allowance
from interlocking.wording import counted
from office.callers import client_ip
from office.errors import error_page
from office.sql import fetch

# What each kind of request costs, in points.
SLOW_PAGE = 1
SHORT_FILE = 3
LONG_FILE = 60

SPEND = """
INSERT INTO downloads_allowance AS kept (caller, whole_again_at)
VALUES (%(caller)s, %(now)s + %(cost)s * interval '1 second')
ON CONFLICT (caller) DO UPDATE
SET whole_again_at = greatest(kept.whole_again_at, %(now)s) + %(cost)s * interval '1 second'
WHERE kept.whole_again_at <= %(now)s + %(spare)s * interval '1 second'
RETURNING caller
"""


class TooManyRequests(Exception):
    def __init__(self, reason: str, *, seconds: int) -> None:
        super().__init__(f"{reason} Try again in {counted(seconds, 'second')}, or sign in.")
        self.seconds = seconds


def spend(request: HttpRequest, cost: int) -> None:
    """Raises TooManyRequests, and then spends nothing."""
    if request.user.is_authenticated or not settings.STRANGER_ALLOWANCE:
        return
    digest = salted_hmac("allowance", client_ip(request) or "", algorithm="sha256").hexdigest()
    now = timezone.now()
    spare = max(settings.STRANGER_ALLOWANCE - cost, 0)
    if fetch(SPEND, {"caller": digest, "now": now, "cost": cost, "spare": spare}):
        return
    spent = Allowance.objects.get(caller=digest).whole_again_at - now
    seconds = max(1, math.ceil(spent.total_seconds() - spare))
    raise TooManyRequests("Your network address has asked for a great deal in a short time.", seconds=seconds)


def delete_unused_allowances() -> None:
    Allowance.objects.filter(whole_again_at__lt=timezone.now()).delete()


class AnswerTooManyRequests(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if not isinstance(error, TooManyRequests):
            return None
        response: HttpResponse
        if request.path.startswith("/api/"):
            response = JsonResponse({"detail": str(error)}, status=429)
        else:
            response = error_page(request, 429, "Too many requests", str(error))
        response["Retry-After"] = str(error.seconds)
        return response
