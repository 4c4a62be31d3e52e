from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.models import Railroad
from office.forms import DayField, TextField, effective_date_field
from permits.acts.relief import adopted_equipment, adopted_rules


class EquipmentForm(forms.Form):
    all_optional = True

    has = forms.MultipleChoiceField(
        label="What does the plant have?",
        choices=lambda: adopted_equipment().items(),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    on = effective_date_field("As it has stood since")


class ReliefForm(forms.Form):
    def __init__(self, *args: Any, parties: list[Railroad], on_paper: bool, earlier: bool, **options: Any) -> None:
        super().__init__(*args, **options)
        rules = [
            rule for rule in adopted_rules().values() if rule.relief == "on-a-showing" or (earlier and rule.relief)
        ]
        self.fields["rule_key"] = forms.ChoiceField(
            label="From which rule?",
            help_text="The others allow none.",
            choices=[(rule.key, f"{rule.citation}. {rule.title}") for rule in rules],
            widget=forms.RadioSelect,
        )
        self.fields["railroad"] = party_field(parties, "Carrier")
        label = "The order that granted it, and its extent" if earlier else "Why is the plant safe without it?"
        self.fields["showing"] = TextField(label=label)
        if on_paper and not earlier:
            self.fields["signer"] = forms.CharField(label="Who signed?", max_length=150)
        if on_paper:
            self.fields["on"] = DayField(label="Date granted" if earlier else "Date filed")


class EndReliefForm(forms.Form):
    reasons = TextField(help_text="Every railroad there will see this.")
    on = effective_date_field("First day without relief")


class ReliefDecisionForm(forms.Form):
    is_granted = forms.TypedChoiceField(
        label="Decision",
        choices=[("grant", "Grant it"), ("deny", "Deny it")],
        coerce=lambda answer: answer == "grant",
        widget=forms.RadioSelect({"class": "inline"}),
    )
    reasons = TextField(label="Reasons, and any conditions", help_text="Every railroad there will see this.")
    ends_on = DayField(label="Relief ends on", required=False, help_text="Leave it blank for relief with no term.")
    on = effective_date_field("Date of the decision")
