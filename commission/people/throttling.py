"""Hooks for django-axes, which slows the guessing of passwords."""

from datetime import timedelta
from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import salted_hmac

from office.callers import client_ip
from office.errors import error_page
from office.models import User

caller = client_ip  # Its name in release 0.1.0.

__all__ = ["MOST_FAILURES_FROM_ONE_CALLER", "Handler", "address_tried", "caller", "client_ip", "locked_out"]

MOST_FAILURES_FROM_ONE_CALLER = 20  # On all accounts together. A whole railroad's office may share one address.
MOST_FAILURES_AT_ONE_ACCOUNT = 20  # From all callers together.
BROWSER_REMEMBERED = timedelta(days=365)


class Handler(AxesDatabaseHandler):
    """Also shuts out a caller who tries many accounts, and new browsers from an account that many callers try.

    Signing in to one's own account resets neither count.
    """

    def is_locked(self, request: HttpRequest, credentials: dict[str, Any] | None = None) -> bool:
        if super().is_locked(request, credentials):
            return True
        if _recent_failures(ip_address=client_ip(request)) >= MOST_FAILURES_FROM_ONE_CALLER:
            return True
        address = address_tried(request, credentials)
        if _is_remembered(request, address):
            return False
        return _recent_failures(username=address) >= MOST_FAILURES_AT_ONE_ACCOUNT


def _recent_failures(**whose: str | None) -> int:
    recent = AccessAttempt.objects.filter(attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME, **whose)
    return int(recent.aggregate(count=Sum("failures_since_start", default=0))["count"])


def remember_browser(response: HttpResponse, person: User) -> HttpResponse:
    """Marks a browser in which the person has signed in, so that strangers' guesses cannot shut it out."""
    response.set_signed_cookie(
        _cookie_name(person.email.lower()),
        "known",
        max_age=BROWSER_REMEMBERED,
        path=reverse("sign-in"),
        secure=settings.SESSION_COOKIE_SECURE,
        httponly=True,
        samesite="Lax",
    )
    return response


def _is_remembered(request: HttpRequest, address: str) -> bool:
    return request.get_signed_cookie(_cookie_name(address), default=None, max_age=BROWSER_REMEMBERED) is not None


def _cookie_name(address: str) -> str:
    """Each account has its own, since people share computers. The signature covers the name."""
    return f"known-{salted_hmac('known browser', address, algorithm='sha256').hexdigest()[:24]}"


def address_tried(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """One count for the account that is found, however its address is spelt."""
    typed = str((credentials or request.POST).get("username", "")).replace("\0", "").strip()[:255]
    typed = User.normalize_username(typed)
    account = User.objects.filter(email__iexact=typed).first()
    return (account.email if account else typed).lower()[:255]


def locked_out(request: HttpRequest, response: HttpResponse | None, credentials: dict[str, Any] | None) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    advice = f"Try again in {minutes} minutes, or choose a new password."
    return error_page(
        request, 429, "Too many wrong passwords", advice, ("Forgotten your password?", "forgotten-password")
    )
