"""A clerk's pages on which a company is renamed or taken over."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.shortcuts import get_object_or_404

from crossings.acts.railroads import record_takeover, rename_railroad
from crossings.forms.fields import RailroadChoiceField
from crossings.models import Railroad
from crossings.notices import notice_given
from office.act_view import ActView, Done
from office.dates import long_date
from office.docket import Facts
from office.forms import DayField, authority_field
from office.models import Role


class RenamingForm(forms.Form):
    name = forms.CharField(label="New name", max_length=120)
    abbreviation = forms.CharField(label="New abbreviation", max_length=40, help_text="As tables should print it.")
    on = DayField(label="Date of the change", help_text="The first day of the new name.")
    authority = authority_field()


class TakeoverForm(forms.Form):
    on = DayField(label="Date of the takeover", help_text="The first day on which the successor works the road.")
    authority = authority_field()

    def __init__(self, *args: Any, railroad: Railroad) -> None:
        super().__init__(*args)
        others = Railroad.objects.exclude(pk=railroad.pk)
        self.fields["successor"] = RailroadChoiceField(others, label="Taken over by", empty_label="Choose one")
        self.order_fields(["successor"])


class OnRailroad(ActView):
    roles = (Role.CLERK,)

    @cached_property
    def railroad(self) -> Railroad:
        return get_object_or_404(Railroad, **self.kwargs)

    def caption(self) -> str:
        return str(self.railroad)

    def back(self) -> str:
        return self.railroad.get_absolute_url()

    def facts(self) -> Facts:
        return self.railroad.facts()


class RenameRailroad(OnRailroad):
    form_class = RenamingForm
    title = "Record a change of name"
    button = "Record the new name"
    intro = "Earlier days show the old name, and it still finds the company. For a misspelt name, make a correction."

    class Answers(TypedDict):
        name: str
        abbreviation: str
        on: date
        authority: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        rename_railroad(self.actor, self.railroad, **answers)
        return Done(self.back(), f"It is the {answers['name']} from {long_date(answers['on'])}.")


class RecordTakeover(OnRailroad):
    form_class = TakeoverForm
    title = "Record a takeover"
    button = "Record the takeover"
    intro = "From that day the successor signs and reports for this road. Earlier days read as before."

    def obstacles(self) -> list[str]:
        railroad = self.railroad
        if railroad.successor:
            return [f"The {railroad.successor} took it over on {long_date(railroad.succeeded_on)}."]
        return []

    def form_options(self) -> dict[str, Any]:
        return {"railroad": self.railroad}

    class Answers(TypedDict):
        successor: Railroad
        on: date
        authority: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        record_takeover(self.actor, self.railroad, **answers)
        told = notice_given([self.railroad, answers["successor"]], "Both companies have notice.")
        return Done(self.back(), f"The takeover is recorded. {told}")
