"""Forms for decrees, traffic returns, costs and referrals."""

from fractions import Fraction
from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.forms.orders import PUBLIC_WORDS, hearing_field
from crossings.models import Decree, Railroad
from crossings.roster import abbreviated
from crossings.shares import parse_share
from interlocking.wording import full_stop
from office.forms import DayField, MoneyField, TextField, effective_date_field, model_fields, update_reason_field
from oversight.compliance import Obligation
from oversight.costs import Basis
from oversight.models import Referral
from oversight.traffic import Traffic


class DecreeForm(forms.Form):
    def __init__(self, *args: Any, parties: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["newcomer"] = party_field(parties, "Which railroad is building across the other?")
        self.fields["mode"] = forms.ChoiceField(
            label="How is the crossing to be made?", choices=Decree.Mode.choices, widget=forms.RadioSelect
        )
        self.fields["reasons"] = TextField(help_text=PUBLIC_WORDS)
        self.fields["hearing"] = hearing_field()
        self.fields["on"] = effective_date_field("Date of the decree")


class TrafficReturnForm(forms.Form):
    all_optional = True

    def __init__(self, *args: Any, railroad: Railroad, traffic: list[Traffic], on_paper: bool) -> None:
        super().__init__(*args)
        self.traffic = traffic
        for each in traffic:
            last = each.counts[railroad]
            self.fields[f"trains_{each.crossing.pk}"] = forms.DecimalField(
                label=f"Trains a day at {each.crossing}",
                help_text=abbreviated(each.counts) + (f". Last returned: {last}" if last else ""),
                min_value=0,
                max_digits=7,
                decimal_places=3,
                required=False,
            )
            self.fields[f"separable_{each.crossing.pk}"] = forms.BooleanField(
                label=f"Separating the grades at {each.crossing} is practicable",
                required=False,
                initial=last and last.separation_practicable,
            )
        if on_paper:
            self.fields["on"] = DayField(label="Date the return was received")

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        counts = {}
        for crossing in (each.crossing for each in self.traffic):
            trains = f"trains_{crossing.pk}"
            separable = f"separable_{crossing.pk}"
            if given.get(trains) is not None:
                counts[crossing] = (given[trains], given[separable])
            elif separable in self.changed_data and trains not in self.errors:
                self.add_error(trains, f"Give the trains a day at {crossing} too.")
        return {"counts": counts, **({"on": given["on"]} if "on" in given else {})}


class SumForm(forms.Form):
    all_optional = True
    amount = MoneyField(label="Sum to divide", required=False)


class ShareField(forms.CharField):
    widget = forms.TextInput({"class": "day"})

    def clean(self, value: Any) -> Fraction | None:
        try:
            return parse_share(text) if (text := super().clean(value)) else None
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class CostTermsForm(forms.Form):
    def __init__(self, *args: Any, basis: str, parties: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        self.parties = parties
        if basis == Basis.NEWCOMER:
            self.fields["newcomer"] = party_field(parties, "Which railroad built across the other?")
        for party in parties:
            if basis == Basis.LEVERS:
                self.fields[party.code] = forms.IntegerField(
                    label=f"Levers for the {party}", min_value=0, max_value=10_000
                )
            elif basis in (Basis.CONTRACT, Basis.ORDER):
                self.fields[party.code] = ShareField(label=f"Share of the {party}", help_text="Like 40% or 1/3.")
        self.fields["authority"] = TextField(
            label="Where do these terms come from?", help_text="The contract, return or order, with its date."
        )

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        weights = {party: Fraction(given[party.code]) for party in self.parties if party.code in given}
        return {
            "authority": given.get("authority"),
            "weights": {given["newcomer"]: Fraction(1)} if "newcomer" in given else weights,
        }


class InformationForm(forms.Form):
    def __init__(self, *args: Any, rows: list[Obligation], **options: Any) -> None:
        super().__init__(*args, **options)
        self.fields["counts"] = forms.MultipleChoiceField(
            label="Crossings to charge",
            help_text="Possible duplicates are left unticked.",
            choices=[
                (row.key, f"{full_stop(row.crossing)} {row.arithmetic}{row.crossing.duplicate_note}") for row in rows
            ],
            initial=[row.key for row in rows if not row.crossing.is_doubtful],
            widget=forms.CheckboxSelectMultiple,
        )
        self.fields.update(model_fields(Referral, ["verifier"]))


class ReferralForm(forms.Form):
    all_optional = True

    def __init__(self, *args: Any, referral: Referral) -> None:
        super().__init__(*args)
        names = ("lodged_on", "outcome", "decided_on", "recovered", "note")
        self.initial = {name: getattr(referral, name) for name in names}
        self.fields.update(model_fields(Referral, names), reason=update_reason_field())
