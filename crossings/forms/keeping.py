"""Forms for adding and correcting railroads, crossings and orders."""

from typing import Any

from django import forms

from crossings.acts.orders import ENTERED_KINDS
from crossings.forms.fields import CrossingField, RailroadChoiceField, RailroadsField, crossing_choices
from crossings.models import Crossing, Order, OrderLine, Railroad
from office.current import policies, worded
from office.forms import LinesField, office_field, reason_field

PROVENANCE = ["source", "note"]
PRINTED = ["printed_location", "printed_railroads"]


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
        fields = ["name", "code", "abbreviation", "aliases", "postal_address", "successor", "succeeded_on", *PROVENANCE]
        field_classes = {"successor": RailroadChoiceField}
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if self.instance.pk:
            self.fields["successor"].help_text = "Only to put a mistake right. A takeover has a page of its own."


class CrossingForm(RecordForm):
    railroads = RailroadsField(label="Railroads that cross here")

    class Meta:
        model = Crossing
        fields = [
            "location",
            "kind",
            "railroads",
            "list_number",
            "known_from",
            "plan_approved_by",
            "latitude",
            "longitude",
            *PRINTED,
            *PROVENANCE,
            "is_doubtful",
        ]
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        covers = policies().covers
        if len(covers) > 1:
            choices = [(kind, Crossing.Kind(kind).label) for kind in covers]
            self.fields["kind"] = forms.ChoiceField(
                choices=choices, initial=covers[0], widget=forms.RadioSelect({"class": "inline"})
            )
            self.fields["railroads"].help_text = "A junction or a drawbridge may have only one."
        else:
            del self.fields["kind"]
        if self.instance.pk:
            self.fields["railroads"].help_text = "All that were ever here. Joining and leaving have pages of their own."


class OrderForm(RecordForm):
    sometimes_needed = ("deadline",)

    kind = forms.ChoiceField(
        choices=[(kind.value, kind.label) for kind in ENTERED_KINDS],
        initial=Order.Kind.INTERLOCKING,
        widget=forms.RadioSelect,
    )

    class Meta:
        model = Order
        fields = ["title", "kind", "dated", "heard_on", "effective_on", "deadline", "summary", *PROVENANCE]
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["deadline"].help_text = worded(str(self.fields["deadline"].help_text))
        if self.instance.kind not in ENTERED_KINDS:
            for name in ("kind", "effective_on", "deadline"):
                del self.fields[name]


class OrderLineForm(RecordForm):
    crossing = CrossingField(crossing_choices(), empty_label="Choose one")
    crossed = RailroadsField(
        label="Roads crossed", required=False, help_text="Tick none to name every other road at the crossing."
    )

    class Meta:
        model = OrderLine
        fields = ["railroad", "crossing", "crossed", *PRINTED, "note", "is_struck"]
        field_classes = {"railroad": RailroadChoiceField}
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        if not self.instance.pk:
            del self.fields["is_struck"]
