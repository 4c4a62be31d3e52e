"""The form that asks why a mistake is put right."""

from django import forms

from office.forms import TextField


class ReasonForm(forms.Form):
    reason = TextField(
        label="What was the mistake?",
        help_text="The docket keeps this. Where the record is public, so is the reason.",
    )
