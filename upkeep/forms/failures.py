"""Forms for signal failures."""

from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.models import Plant, Railroad
from office.calendar import today
from office.dates import long_date
from office.forms import DayField, model_fields, update_reason_field
from office.models import User
from upkeep.acts.failures import accidents_at
from upkeep.models import Defect, SignalFailure
from upkeep.places import at_plant

WHAT_HAPPENED = ("occurred_on", "occurred_at", "description", "cause", "correction", "sent_on")
OF_AN_ACCIDENT = ("learned_on", "learned_at", "telephoned_on", "telephoned_at")
MOST_ACCIDENTS = 10


class AccidentField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"{obj}, on {long_date(obj.day)}"


class DefectField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"Defect {obj.pk}: {obj.in_brief[:120]}"


class FailureForm(forms.Form):
    sometimes_needed = ("accident", "defect", "reason")

    def __init__(self, *args: Any, plant: Plant, failure: SignalFailure | None = None) -> None:
        super().__init__(*args)
        self.fields.update(model_fields(SignalFailure, WHAT_HAPPENED))
        self.fields["sent_on"].help_text = "You send it yourself. This office does not."
        offered = list(accidents_at(plant).order_by("-day").values_list("pk", flat=True)[:MOST_ACCIDENTS])
        linked = failure.accident if failure else None
        offered += [linked.same_as_id or linked.pk] if linked else []
        self.fields["accident"] = AccidentField(
            accidents_at(plant).filter(pk__in=offered).select_related("crossing"),
            label="Did it lead to an accident?",
            help_text="If so, report the accident first, and telephone the federal agency within 24 hours.",
            required=False,
            blank=True,
            empty_label="No",
            widget=forms.RadioSelect,
        )
        if offered:
            self.fields.update(model_fields(SignalFailure, OF_AN_ACCIDENT))
        if failure:
            self.initial = {name: getattr(failure, name) for name in self.fields}
            self.initial["accident"] = linked and (linked.same_as_id or linked.pk)
            self.fields["reason"] = update_reason_field()


class FirstFailureForm(FailureForm):
    def __init__(self, *args: Any, actor: User, plant: Plant, railroads: list[Railroad]) -> None:
        super().__init__(*args, plant=plant)
        self.fields["railroad"] = party_field(railroads, "Whose report is it?")
        defects = Defect.objects.open_on(today()).filter(at_plant(plant))
        if defects.exists():
            self.fields["defect"] = DefectField(
                defects,
                label="Is it one of the open defects?",
                required=False,
                blank=True,
                empty_label="No: open a new one",
                widget=forms.RadioSelect,
            )
        if actor.is_clerk:
            self.fields["on"] = DayField(label="Date the report was received", initial=today())
        self.order_fields(["railroad"])
