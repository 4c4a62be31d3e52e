"""Hooks for django-axes, which slows the guessing of passwords."""

from typing import Any

from axes.handlers.database import AxesDatabaseHandler
from axes.models import AccessAttempt
from django.conf import settings
from django.db.models import Sum
from django.http import HttpRequest, HttpResponse
from django.utils import timezone

from office.callers import client_ip
from office.errors import error_page
from office.models import User

caller = client_ip  # Its name in release 0.1.0.

__all__ = ["MOST_FAILURES_FROM_ONE_CALLER", "Handler", "address_tried", "caller", "client_ip", "locked_out"]

MOST_FAILURES_FROM_ONE_CALLER = 20  # On all accounts together. A whole railroad's office may share one address.


class Handler(AxesDatabaseHandler):
    """Also shuts out a caller who tries many accounts. Signing in to one's own does not reset this count."""

    def is_locked(self, request: HttpRequest, credentials: dict[str, Any] | None = None) -> bool:
        return super().is_locked(request, credentials) or _has_tried_too_many(request)


def _has_tried_too_many(request: HttpRequest) -> bool:
    since = timezone.now() - settings.AXES_COOLOFF_TIME
    recent = AccessAttempt.objects.filter(ip_address=client_ip(request), attempt_time__gte=since)
    return recent.aggregate(count=Sum("failures_since_start", default=0))["count"] >= MOST_FAILURES_FROM_ONE_CALLER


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
