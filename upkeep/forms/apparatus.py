"""The forms of a plant's list of apparatus."""

from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.models import Railroad
from office.calendar import today
from office.forms import DayField, QuickSelect, TextField, model_fields, update_reason_field
from upkeep.models import Alteration, Apparatus
from upkeep.periodic.catalogue import kind_label, kinds_in_effect
from upkeep.periodic.readings import parse_reading, show_reading
from upkeep.periodic.same_day import closing_passes
from upkeep.periodic.suggestions import Suggestion


class SecondsField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return show_reading(value, "seconds") if isinstance(value, Decimal) else value

    def clean(self, value: Any) -> Decimal | None:
        text = super().clean(value)
        try:
            return parse_reading(text, "seconds") if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class PieceForm(forms.Form):
    sometimes_needed = ("set_seconds", "reason")

    def __init__(self, *args: Any, railroads: list[Railroad], piece: Apparatus | None = None) -> None:
        super().__init__(*args)
        self.fields.update(model_fields(Apparatus, ["name"]))
        self.fields["kind"] = forms.ChoiceField(
            label="Kind", choices=[("", "Choose one"), *kinds_in_effect().items()], widget=QuickSelect
        )
        self.fields["railroad"] = party_field(railroads, "Which railroad maintains it?")
        self.fields["set_seconds"] = SecondsField(
            label="Set time", required=False, max_length=40, help_text="Of a timer only, such as 4:30 or 270 seconds."
        )
        self.fields.update(model_fields(Apparatus, ["new_on", "retired_on"] if piece else ["new_on"]))
        if piece:
            self.initial = {name: getattr(piece, name) for name in self.fields}
            self.fields["retired_on"].help_text = "The first day on which it was gone for good. It is then due no test."
            self.fields["reason"] = update_reason_field()


class FromPlanForm(forms.Form):
    """One choice for each piece that the plan implies: whose it is, or that it is left out."""

    all_optional = True

    def __init__(self, *args: Any, suggestions: Sequence[Suggestion], railroads: list[Railroad]) -> None:
        super().__init__(*args)
        self.by_code = {railroad.code: railroad for railroad in railroads}
        self.suggestions = {f"piece-{position}": each for position, each in enumerate(suggestions)}
        choices = [*((code, each.abbreviation) for code, each in self.by_code.items()), ("", "Leave it out")]
        for name, suggestion in self.suggestions.items():
            self.fields[name] = forms.ChoiceField(
                label=suggestion.name,
                help_text=kind_label(suggestion.kind),
                choices=choices,
                initial=next((each.code for each in railroads if each.pk == suggestion.railroad_id), ""),
                required=False,
                widget=forms.RadioSelect({"class": "inline"}),
            )

    def clean(self) -> dict[str, Any]:
        pieces = [
            Apparatus(name=suggestion.name, kind=suggestion.kind, railroad=self.by_code[code])
            for name, suggestion in self.suggestions.items()
            if (code := self.cleaned_data.get(name))
        ]
        if not pieces:
            raise forms.ValidationError("Every piece is left out. Choose the railroad of at least one.")
        return {"pieces": pieces}


class AlterationForm(forms.Form):
    kind = forms.ChoiceField(label="What happened to it?", choices=Alteration.Kind.choices, widget=forms.RadioSelect)
    on = DayField(label="On what day?", initial=today)
    text = TextField(label="What was done?")
    was_tested_after = forms.TypedChoiceField(
        label="It passed a test that day. Which came first?",
        choices=[("work", "This, and then the test"), ("test", "The test, and then this")],
        coerce=lambda first: first == "work",
        empty_value=None,
        widget=forms.RadioSelect,
        error_messages={"required": "Choose an answer."},
    )

    def __init__(self, *args: Any, piece: Apparatus | None = None) -> None:
        super().__init__(*args)
        if not (piece and self.is_bound and self._passed_that_day(piece)):
            del self.fields["was_tested_after"]

    def _passed_that_day(self, piece: Apparatus) -> bool:
        try:
            return bool(closing_passes(piece, self.fields["on"].clean(self.data.get("on"))))
        except forms.ValidationError:
            return False  # The field reports it.
