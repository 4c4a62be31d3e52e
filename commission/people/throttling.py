"""What django-axes asks of the office, to slow the guessing of passwords."""

from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse

from office.errors import error_page


def address_tried(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """One count, however the address is capitalised."""
    return str((credentials or request.POST).get("username", "")).strip().lower()[:255]


def caller(request: HttpRequest) -> str | None:
    """Behind the proxy, the last address in X-Forwarded-For is the only one that a caller cannot forge."""
    forwarded = request.headers.get("X-Forwarded-For", "") if settings.BEHIND_PROXY else ""
    try:
        return str(ip_address(forwarded.rpartition(",")[2].strip() or request.META.get("REMOTE_ADDR", "")))
    except ValueError:
        return None


def locked_out(request: HttpRequest, response: HttpResponse | None, credentials: dict[str, Any] | None) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    advice = f"Try again in {minutes} minutes, or choose a new password."
    return error_page(
        request, 429, "Too many wrong passwords", advice, ("Forgotten your password?", "forgotten-password")
    )
