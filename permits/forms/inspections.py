"""Forms for inspections."""

from collections.abc import Callable, Mapping
from dataclasses import fields
from datetime import date
from typing import Any

from django import forms

from interlocking.findings import Finding
from interlocking.locking.proof import Verdict
from interlocking.wording import listed
from office.current import worded
from office.file_kinds import PICTURES
from office.forms import ClockField, DayField, TextField
from office.models import Role, User
from office.uploads import DocumentsField
from permits.acts.inspections import LONGEST_NAME, Report
from permits.checklist import Line
from permits.conformity import Conformity
from permits.forms.checklist import ChecklistFields
from permits.models import FINDINGS, Version

NO_ACCOUNT = "other"


def inspector_field() -> forms.ModelChoiceField:
    return forms.ModelChoiceField(User.objects.filter(role=Role.INSPECTOR, is_active=True), widget=forms.RadioSelect)


def ask_for_inspector(form: forms.Form) -> None:
    inspectors = {str(each.pk): each for each in User.objects.filter(role=Role.INSPECTOR, is_active=True)}
    form.fields["inspector"] = forms.TypedChoiceField(
        label="Inspector",
        choices=[*((pk, str(each)) for pk, each in inspectors.items()), (NO_ACCOUNT, "Someone who has no account")],
        coerce=lambda pk: inspectors.get(pk, ""),
        widget=forms.RadioSelect,
    )
    form.fields["other_inspector"] = forms.CharField(
        label="The name, if it is not listed",
        max_length=LONGEST_NAME,
        required=False,
        help_text="Leave it blank if it is not known.",
    )


def take_inspector(form: forms.Form) -> None:
    """Leaves an account, or a name, as the answer to `inspector`."""
    answers = form.cleaned_data
    name = answers.pop("other_inspector", "")
    if answers.get("inspector") == "":
        answers["inspector"] = name
    elif name and answers.get("inspector"):
        form.add_error("other_inspector", "Leave this blank, or else choose “Someone who has no account”.")


def sole_inspector() -> User | None:
    inspectors = list(User.objects.filter(role=Role.INSPECTOR, is_active=True)[:2])
    return inspectors[0] if len(inspectors) == 1 else None


class AppointmentForm(forms.Form):
    sometimes_needed = ("at",)

    on = DayField(label="Day of the inspection", help_text="Give a past day to enter one that was set on paper.")
    at = ClockField(label="Time", required=False, help_text="For a past day, leave it blank if it is not known.")
    inspector = inspector_field()  # `ask_for_inspector` adds the choice of one who has no account.

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        ask_for_inspector(self)
        self.order_fields(["on", "at", "inspector", "other_inspector"])
        chosen = self.initial.get("inspector")
        if isinstance(chosen, User):
            self.initial["inspector"] = chosen.pk

    def clean(self) -> dict[str, Any]:
        take_inspector(self)
        return self.cleaned_data


class MoveForm(AppointmentForm):
    reason = TextField(label="Why is it moved?", help_text="Every party will see this.")


class ReportForm(forms.Form):
    """An inspector's report. A clerk entering one from paper attaches it, and may have to name the inspector."""

    def __init__(
        self,
        *args: Any,
        actor: User,
        checklist: list[Line],
        conformity: Conformity,
        sheet: Version | None,
        ask_inspector: bool = False,
        conformity_on: Callable[[date], Conformity] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(*args, **options)
        if ask_inspector:
            ask_for_inspector(self)
        if actor.is_clerk:
            self.fields["paper_report"] = DocumentsField(actor, label="Scan of the inspector’s report")
            self.fields["paper_not_known"] = forms.BooleanField(
                label="The report is not known to survive, so there is no scan", required=False
            )
            self.fields["paper_report"].required = not self.data.get("paper_not_known")
        self.fields["on"] = DayField(label="Day of the visit")
        self.fields["attended"] = TextField(
            label="Who attended?", help_text="Each person and their railroad, or “No one”, or “Not known”."
        )
        self.sheet = sheet
        self.conformity = conformity
        self.conformity_on = conformity_on
        self.checklist = ChecklistFields(self, conformity.annotate(checklist) + conformity.lines)
        self.sometimes_needed = ("defects", *self.checklist.names)
        self.fields["locking_held"] = _locking_field(sheet)
        for name, finding in FINDINGS.items():
            self.fields[name] = forms.TypedChoiceField(
                label=f"{worded(finding)}?",
                choices=[("yes", "Yes"), ("no", "No")],
                coerce=lambda answer: answer == "yes",
                widget=forms.RadioSelect({"class": "inline"}),
                error_messages={"required": "Answer yes or no."},
            )
        self.fields["defects"] = TextField(required=False, help_text="One to a line. Needed if any answer is no.")
        self.fields["photographs"] = DocumentsField(actor, label="Photographs", allowed=PICTURES, required=False)
        self.fields["recommendation"] = TextField(label="Recommendation to the Commission", required=False)

    def clean(self) -> dict[str, Any]:
        """A reading that alone fails the visit may be mistyped, so it is asked about."""
        take_inspector(self)
        answers = self.cleaned_data
        answers["checklist"] = self.checklist.take(answers)
        if answers["checklist"].defective and not self.names_a_defect(answers) and "defects" not in self.errors:
            rules = listed(rule.citation for rule in answers["checklist"].defective)
            self.add_error("defects", f"Say what is wrong under {rules}.")
        conformity = self._conformity_on(answers.get("on"))
        failures = conformity.failures(answers["checklist"])
        if failures and all(answers.get(finding) for finding in FINDINGS):
            self.fields["sure"] = forms.BooleanField(
                label="That is right: log the visit as unfavourable", required=False
            )
            if not self.data.get("sure"):
                self._ask_if_sure(failures, conformity.left_standing(answers["checklist"]))
        return answers

    def _ask_if_sure(self, failures: list[str], earlier: Mapping[str, Finding | None]) -> None:
        """What an earlier visit found is not cleared by a repair, but by looking again. The inspector is told how."""
        said = []
        for words in failures:
            said.append(words)
            if words not in earlier:
                continue
            reading = earlier[words]
            if reading is None:
                said.append("That is from an earlier visit. If it is repaired, mark the rule “In order”.")
                continue
            said.append("That figure is from an earlier visit, and stands until you give a new one.")
            if (name := self.checklist.reading_name(reading)) and name not in self.errors:
                self.add_error(name, f"A new figure is needed. It was last measured at {reading.value_in_words}.")
        self.add_error("sure", f"This fails the visit. {' '.join(said)} Check it, then tick the box.")

    def names_a_defect(self, answers: dict[str, Any]) -> bool:
        return bool(answers.get("defects"))

    def _conformity_on(self, day: date | None) -> Conformity:
        """The act judges a visit as of its own day, and so must the question."""
        return self.conformity_on(day) if day and self.conformity_on else self.conformity


def _locking_field(sheet: Version | None) -> forms.Field:
    undecided = bool(sheet and sheet.tables and sheet.tables.proof.conclusion in ("", Verdict.UNDECIDED))
    return forms.TypedChoiceField(
        label="Did you test the locking by hand?",
        help_text="The locking sheet is not proved, so a permit needs this test." if undecided else "",
        choices=[("held", "Yes, and it held"), ("failed", "Yes, and it failed"), ("untested", "No")],
        coerce={"held": True, "failed": False}.get,
        empty_value=None,
        required=undecided,
        widget=forms.RadioSelect({"class": "inline"}),
        error_messages={"required": "Choose an answer."},
    )


def report_from(answers: Mapping[str, Any]) -> dict[str, Any]:
    """A report form's answers, as the arguments of the act."""
    names = {field.name for field in fields(Report)}
    report = Report(**{name: value for name, value in answers.items() if name in names})
    return {"report": report, **{name: value for name, value in answers.items() if name not in names}}
