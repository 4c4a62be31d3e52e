"""Forms for accidents."""

from typing import Any

from django import forms

from crossings.forms.fields import check_party_on
from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from office.dates import long_date
from office.file_kinds import PICTURES
from office.forms import DayField, TextField, model_fields
from office.models import Document, Role, User
from office.uploads import DocumentsField
from oversight.models import AccidentReport
from oversight.models.accidents import DETAILS, FIRST_REPORT


def _photographs_field(actor: User, present: list[Document]) -> DocumentsField:
    """A bad photograph never holds back the report."""
    return DocumentsField(actor, present=present, label="Photographs", allowed=PICTURES, required=False, lenient=True)


class FirstReportForm(forms.Form):
    def __init__(
        self, *args: Any, actor: User, railroads: list[Railroad], crossing: Crossing | None = None, **options: Any
    ) -> None:
        super().__init__(*args, **options)
        self.crossing = crossing
        if len(railroads) > 1:
            choices = Railroad.objects.filter(pk__in=[railroad.pk for railroad in railroads])
            self.fields["railroad"] = forms.ModelChoiceField(
                choices, label="Whose report is it?", widget=forms.RadioSelect
            )
        self.fields.update(model_fields(AccidentReport, FIRST_REPORT))
        self.fields["photographs"] = _photographs_field(actor, [])
        if actor.is_clerk:
            self.fields["on"] = DayField(label="Date the report was received")
            self.fields["scans"] = DocumentsField(actor, label="Scan of the report", required=False)

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if self.crossing and {"railroad", "on"} <= answers.keys():
            check_party_on(answers["railroad"], self.crossing.railroad_ids, Roster(answers["on"]), field="railroad")
        return answers


class FullReportForm(forms.Form):
    all_optional = True

    def __init__(self, *args: Any, actor: User, report: AccidentReport) -> None:
        super().__init__(*args)
        names = (*FIRST_REPORT, *DETAILS)
        self.initial = {name: getattr(report, name) for name in names}
        self.fields.update(model_fields(AccidentReport, names))
        self.fields["photographs"] = _photographs_field(actor, list(report.photographs.all()))
        if actor.is_clerk:
            self.fields["scans"] = DocumentsField(actor, present=report.scans.all(), label="Scans", required=False)
            self.fields["signer"] = forms.CharField(
                label="The officer who signed the full report on paper",
                max_length=200,
                required=False,
                initial=report.signer,
            )
        elif actor.holds(Role.OFFICER):
            self.fields["sign"] = forms.BooleanField(label="The report is complete, and I sign it", required=False)


class AccidentField(forms.ModelChoiceField):
    def label_from_instance(self, obj: Any) -> str:
        return f"Accident {obj.pk}, of {long_date(obj.day)}"


class LinkForm(forms.Form):
    def __init__(self, *args: Any, others: Any) -> None:
        super().__init__(*args)
        self.fields["same_as"] = AccidentField(others, label="It is the same accident as", widget=forms.RadioSelect)


class ReasonForm(forms.Form):
    reason = TextField()
