"""Forms for special instructions."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from django import forms

from crossings.forms.fields import party_field
from crossings.models import Instruction, Railroad
from interlocking.whistles import parse_code
from office.forms import DayField
from office.models import User
from office.uploads import DocumentsField

Kind = Instruction.Kind
SPARE_ROWS = 2
MOST_ROWS = 300
# Each kind's columns. The first is always needed, and so is a code or a speed.
COLUMNS: dict[Instruction.Kind, dict[str, str]] = {
    Kind.WHISTLE: {"subject": "Route", "code": "Code"},
    Kind.SWITCH: {"subject": "Switch", "detail": "Worked from where, and how if that fails"},
    Kind.CABIN: {"subject": "How trainmen work the plant"},
    Kind.SPEED: {"subject": "Where, or for which trains", "mph": "Miles an hour"},
    Kind.TRAFFIC_CONTROL: {"subject": "Limits", "detail": "Controlled from"},
    Kind.PERMISSIVE_BLOCK: {"subject": "Limits", "detail": "Overlaps and remarks"},
    Kind.OTHER: {"subject": "Instruction"},
}


class CodeField(forms.CharField):
    def clean(self, value: Any) -> str:
        try:
            return parse_code(text) if (text := super().clean(value)) else ""
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class EditionForm(forms.Form):
    title = forms.CharField(
        label="Title of the booklet", max_length=150, help_text="Such as Special Instructions No. 2."
    )
    effective_on = DayField(label="In effect from")

    def __init__(self, *args: Any, actor: User, railroads: list[Railroad], earlier: Sequence[Instruction]) -> None:
        super().__init__(*args)
        self.fields["railroad"] = party_field(railroads, "Whose instructions?")
        self.fields["booklet"] = DocumentsField(actor, label="The booklet")
        self.order_fields(["railroad"])
        self.opening = list(self.fields)
        self.rows: dict[Instruction.Kind, list[int]] = {}
        for kind, columns in COLUMNS.items():
            before = [each for each in earlier if each.kind == kind]
            sent = (
                re.fullmatch(rf"{kind}-(\d{{1,3}})-\w+", name, re.ASCII) for name, text in self.data.items() if text
            )
            filled = max((int(found[1]) for found in sent if found), default=0) if self.is_bound else len(before)
            self.rows[kind] = list(range(1, min(filled, MOST_ROWS) + SPARE_ROWS + 1))
            for row in self.rows[kind]:
                for column, label in columns.items():
                    self.fields[f"{kind}-{row}-{column}"] = _box(kind, row, column, label)
                    if row <= len(before):
                        value = getattr(before[row - 1], column)
                        self.initial[f"{kind}-{row}-{column}"] = " ".join(value) if column == "code" else value

    def tables(self) -> Iterator[tuple[Instruction.Kind, list[str], list[list[forms.BoundField]]]]:
        for kind, columns in COLUMNS.items():
            yield (
                kind,
                list(columns.values()),
                [[self[f"{kind}-{row}-{each}"] for each in columns] for row in self.rows[kind]],
            )

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        instructions = []
        for kind, columns in COLUMNS.items():
            for row in self.rows[kind]:
                names = {column: f"{kind}-{row}-{column}" for column in columns}
                given = {column: value for column, name in names.items() if (value := answers.pop(name, None))}
                for column, name in names.items():
                    if given and column != "detail" and column not in given and name not in self.errors:
                        self.add_error(
                            name, forms.ValidationError("This is needed, or else empty the row.", code="required")
                        )
                if given:
                    instructions.append(Instruction(kind=kind, **given))
        return {**answers, "instructions": instructions}


def _box(kind: Instruction.Kind, row: int, column: str, label: str) -> forms.Field:
    field: forms.Field
    if column == "mph":
        field = forms.IntegerField(min_value=1, max_value=200, required=False)
    else:
        field = (CodeField if column == "code" else forms.CharField)(max_length=300, required=False)
    vars(field).update(label=label, where=f"{kind.label}, row {row}")
    field.widget.attrs |= {"aria-label": f"{kind.label}, row {row}, {label}", "class": column}
    return field
