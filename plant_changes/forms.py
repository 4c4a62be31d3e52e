"""Forms for applications to change a plant, and for protests."""

from datetime import timedelta
from typing import Any

from django import forms

from crossings.forms.orders import PUBLIC_WORDS
from crossings.models import Crossing, Plant, Railroad
from office.calendar import today
from office.forms import DayField, TextField, effective_date_field, model_fields
from office.models import User
from office.uploads import DocumentsField
from plant_changes.acts.applying import Contents
from plant_changes.acts.deciding import DAYS_OF_NOTICE
from plant_changes.models import ITEMS, ChangeApplication, Protest

Kind = ChangeApplication.Kind
PRINTS = (
    "To scale, with the present and proposed tracks and signals, the carrier, division, place, state and timetable "
    "directions. Where stopping distances matter, add curves, grades, speeds and the lengths of the circuits."
)
PROTEST_FIELDS = ("name", "contact", "interest", "grounds", "hearing_request")


class ApplicationForm(forms.Form):
    """Cleans to `contents`; and for a clerk, also to `on` and `signers`."""

    def __init__(
        self, *args: Any, actor: User, plant: Plant, parties: list[Railroad], amending: ChangeApplication | None = None
    ) -> None:
        super().__init__(*args)
        self.fields["kind"] = forms.ChoiceField(
            label="What do you ask?", choices=Kind.choices, widget=forms.RadioSelect
        )
        crossings = plant.permits.newest_first()[0].crossings.all()
        if len(crossings) > 1:
            self.fields["dropped_crossings"] = forms.ModelMultipleChoiceField(
                Crossing.objects.filter(pk__in=crossings),
                label="Crossings that a decrease would leave unprotected",
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
        self.fields["applicants"] = forms.ModelMultipleChoiceField(
            Railroad.objects.filter(pk__in=[party.pk for party in parties]),
            label="Which railroads does it affect?",
            help_text="They apply together, and an officer of each signs.",
            initial=parties,
            widget=forms.CheckboxSelectMultiple,
        )
        if len(parties) > 1:
            self.fields["others_were_notified"] = forms.BooleanField(
                label="Any railroad here that is not ticked has been notified of this application", required=False
            )
        self.fields.update(model_fields(ChangeApplication, ITEMS))
        present = amending.prints.all() if amending else ()
        self.fields["prints"] = DocumentsField(actor, present=present, label="Prints", hint=PRINTS)
        if amending:
            self.initial = {name: getattr(amending, name) for name in ("kind", "others_were_notified", *ITEMS)}
            self.initial["applicants"] = amending.applicants.all()
            self.initial["dropped_crossings"] = amending.dropped_crossings.all()
        self.signing = parties if actor.is_clerk else []
        for party in self.signing:
            label = f"Who signed for the {party.abbreviation}?"
            self.fields[f"signer-{party.code}"] = forms.CharField(label=label, max_length=200, required=False)
        self.sometimes_needed = [f"signer-{party.code}" for party in self.signing]
        if actor.is_clerk:
            self.fields["on"] = DayField(label="Date filed", initial=today())

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if self.errors:
            return answers
        on_paper = {}
        if self.signing:
            signers = {party: answers.pop(f"signer-{party.code}") for party in self.signing}
            on_paper = {"on": answers.pop("on"), "signers": signers}
        contents = Contents(
            applicants=list(answers.pop("applicants")),
            prints=answers.pop("prints"),
            dropped_crossings=list(answers.pop("dropped_crossings", ())),
            items=answers,
        )
        return {"contents": contents, **on_paper}


class SigningForm(forms.Form):
    sign = forms.BooleanField(
        label="I have read this application, and sign it for my railroad",
        error_messages={"required": "Tick the box to sign."},
    )


class NoticeForm(forms.Form):
    on = effective_date_field("Date of the notice")
    closes_on = DayField(
        label="Last day for protests", help_text=f"The rules set no time. We offer {DAYS_OF_NOTICE} days."
    )

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.initial = {"on": today(), "closes_on": today() + timedelta(DAYS_OF_NOTICE)}


class DecisionForm(forms.Form):
    sometimes_needed = ("effective_on",)

    is_granted = forms.TypedChoiceField(
        label="Decision",
        choices=[("grant", "Grant it"), ("deny", "Deny it")],
        coerce=lambda answer: answer == "grant",
        widget=forms.RadioSelect({"class": "inline"}),
    )
    reasons = TextField(help_text=PUBLIC_WORDS)
    conditions = TextField(label="Conditions of a grant", required=False)
    effective_on = DayField(
        label="A grant takes effect on", required=False, help_text="The register changes by itself on that day."
    )

    def __init__(self, *args: Any, application: ChangeApplication) -> None:
        super().__init__(*args)
        self.initial = {"on": today(), "effective_on": max(today(), application.completes_on)}
        if application.kind != Kind.DISCONTINUE:
            self.fields.update(model_fields(ChangeApplication, ["functions", "levers"]))
            self.fields["functions"].help_text = "Left empty, the register will say that they are not known."
        self.fields["on"] = effective_date_field("Date of the decision")


class NewDateForm(forms.Form):
    effective_on = DayField(label="It takes effect on")
    reason = TextField(label="Why?", help_text="Every railroad there will see this.")


class WithdrawalForm(forms.Form):
    reason = TextField(label="Why is it withdrawn?", help_text="If it has had public notice, so will this.")

    def __init__(self, *args: Any, actor: User) -> None:
        super().__init__(*args)
        if actor.is_clerk:
            self.fields["on"] = DayField(label="Date withdrawn", initial=today())


class ProtestForm(forms.Form):
    def __init__(self, *args: Any, on_paper: bool = False) -> None:
        super().__init__(*args)
        self.fields.update(model_fields(Protest, PROTEST_FIELDS))
        self.fields["served"] = forms.BooleanField(
            label="I certify that a copy has been sent to each applicant",
            error_messages={"required": "Send a copy to each applicant, and tick the box."},
        )
        if on_paper:
            labels = ("Name", "Email or postal address", "Their interest", "The grounds", "Why they ask for a hearing")
            for name, label in zip(PROTEST_FIELDS, labels, strict=True):
                self.fields[name].label = label
            self.fields["served"].label = "It certifies that a copy was sent to each applicant"
            self.fields["on"] = DayField(label="Date received", initial=today())

    def clean(self) -> dict[str, Any]:
        self.cleaned_data.pop("served", None)
        return self.cleaned_data


class ReviewForm(forms.Form):
    sometimes_needed = ("reason",)

    show = forms.TypedChoiceField(
        label="What is to be done with it?",
        choices=[("show", "Show it to everyone"), ("set-aside", "Set it aside")],
        coerce=lambda answer: answer == "show",
        widget=forms.RadioSelect,
    )
    reason = TextField(label="If it is set aside, why?", required=False, help_text="Only the Commission sees this.")
