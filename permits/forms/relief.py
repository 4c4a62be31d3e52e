"""Forms for relief and variances."""

from collections.abc import Iterable
from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.models import Railroad
from interlocking.findings import Finding
from office.forms import DayField, TextField, effective_date_field
from permits.acts.relief import adopted_equipment, adopted_rules
from permits.conformity import Conformity, Section
from permits.forms.extent import ExtentFields


class EquipmentForm(forms.Form):
    all_optional = True

    has = forms.MultipleChoiceField(
        label="What does the plant have?",
        choices=lambda: adopted_equipment().items(),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    on = effective_date_field("As it has stood since")
    reason = TextField(
        required=False, help_text="Needed only if you untick something under which the plant has failed."
    )


class ReliefForm(forms.Form):
    def __init__(
        self,
        *args: Any,
        parties: list[Railroad],
        on_paper: bool,
        earlier: bool,
        conformity: Conformity | None = None,
        **options: Any,
    ) -> None:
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
        label = "The order that granted it, and its terms" if earlier else "Why is the plant safe without it?"
        self.fields["showing"] = TextField(label=label)
        if on_paper and not earlier:
            self.fields["signer"] = forms.CharField(label="Who signed?", max_length=150)
        if on_paper:
            self.fields["on"] = DayField(label="Date granted" if earlier else "Date filed")
        self.extents = {}
        if earlier and conformity:
            self.extents = {rule.key: ExtentFields(self, conformity.section_on(rule)) for rule in rules}
            self.sometimes_needed = [name for fields in self.extents.values() for name in fields.spots]

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        extents = {key: fields.take(answers) for key, fields in self.extents.items()}
        if answers.get("rule_key") in extents:
            answers["extent"] = extents[answers["rule_key"]]
        return answers


class EndReliefForm(forms.Form):
    reasons = TextField(help_text="Every railroad there will see this.")
    on = effective_date_field("First day without it")


class ExtentForm(forms.Form):
    """Asks how far the plant may depart from one rule, before the fields named in `closing`."""

    closing: tuple[str, ...] = ()

    def __init__(
        self, *args: Any, section: Section | None = None, planned: Iterable[Finding] = (), **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.extent = ExtentFields(self, section, planned) if section else None
        self.sometimes_needed = list(self.extent.spots) if self.extent else []
        self.order_fields([name for name in self.fields if name not in self.closing])

    def clean(self) -> dict[str, Any]:
        if self.extent:
            self.cleaned_data["extent"] = self.extent.take(self.cleaned_data)
        return self.cleaned_data


class VarianceForm(ExtentForm):
    closing = ("reasons", "on")
    reasons = TextField(label="What is allowed, and why", help_text="Every railroad there will see this.")
    on = effective_date_field("Date allowed")


class ReliefDecisionForm(ExtentForm):
    closing = ("reasons", "ends_on", "on")
    is_granted = forms.TypedChoiceField(
        label="Decision",
        choices=[("grant", "Grant it"), ("deny", "Deny it")],
        coerce=lambda answer: answer == "grant",
        widget=forms.RadioSelect({"class": "inline"}),
    )
    reasons = TextField(label="Reasons, and any conditions", help_text="Every railroad there will see this.")
    ends_on = DayField(
        label="First day without relief", required=False, help_text="Leave it blank for relief with no term."
    )
    on = effective_date_field("Date of the decision")
