"""The forms for a permit of the past, and for a change in a plant's crossings."""

from typing import Any

from django import forms
from django.db.models import QuerySet

from crossings.forms.fields import CrossingsField, PlantField, RailroadsField, crossing_choices
from crossings.models import Crossing, Plant
from office.current import worded
from office.forms import DayField, TextField, authority_field, model_fields
from office.models import User
from office.uploads import DocumentsField
from permits.book import LaterPermits
from permits.models import Ending, Permit
from permits.towers import HIGHEST_TOWER

NOT_KNOWN = "Leave it blank if it is not known."
ENDINGS = {
    "": "It has not ended, or a later permit of the same tower took its place",
    Ending.RETIRED.value: "The plant was retired",
    Ending.MERGED.value: "Another tower took over its crossings",
    Ending.CANCELLED.value: "It was cancelled",
    Ending.FORFEITED.value: "It was forfeited",
    Ending.UNKNOWN.value: "It ended, and how is not known",
}


def tower_field(**options: Any) -> forms.IntegerField:
    return forms.IntegerField(label="Tower number", min_value=1, max_value=HIGHEST_TOWER, **options)


class PastPermitForm(forms.Form):
    sometimes_needed = ("location", "railroads", "ended_on", "merged_into")

    def __init__(self, *args: Any, actor: User, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["issued_on"] = DayField(label="Date of the permit")
        self.fields["location"] = forms.CharField(
            label="Place", max_length=120, required=False, help_text="The town, and the spot if it has several."
        )
        self.fields["railroads"] = RailroadsField(label="Railroads that cross there", required=False)
        self.fields["crossings"] = CrossingsField(
            crossing_choices(),
            label="Or choose its crossings from the register",
            required=False,
            help_text="For a permit that covers several, or a town in which the same roads cross twice.",
        )
        self.fields["source"] = forms.CharField(
            max_length=300, required=False, help_text="The paper or book that you are entering it from. It is public."
        )
        self.fields["scans"] = DocumentsField(actor, label="Scan of the permit", required=False, hint="It is public.")
        self.fields["tower"] = tower_field(required=False, help_text=NOT_KNOWN)
        self.fields.update(model_fields(Permit, ("machine", "functions", "levers", "installed_by")))
        self.fields["ending"] = forms.ChoiceField(
            label="How did it end?",
            choices=[(value, worded(label)) for value, label in ENDINGS.items()],
            widget=forms.RadioSelect,
            required=False,
            initial="",
        )
        self.fields["ended_on"] = DayField(
            label="Date it ended", required=False, help_text="The first day on which it was no longer in force."
        )
        self.fields["merged_into"] = PlantField(
            Plant.objects.exclude(crossing=None), label="Tower that took over", required=False, empty_label="None"
        )
        self.fields["grounds"] = TextField(label="What is known of its ending", required=False)

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if not answers.get("crossings") or answers.get("railroads"):
            for name, words in (("location", "Give the place"), ("railroads", "Tick the railroads")):
                if not answers.get(name) and name not in self.errors:
                    self.add_error(name, f"{words}, or else only choose its crossings from the register.")
        return answers


class ChangeOfCrossingsForm(forms.Form):
    on = DayField(label="Date of the change", help_text="The first day of the new arrangement.")
    authority = authority_field()

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields.update(model_fields(Permit, ("functions", "levers")))
        for name in ("functions", "levers"):
            self.fields[name].label = f"{self.fields[name].label} afterwards"
            self.fields[name].help_text = NOT_KNOWN


class MergerForm(ChangeOfCrossingsForm):
    field_order = ["into"]

    def __init__(self, *args: Any, plant: Plant, **options: Any) -> None:
        super().__init__(*args, **options)
        others = Plant.objects.exclude(crossing=None).exclude(pk=plant.pk)
        self.fields["into"] = PlantField(others, label="Tower that takes over", empty_label="Choose one")
        self.fields["later_permits"] = forms.ChoiceField(
            label="If that tower has later permits which leave out this plant’s crossings",
            choices=[("", "It has none, or I do not know"), *LaterPermits.choices],
            widget=forms.RadioSelect,
            required=False,
            initial="",
        )
        self.order_fields(self.field_order)


class DroppingForm(ChangeOfCrossingsForm):
    def __init__(self, *args: Any, crossings: QuerySet[Crossing], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["crossings"] = CrossingsField(crossings, label="Crossings that it no longer protects")
        self.order_fields(["crossings"])
