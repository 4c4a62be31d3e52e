"""View helpers for the `as_of` parameter, which reads a page as of a day."""

from collections.abc import Callable
from datetime import date
from functools import wraps
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import render

from office.current import read_as_of, the_office
from office.forms import DayField


def as_of_query(request: HttpRequest, on: date) -> str:
    """What a link adds to keep its reader on the same day."""
    return "" if on == the_office().today else f"?as_of={on.isoformat()}"


def dated_context(request: HttpRequest, on: date) -> dict[str, Any]:
    read_as_of(on)
    return {"on": on, "as_of": as_of_query(request, on)}


def dated(view: Callable[..., HttpResponseBase]) -> Callable[..., HttpResponseBase]:
    """Hand a record's page the day that its reader asked for, as `on`."""

    @wraps(view)
    def page(request: HttpRequest, **route: Any) -> HttpResponseBase:
        try:
            on = DayField(required=False).clean(request.GET.get("as_of"))
        except forms.ValidationError as error:
            context = {"title": "That date cannot be read", "advice": " ".join(error.messages)}
            return render(
                request, "errors/date.html", {**context, "on": request.GET["as_of"].replace("\0", "")}, status=400
            )
        on = on or the_office().today
        read_as_of(on)
        return view(request, on=on, **route)

    return page
