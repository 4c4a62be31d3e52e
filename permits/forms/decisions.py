"""Forms for the Commission's decisions."""

from typing import Any

from django import forms
from django.utils.html import format_html_join

from crossings.forms.fields import CrossingsField, PlantField, crossing_choices
from crossings.models import Plant
from office.current import policies, the_office
from office.forms import DayField, TextField, effective_date_field, model_fields, reason_field
from office.models import User
from office.uploads import DocumentsField
from permits.acts.permit_corrections import PERMIT_FACTS
from permits.acts.protected_crossings import has_correctable_crossings
from permits.forms.past import tower_field
from permits.models import Permit
from permits.towers import HIGHEST_TOWER
from permits.variances import Shortfall

SHOWN_TO_PARTIES = "Every party will see this."
SHOWN_TO_PUBLIC = "This goes to every party, and into the public register."


class ApprovingForm(forms.Form):
    """Asks who approves, where that is by name, and why any failed measurement is allowed."""

    def __init__(self, *args: Any, shortfalls: list[Shortfall], **options: Any) -> None:
        super().__init__(*args, **options)
        self.sometimes_needed = [each.key for each in shortfalls]
        if needed := policies().approvers:
            self.fields["commissioners"] = forms.MultipleChoiceField(
                label="Commissioners who approve",
                help_text=f"At least {needed}.",
                choices=[(name, name) for name in the_office().commissioners],
                widget=forms.CheckboxSelectMultiple,
            )
        for each in shortfalls:
            self.fields[each.key] = TextField(
                label=f"Reason for a variance from {each.name}",
                help_text=format_html_join("", "<div>{}</div>", ((finding.message,) for finding in each.findings)),
                required=False,
            )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        answers["variances"] = {key: answers.pop(key, "") for key in self.sometimes_needed}
        return answers


class ApprovalForm(ApprovingForm):
    on = effective_date_field("Date of approval")
    reasons = TextField(label="Remarks", required=False, help_text=SHOWN_TO_PARTIES)


class PlanReportForm(forms.Form):
    recommends = forms.TypedChoiceField(
        label="Should the plan be approved?",
        choices=[("yes", "Yes"), ("no", "No")],
        coerce=lambda answer: answer == "yes",
        widget=forms.RadioSelect({"class": "inline"}),
    )
    report = TextField(label="What did the examination find?", help_text=SHOWN_TO_PARTIES)
    on = effective_date_field("Date of the report")


class ReasonsForm(forms.Form):
    on = effective_date_field("Date of the decision")
    reasons = TextField(help_text=SHOWN_TO_PARTIES)


class WithdrawalForm(forms.Form):
    on = effective_date_field("Date withdrawn")
    reason = TextField(label="Why is it withdrawn?", help_text=SHOWN_TO_PARTIES)


class RepairsForm(forms.Form):
    on = effective_date_field("Date reported")
    repairs = TextField(label="What has been repaired?", help_text="Answer each defect that the inspector found.")


class IssueForm(ApprovingForm):
    on = effective_date_field("Date of the permit")

    def __init__(self, *args: Any, next_tower: int | None, **options: Any) -> None:
        super().__init__(*args, **options)
        if next_tower:
            self.fields["tower"] = forms.IntegerField(
                label="Tower number on a paper permit",
                help_text=f"Leave it blank, and the plant gets the lowest number never used: now {next_tower}.",
                required=False,
                min_value=1,
                max_value=HIGHEST_TOWER,
            )


class CancellationForm(forms.Form):
    on = DayField(label="Date of cancellation", help_text="The first day on which trains must stop again.")
    grounds = TextField(help_text=SHOWN_TO_PUBLIC)


class ForfeitureForm(forms.Form):
    on = DayField(label="Date of the change", help_text="The day the change was made, not the day it was found.")
    grounds = TextField(label="What was changed without approval?", help_text=SHOWN_TO_PUBLIC)


class RetirementForm(forms.Form):
    on = DayField(label="Date retired", help_text="The first day on which it no longer protects the crossing.")
    merged_into = PlantField(
        Plant.objects.filter(retired_on=None).exclude(crossing=None),
        required=False,
        empty_label="Not merged",
        help_text="Only if trains must stop here until a later permit of that plant covers this crossing.",
    )
    grounds = TextField(label="Why is it retired?", help_text=SHOWN_TO_PUBLIC)


class DateCorrectionForm(forms.Form):
    on = DayField(label="The right date")
    reason = reason_field()


class RetirementCorrectionForm(DateCorrectionForm):
    on = DayField(label="Date retired", required=False, help_text="Clear it if the plant was retired in error.")


class PermitCorrectionForm(forms.Form):
    def __init__(self, *args: Any, permit: Permit, actor: User | None = None) -> None:
        names = [name for name in PERMIT_FACTS if permit.has_own_ending or name not in ("ended_on", "grounds")]
        super().__init__(*args)
        self.initial = {name: getattr(permit, name) for name in names}
        self.initial["tower"] = permit.plant.tower
        self.fields["tower"] = tower_field(
            required=False,
            help_text="It changes on all the plant’s permits. The wrong number is free again.",
        )
        if permit.case_id is None:
            names = [*names, "source"]
        self.fields.update(model_fields(Permit, names))
        if "source" in self.fields:
            self.initial["source"] = permit.source
            self.fields["source"].help_text = ""
        if "source" in self.fields and actor:
            present = list(permit.scans.all())
            self.fields["scans"] = DocumentsField(actor, present=present, label="Scan of the permit", required=False)
        if has_correctable_crossings(permit):
            self.initial["crossings"] = list(permit.crossings.values_list("pk", flat=True))
            self.fields["crossings"] = CrossingsField(
                crossing_choices(),
                label="Crossings that it protects",
                required=False,
                help_text="As it was granted. For a later change, merge a plant or drop a crossing instead.",
            )
        if "ended_on" in self.fields:
            self.fields["ended_on"].help_text = "Clear this only if the ending itself was entered in error."
        self.fields["reason"] = reason_field()

    def clean_crossings(self) -> Any:
        """A program may leave the field out. A person who unticks them all has made a slip."""
        if "crossings_find" in self.data and not self.cleaned_data["crossings"]:
            raise forms.ValidationError("A permit protects at least one crossing. To undo it, strike it out.")
        return self.cleaned_data["crossings"]
