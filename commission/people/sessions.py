"""Helpers that the sign-in views share."""

from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.http import url_has_allowed_host_and_scheme

BACKEND = "office.sessions.Backend"


def redirect_to_next(path: str) -> HttpResponse:
    """To the page that was asked for before signing in, if it is one of ours."""
    return redirect(path if path.startswith("/") and url_has_allowed_host_and_scheme(path, None) else "desk")
