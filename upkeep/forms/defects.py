"""The forms for one defect."""

from collections.abc import Sequence
from typing import Any

from django import forms

from crossings.models import Railroad
from interlocking.wording import full_stop
from office.calendar import today
from office.file_kinds import PICTURES
from office.forms import DayField, QuickSelect, TextField, update_reason_field
from office.models import User
from office.uploads import DocumentsField
from permits.models import Relief
from upkeep.findings import DAYS_TO_REPAIR, citable_rules
from upkeep.models import Defect, Severity

LEVERS = "levers"  # The id of the list of a plan's levers, where a page has one.
USUAL_TIME = (
    f"Leave it empty for the next day if unsafe, {DAYS_TO_REPAIR[Severity.REPAIR]} days if it needs repair, and "
    f"{DAYS_TO_REPAIR[Severity.MINOR]} if minor."
)


def rule_choices() -> list[tuple[str, str]]:
    return [
        ("", "No particular rule"),
        *((key, f"{rule.citation}. {rule.title}") for key, rule in citable_rules().items()),
    ]


def defect_fields(actor: User, parties: Sequence[Railroad], rules: list[tuple[str, str]]) -> dict[str, forms.Field]:
    """Named as the fields of `Found` are."""
    by_code = {railroad.code: railroad for railroad in parties}
    description = TextField(label="What is wrong?")
    description.widget.attrs["rows"] = 2
    return {
        "description": description,
        "apparatus": forms.CharField(
            label="Apparatus or lever", max_length=120, required=False, widget=forms.TextInput({"list": LEVERS})
        ),
        "severity": forms.ChoiceField(
            label="How serious is it?",
            choices=Severity.choices,
            widget=forms.RadioSelect({"class": "inline"}),
            error_messages={"required": "Choose an answer."},
        ),
        "rule_key": forms.ChoiceField(label="Rule", choices=rules, required=False, widget=QuickSelect),
        "railroad": forms.TypedChoiceField(
            label="Who must repair it?",
            choices=[
                ("", "The railroads at the plant, together"),
                *((code, each.name) for code, each in by_code.items()),
            ],
            coerce=by_code.__getitem__,
            empty_value=None,
            required=False,
            widget=QuickSelect,
        ),
        "due_on": DayField(label="Due by", required=False, help_text=USUAL_TIME),
        "photographs": DocumentsField(actor, label="Pictures of this defect", allowed=PICTURES, required=False),
    }


class DefectForm(forms.Form):
    sometimes_needed = ("railroad",)

    def __init__(self, *args: Any, actor: User, parties: Sequence[Railroad]) -> None:
        super().__init__(*args)
        self.fields["on"] = DayField(label="Found on", initial=today())
        self.fields.update(defect_fields(actor, parties, rule_choices()))


class ChangeDefectForm(forms.Form):
    sometimes_needed = ("railroad", "reason")

    def __init__(self, *args: Any, actor: User, parties: Sequence[Railroad], defect: Defect) -> None:
        super().__init__(*args)
        parties = list(dict.fromkeys([*parties, *filter(None, [defect.railroad])]))
        rules = dict(rule_choices())
        if defect.rule:
            rules.setdefault(defect.rule_key, defect.rule.citation)
        self.fields.update(defect_fields(actor, parties, list(rules.items())))
        self.initial = {name: getattr(defect, name) for name in self.fields if name != "photographs"}
        self.initial["railroad"] = defect.railroad.code if defect.railroad else ""
        self.fields[
            "due_on"
        ].help_text = (
            "If you make the defect more serious and leave this as it is, it has the usual time from today at most."
        )
        self.fields["due_on"].required = defect.due_on is not None
        self.fields["photographs"] = DocumentsField(
            actor, present=defect.photographs.all(), label="Pictures of this defect", allowed=PICTURES, required=False
        )
        self.fields["reason"] = update_reason_field()


class StepForm(forms.Form):
    def __init__(self, *args: Any, actor: User, question: str, day: str, asks_for_a_date: bool = False) -> None:
        super().__init__(*args)
        self.fields["on"] = DayField(label=day, initial=today())
        self.fields["text"] = TextField(label=question)
        if asks_for_a_date:
            self.fields["due_on"] = DayField(label="New due date", required=False)
        self.fields["evidence"] = DocumentsField(
            actor, label="Evidence", hint="Photographs, or a report.", takes_captions=True, required=False
        )


class ReliefForm(forms.Form):
    text = TextField(label="Why it covers this defect", required=False)

    def __init__(self, *args: Any, reliefs: list[Relief]) -> None:
        super().__init__(*args)
        by_id = {str(relief.pk): relief for relief in reliefs}
        self.fields["relief"] = forms.TypedChoiceField(
            label="Under which?",
            choices=[(pk, f"{full_stop(relief)} {relief.grant}") for pk, relief in by_id.items()],
            coerce=by_id.__getitem__,
            widget=forms.RadioSelect,
        )
        self.order_fields(["relief"])
