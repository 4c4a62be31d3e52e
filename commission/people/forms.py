"""Forms for accounts, passwords and signing in."""

from typing import Any

from django import forms
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password

from crossings.forms.fields import RailroadsField
from office.current import title_choices, worded
from office.models import Role


class PersonForm(forms.Form):
    sometimes_needed = ("title", "railroads")

    name = forms.CharField(max_length=150)
    email = forms.EmailField(label="Email address", max_length=254)
    role = forms.ChoiceField(
        choices=lambda: [(role, worded(label)) for role, label in Role.choices],
        widget=forms.RadioSelect,
        help_text="Railroad staff draft filings. An officer drafts and signs them.",
    )
    title = forms.ChoiceField(
        label="An officer’s title",
        choices=title_choices,
        required=False,
        widget=forms.RadioSelect({"class": "inline"}),
    )
    railroads = RailroadsField(label="Railroads served", required=False, help_text="For officers and staff only.")
    also_administrator = forms.BooleanField(label="This clerk or inspector is an administrator too", required=False)


class ChangePersonForm(PersonForm):
    is_active = forms.BooleanField(label="Active: untick to end this person’s access at once", required=False)


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": "That address and password do not match an active account.",
    }


class AddressForm(forms.Form):
    email = forms.EmailField(label="Your email address", max_length=254)


class PasswordForm(forms.Form):
    password = forms.CharField(
        strip=False,
        help_text="At least 10 characters.",
        validators=[validate_password],
        widget=forms.PasswordInput({"autocomplete": "new-password"}),
    )
    again = forms.CharField(
        label="The password again", strip=False, widget=forms.PasswordInput({"autocomplete": "new-password"})
    )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if {"password", "again"} <= answers.keys() and answers.pop("again") != answers["password"]:
            self.add_error("again", "The two passwords differ.")
        return answers


class FirstAdministratorForm(PasswordForm):
    name = forms.CharField(label="Your name", max_length=150)
    email = forms.EmailField(label="Your email address", max_length=254)
    field_order = ["name", "email"]
