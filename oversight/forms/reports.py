"""Forms for monthly reports."""

from collections.abc import Iterable
from typing import Any

from django import forms

from crossings.models import Plant, Railroad
from office.current import policies, title_choices
from office.forms import DayField, MonthField, TextField, model_fields
from office.models import User
from office.uploads import DocumentsField
from oversight.models import Condition, MonthlyReport, ReportDraft
from oversight.models.reports import ANSWERS, FIXED, MONTHLY
from permits.acts.paper import Signer


def blank_fields(*, required: bool) -> dict[str, forms.Field]:
    fields = model_fields(ReportDraft, ANSWERS)
    fields["condition"] = forms.ChoiceField(
        label="Condition", choices=Condition.choices, widget=forms.RadioSelect({"class": "inline"})
    )
    fields["failures"].help_text = "Write 0 if none."
    fields["failure_details"].help_text = (
        "Needed unless the plant is good and nothing failed. What is unsafe or needs repair becomes a defect, which "
        "every railroad at the plant can read."
    )
    fields["repairs"].help_text = "If any."
    for name, field in fields.items():
        field.required = required and name not in ("failure_details", "repairs")
        if isinstance(field, TextField):
            field.widget.attrs["rows"] = 2
    return fields


class SheetForm(forms.Form):
    """A month's blanks on one page. It may be saved with gaps."""

    all_optional = True

    def __init__(self, *args: Any, blanks: dict[Plant, dict[str, Any]]) -> None:
        super().__init__(*args)
        self.blanks = blanks
        for plant, known in blanks.items():
            for name, field in blank_fields(required=False).items():
                field.initial = known.get(name)
                field.where = str(plant)  # type: ignore[attr-defined]
                self.fields[f"tower{plant.address}-{name}"] = field

    def sections(self) -> list[tuple[Plant, list[forms.BoundField], list[forms.BoundField], bool]]:
        """Each plant, its monthly and its fixed answers, and whether the fixed ones can be folded away."""

        def bound(plant: Plant, names: Iterable[str]) -> list[forms.BoundField]:
            return [self[f"tower{plant.address}-{name}"] for name in names]

        def stand(fields: list[forms.BoundField]) -> bool:
            return all(field.value() not in (None, "") and not field.errors for field in fields)

        return [(plant, bound(plant, MONTHLY), fixed := bound(plant, FIXED), stand(fixed)) for plant in self.blanks]

    def clean(self) -> dict[str, Any]:
        """The answers for each plant on which something was entered."""
        touched = {name.partition("-")[0] for name in self.changed_data}
        return {
            "answers": {
                plant: {name: self.cleaned_data.get(f"tower{plant.address}-{name}") for name in ANSWERS}
                for plant in self.blanks
                if f"tower{plant.address}" in touched
            }
        }


class SignReportsForm(forms.Form):
    def __init__(self, *args: Any, drafts: list[ReportDraft]) -> None:
        super().__init__(*args)
        plants = Plant.objects.filter(pk__in=[draft.plant_id for draft in drafts])
        self.fields["plants"] = forms.ModelMultipleChoiceField(
            plants,
            label="Reports to sign",
            help_text="Untick any that you are not ready to sign.",
            initial=list(plants),
            widget=forms.CheckboxSelectMultiple,
            error_messages={"required": "Tick at least one."},
        )


class OneReportForm(forms.Form):
    """One whole report. A clerk, entering it from paper, says who signed and when it came."""

    sometimes_needed = ("failure_details",)

    def __init__(self, *args: Any, actor: User, railroads: list[Railroad] | None = None, **options: Any) -> None:
        super().__init__(*args, **options)
        if railroads is not None:
            choices = Railroad.objects.filter(pk__in=[railroad.pk for railroad in railroads])
            self.fields["railroad"] = forms.ModelChoiceField(choices, widget=forms.RadioSelect)
            self.fields["month"] = MonthField(help_text="For example, January 1904.")
        self.fields.update(blank_fields(required=True))
        if actor.is_clerk:
            self.fields.update(model_fields(MonthlyReport, ["signer"]))
            self.fields["title"] = forms.ChoiceField(
                label="Signed as",
                choices=title_choices(),
                initial=policies().titles[0],
                widget=forms.RadioSelect({"class": "inline"}),
            )
            self.fields["on"] = DayField(label="Date filed", help_text="The day the Commission received it.")
            self.fields["scans"] = DocumentsField(actor, label="Scan of the report", required=False)

    def offer_amendment(self, *, required: bool) -> None:
        self.fields["reason"] = TextField(
            label="Why is the report amended?" if required else "To file this as an amendment of that report, say why",
            required=required,
        )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if "signer" in self.fields:
            answers["signer"] = Signer(answers.get("signer", ""), answers.pop("title", ""))
        return answers
