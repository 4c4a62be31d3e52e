"""The view that takes the office calendar back."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.urls import reverse

from mistakes.calendar import calendar_obstacles, earliest_day, take_calendar_back
from office.act_view import ActView, Done
from office.calendar import Bound
from office.dates import long_date, span_in_words
from office.docket import Facts
from office.forms import DayField, TextField
from office.models import Role


class TakeCalendarBackForm(forms.Form):
    to = DayField(label="New date")
    reason = TextField(label="What was the mistake?")


class TakeCalendarBack(ActView):
    roles = (Role.ADMINISTRATOR,)
    form_class = TakeCalendarBackForm
    title = "Take the office calendar back"
    button = "Take the calendar back"

    @cached_property
    def earliest(self) -> Bound:
        return earliest_day()

    @property
    def intro(self) -> str:  # type: ignore[override]
        day = self.earliest.day
        event = self.earliest.event
        return (
            f"It can go back {span_in_words(day, self.today)}, to {long_date(day)}, when {event}. "
            "Reminders of later days leave the inboxes. Mail that has gone cannot be called back."
        )

    def obstacles(self) -> list[str]:
        is_held = self.earliest.day >= self.today
        held = f"The calendar cannot go back, because {self.earliest.event}. A clerk can take back a mistake."
        return calendar_obstacles() or ([held] if is_held else [])

    def facts(self) -> Facts:
        return {"Today": long_date(self.today)}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"to": self.earliest.day}}

    def back(self) -> str:
        return reverse("desk")

    class Answers(TypedDict):
        to: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        take_calendar_back(self.actor, **answers)
        to = answers["to"]
        return Done(self.back(), f"Today is now {long_date(to)}, {span_in_words(to, self.today)} earlier.")
