from typing import Any

from django import forms
from django.db.models import Model, QuerySet

from crossings.models import Crossing, Order, OrderLine, Railroad
from crossings.roster import abbreviated
from office.forms import TextField, office_field, reason_field

PROVENANCE = ["source", "note"]
PRINTED = ["printed_location", "printed_railroads"]


class RailroadsField(forms.ModelMultipleChoiceField):
    def __init__(self, **options: Any) -> None:
        super().__init__(Railroad.objects.all(), widget=forms.CheckboxSelectMultiple({"class": "many"}), **options)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))


def crossing_label(crossing: Crossing) -> str:
    """One town can hold several crossings, so a choice of them names the roads too."""
    return f"{crossing}: {abbreviated(party.railroad for party in crossing.parties.all())}"


def crossing_choices() -> QuerySet[Crossing]:
    return Crossing.objects.prefetch_related("parties__railroad")


class CrossingField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Model) -> str:
        assert isinstance(obj, Crossing)
        return crossing_label(obj)


class LinesField(TextField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        lines = (" ".join(line.split()) for line in super().clean(value).splitlines())
        return list(dict.fromkeys(filter(None, lines)))


class CodeField(forms.CharField):
    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").upper()


class RecordForm(forms.ModelForm):
    """Adds a record, or with an instance corrects one, and then asks why."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["reason"] = reason_field()


class RailroadForm(RecordForm):
    code = CodeField(max_length=12, help_text="Its initials, such as GHSA.")
    aliases = LinesField(required=False, help_text="Other spellings and abbreviations in use, one to a line.")

    class Meta:
        model = Railroad
        fields = ["name", "code", "abbreviation", "aliases", "successor", "succeeded_on", *PROVENANCE]
        formfield_callback = office_field


class CrossingForm(RecordForm):
    railroads = RailroadsField(label="Railroads that cross here")

    class Meta:
        model = Crossing
        fields = [
            "location",
            "railroads",
            "list_number",
            "known_from",
            "plan_approved_by",
            *PRINTED,
            *PROVENANCE,
            "is_doubtful",
        ]
        formfield_callback = office_field


class OrderForm(RecordForm):
    class Meta:
        model = Order
        fields = ["title", "kind", "dated", "heard_on", "effective_on", "deadline", "summary", *PROVENANCE]
        widgets = {"kind": forms.RadioSelect}
        formfield_callback = office_field


class OrderLineForm(RecordForm):
    crossing = CrossingField(crossing_choices(), empty_label="Choose one")
    crossed = RailroadsField(
        label="Roads crossed", required=False, help_text="Tick none to name every other road at the crossing."
    )

    class Meta:
        model = OrderLine
        fields = ["railroad", "crossing", "crossed", *PRINTED, "note", "is_struck"]
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["is_struck"]
