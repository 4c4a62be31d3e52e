"""Forms for fees, deposits and bills."""

from decimal import Decimal
from typing import Any

from django import forms

from crossings.accounts import CHARGES, Kind
from crossings.forms.fields import party_field
from crossings.models import Railroad
from office.current import policies
from office.forms import MoneyField, TextField, effective_date_field


class EntryForm(forms.Form):
    def __init__(self, *args: Any, kind: str, parties: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        if kind in CHARGES:
            self.fields["words"] = forms.CharField(label="What was it for?", max_length=300)
        else:
            self.fields["railroad"] = party_field(parties, "Railroad")
        if kind == Kind.FEE:
            self.sometimes_needed = ("days",)
            self.fields["days"] = forms.DecimalField(
                label="Days worked",
                help_text=f"At ${policies().daily_fee} a day.",
                required=False,
                min_value=Decimal("0.25"),
                max_digits=5,
                decimal_places=2,
            )
        label = "Or the sum that the Commission allows instead" if kind == Kind.FEE else "Sum"
        self.fields["amount"] = MoneyField(label=label, required=kind != Kind.FEE)
        if kind not in CHARGES:
            self.fields["words"] = forms.CharField(label="Note", max_length=300, required=False)
        self.fields["on"] = effective_date_field("Date")


class BillForm(forms.Form):
    on = effective_date_field("Date of the bill")


class StrikeForm(forms.Form):
    reason = TextField(label="Why is it struck?", help_text="It stays on the page, with this reason.")
