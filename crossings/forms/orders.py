"""Forms for hearings, and for the orders that the office makes."""

import re
from typing import Any

from django import forms
from django.db.models import Q, QuerySet

from crossings.forms.fields import CrossingField, CrossingsField, RailroadsField, crossing_choices
from crossings.models import Crossing, DraftOrder, Hearing
from office.forms import ClockField, DayField, TextField, effective_date_field, model_fields, reason_field
from office.matching import containing
from office.pickers import Searching

PUBLIC_WORDS = "This goes into the public register."


class HearingField(Searching):
    prompt = "Find by subject or year"

    def search(self, rows: QuerySet, words: str) -> QuerySet:
        in_the_year = Q(sittings__day__year=words) if re.fullmatch("[12][0-9]{3}", words) else Q()
        return rows.filter(containing(words, "subject") | in_the_year).distinct()


def hearing_field() -> forms.ModelChoiceField:
    hearings = Hearing.objects.filter(called_off_on=None)
    return HearingField(hearings, label="Made after a hearing", required=False, empty_label="None")


class NoticeForm(forms.Form):
    subject = forms.CharField(max_length=150, help_text="What the Commission will consider.")
    day = DayField(label="Day of the hearing")
    at = ClockField(label="Time")
    place = forms.CharField(max_length=120)
    crossings = CrossingsField(
        crossing_choices(),
        required=False,
        help_text="Choose none for a general hearing, with notice to every railroad.",
    )
    on = effective_date_field("Date of the notice")


class ContinuanceForm(forms.Form):
    day = DayField(label="New day")
    at = ClockField(label="Time")
    reason = TextField(label="Why is it continued?", help_text=PUBLIC_WORDS)
    on = effective_date_field("Date of the continuance")


class MinutesForm(forms.Form):
    on = DayField(label="Day it was held")
    minutes = TextField(help_text=f"Who appeared, and what was heard. {PUBLIC_WORDS}")


class CallOffForm(forms.Form):
    on = effective_date_field("Date called off")
    minutes = TextField(label="Why is it called off?", help_text=PUBLIC_WORDS)


class HearingCorrectionForm(forms.Form):
    def __init__(self, *args: Any, hearing: Hearing) -> None:
        super().__init__(*args)
        names = ["subject", "place", *(["minutes"] if hearing.minutes else [])]
        self.initial = {name: getattr(hearing, name) for name in names}
        self.fields.update(model_fields(Hearing, names), reason=reason_field())


class DraftOrderForm(forms.Form):
    def __init__(self, *args: Any, offered: QuerySet[Crossing], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields.update(model_fields(DraftOrder, ["title", "deadline"]))
        self.fields["crossings"] = CrossingsField(offered, help_text="Those already under an order are left out.")
        self.fields["hearing"] = hearing_field()
        self.fields.update(model_fields(DraftOrder, ["effective_on", "summary"]))


class IssueOrderForm(forms.Form):
    on = effective_date_field("Date of the order")


class VariationForm(forms.Form):
    def __init__(self, *args: Any, effect: str, named: QuerySet[Crossing], **options: Any) -> None:
        super().__init__(*args, **options)
        if effect == "amend":
            self.fields["crossings"] = CrossingField(named, label="Crossing", empty_label="Choose one")
            self.fields["railroads"] = RailroadsField(label="Railroads bound from now on")
        else:
            self.fields["crossings"] = CrossingsField(named)
        if effect == "extend":
            self.fields["deadline"] = DayField(label="New deadline")
        self.fields["reasons"] = TextField(help_text=PUBLIC_WORDS)
        self.fields["hearing"] = hearing_field()
        self.fields["on"] = effective_date_field("Date of this order")

    def clean_crossings(self) -> list[Crossing]:
        chosen = self.cleaned_data["crossings"]
        return chosen if isinstance(chosen, list) else [chosen]
