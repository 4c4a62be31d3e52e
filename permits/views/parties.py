"""A clerk's pages on which a road joins or leaves a crossing."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django import forms

from crossings.forms.fields import RailroadChoiceField, party_field
from crossings.models import Railroad
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office.act_view import Done
from office.dates import long_date
from office.forms import DayField, authority_field
from office.models import Role
from permits.acts.parties import join_crossing, leave_crossing

EARLIER_DAYS = "Earlier days read as before. For a railroad that was named by mistake, correct the crossing instead."


class JoiningForm(forms.Form):
    railroad = RailroadChoiceField(Railroad.objects.all(), empty_label="Choose one")
    on = DayField(label="Date it joined", help_text="The first day on which it crosses here.")
    authority = authority_field()


class LeavingForm(forms.Form):
    on = DayField(label="Date it left", help_text="The first day on which it no longer crosses here.")
    authority = authority_field()

    def __init__(self, *args: Any, parties: list[Railroad]) -> None:
        super().__init__(*args)
        self.fields["railroad"] = party_field(parties, "Railroad")
        self.order_fields(["railroad"])


class JoinCrossing(OnCrossing):
    roles = (Role.CLERK,)
    form_class = JoiningForm
    title = "Record that a railroad joined the crossing"
    button = "Record it"
    intro = f"From that day it is a party, holds the permit here, and owes reports. {EARLIER_DAYS}"

    class Answers(TypedDict):
        railroad: Railroad
        on: date
        authority: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        join_crossing(self.actor, self.crossing, **answers)
        said = f"The {answers['railroad']} is a party from {long_date(answers['on'])}."
        return Done(self.back(), f"{said} {self.notice_given()}")


class LeaveCrossing(OnCrossing):
    roles = (Role.CLERK,)
    form_class = LeavingForm
    title = "Record that a railroad left the crossing"
    button = "Record it"
    intro = f"From that day it is no party, and owes no reports. An order binds it until it is amended. {EARLIER_DAYS}"

    def form_options(self) -> dict[str, Any]:
        still_there = self.crossing.parties.filter(left_on=None).values_list("railroad", flat=True)
        return {"parties": Roster(self.today).ever_operating(still_there)}

    class Answers(TypedDict):
        railroad: Railroad
        on: date
        authority: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        leave_crossing(self.actor, self.crossing, **answers)
        said = f"The {answers['railroad']} is no party from {long_date(answers['on'])}."
        return Done(self.back(), f"{said} {self.notice_given()}")
