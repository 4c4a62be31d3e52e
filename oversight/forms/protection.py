"""Forms for petitions for protection, and citations."""

from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.forms.orders import PUBLIC_WORDS
from crossings.models import Machine, Railroad
from office.current import cite, policies
from office.forms import ClockField, DayField, TextField, effective_date_field, model_fields, reason_field
from office.models import User
from office.uploads import DocumentsField
from oversight.acts.protection_orders import Device
from oversight.costs import Purpose
from oversight.forms.orders import ShareField
from oversight.models import ProtectionCase


class PetitionForm(forms.Form):
    def __init__(self, *args: Any, actor: User, parties: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["petitioner"] = party_field(parties, "Which railroad petitions?")
        self.fields["grounds"] = TextField(
            label="The facts", help_text="The tracks, the traffic, and why it should be protected."
        )
        self.fields["plat"] = DocumentsField(actor, label="Plat of all the tracks")
        if actor.is_clerk:
            self.fields["signer"] = forms.CharField(label="Who signed?", max_length=150)
            self.fields["on"] = DayField(label="Date filed")
        if policies().orders_on_complaint:
            self.fields["plat"].required = False
            if actor.is_clerk:
                self.fields["petitioner"] = party_field(
                    parties, "Whose complaint is it?", required=False, blank=True, empty_label="Not a railroad’s"
                )
                self.fields["signer"].help_text = "If it is no railroad’s, the order will name this person or body."
                self.sometimes_needed = ("petitioner",)


class HearingDayForm(forms.Form):
    day = DayField(label="Day of the hearing")
    at = ClockField(label="Time")
    place = forms.CharField(max_length=120)
    on = effective_date_field("Date of the notice")


class CitationForm(HearingDayForm):
    grounds = TextField(label="Why is it believed dangerous?", help_text="Every railroad there will see this.")
    on = effective_date_field("Date of the citation")
    field_order = ["grounds"]


class ViewForm(forms.Form):
    on = DayField(label="Day of the view")
    view = TextField(label="Who viewed the site, and what did they see?")


class ProtectionOrderForm(forms.Form):
    all_optional = True

    is_agreed = forms.BooleanField(label="The companies have agreed on a device", required=False)
    machine = forms.ChoiceField(label="Kind of machine", choices=[("", "Choose one"), *Machine.choices], required=False)
    description = TextField(
        label="Switches, signals and other appliances, and where they go",
        help_text=f"Needed unless the companies have agreed. {PUBLIC_WORDS}",
        required=False,
    )

    def __init__(self, *args: Any, parties: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        self.parties = parties if len(parties) > 1 else []
        self.divides_operation = policies().newcomer_pays_maintenance
        labels = {purpose: purpose.label for purpose in (Purpose.BUILDING, Purpose.UPKEEP)}
        newcomer_hint = "If so it pays for both building and upkeep."
        if self.divides_operation:
            labels[Purpose.OPERATION] = "With a newcomer, operation alone"
            newcomer_hint = "If so it pays for building and maintenance. Give only the shares of operation, at the end."
        if not self.parties:
            del self.fields["is_agreed"]
            self.fields["description"].help_text = PUBLIC_WORDS
        elif not policies().orders_on_complaint:
            self.fields["newcomer"] = party_field(
                parties,
                "Is one of them newly crossing the others?",
                required=False,
                blank=True,
                empty_label="No: the shares are below",
                help_text=newcomer_hint,
            )
        for purpose, cost in labels.items():
            for party in self.parties:
                label = f"{cost}: share of the {party.abbreviation}"
                self.fields[f"{purpose}-{party.code}"] = ShareField(
                    label=label, help_text="Like 40% or 1/3.", required=False
                )
        if policies().orders_on_complaint:
            self.fields["speed"] = TextField(label="Any limit on the speed of trains", required=False)
            self.fields["deadline"] = DayField(label="Time allowed: the last day")
        self.fields["on"] = effective_date_field("Date of the order")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        given["device"] = Device(given.pop("machine", ""), given.pop("description", ""), given.pop("is_agreed", False))
        for purpose in Purpose.values:
            shares = {party: given.pop(f"{purpose}-{party.code}", None) for party in self.parties}
            given[purpose] = {party: share for party, share in shares.items() if share is not None}
        if self.divides_operation and given.get("newcomer") and not given[Purpose.OPERATION]:
            first = f"{Purpose.OPERATION}-{self.parties[0].code}"
            if first not in self.errors:
                self.add_error(first, f"Give the shares of operation, which the order must divide ({cite('order')}).")
        return given


class DismissalForm(forms.Form):
    reasons = TextField(help_text=PUBLIC_WORDS)
    on = effective_date_field("Date of the order")


class CaseCorrectionForm(forms.Form):
    def __init__(self, *args: Any, case: ProtectionCase) -> None:
        super().__init__(*args)
        names = ["opened_on", "grounds", *(["viewed_on", "view"] if case.viewed_on else [])]
        self.initial = {name: getattr(case, name) for name in names}
        self.fields.update(model_fields(ProtectionCase, names), reason=reason_field())
        for field in self.fields.values():
            field.required = True
