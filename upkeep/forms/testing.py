"""A day's tests at one plant, on one page."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django import forms

from office.calendar import today
from office.forms import DayField, QuickSelect
from office.models import User
from office.refusals import Refusal
from upkeep.acts.testing import Test
from upkeep.models import Apparatus, DueTest, TestRecord
from upkeep.periodic.catalogue import Requirement, requirements_of
from upkeep.periodic.readings import least_for, show_reading
from upkeep.periodic.schedule import FAILED, PASSED

PARTS = ("reading", "result", "left", "work")
RESULTS = [(PASSED, "Passed"), (FAILED, "Failed"), ("", "Not tested")]
RESULTS_WITH_A_READING = [("", "Judge the reading"), (FAILED, "Failed, whatever it read")]


@dataclass(frozen=True)
class Row:
    piece: Apparatus
    requirement: Requirement
    due: DueTest | None  # None if it is retired, or under relief.

    def __str__(self) -> str:
        return f"{self.piece.name}: {self.requirement.test.name.lower()}"

    def name_of(self, part: str) -> str:
        return f"piece{self.piece.pk}-{self.requirement.test.key}-{part}"

    @property
    def is_pressing(self) -> bool:
        return self.due is not None and (self.due.has_failed or self.due.state_on(today()) != "in-date")

    @property
    def marks(self) -> list[tuple[str, str]]:
        if self.piece.retired_on:
            return [("Retired", "plain")]
        return self.due.marks_on(today()) if self.due else [("Under relief", "plain")]

    @property
    def urgency(self) -> tuple[bool, date, str]:
        has_failed = bool(self.due and self.due.has_failed)
        return not has_failed, (self.due and self.due.due_on) or date.max, self.piece.name


class TestsForm(forms.Form):
    """Cleans to `tests`. A retired piece has a row only in a form that was filled in before it was retired."""

    __test__ = False  # For pytest.
    all_optional = True

    def __init__(
        self,
        *args: Any,
        actor: User,
        pieces: Iterable[Apparatus],
        due: Iterable[DueTest],
        made_at: datetime | None = None,
    ) -> None:
        super().__init__(*args)
        self.made_at = made_at
        self.fields["on"] = DayField(label="Day of the tests", initial=today())
        self.fields["came_first"] = forms.BooleanField(
            label="These came before the tests and work already on record for that day", required=False
        )
        standing = {(each.piece_id, each.test_key): each for each in due}
        rows = (
            Row(piece, needed, standing.get((piece.pk, needed.key)))
            for piece in pieces
            for needed in requirements_of(piece.kind)
        )
        self.rows = [row for row in rows if not row.piece.retired_on or self._is_begun(row)]
        self.rows.sort(key=lambda row: row.urgency)
        for row in self.rows:
            self._add_fields(row)
        if actor.is_clerk:
            self.fields["signed_by"] = forms.CharField(label="Who made the tests, and signed?", max_length=150)
        else:
            self.fields["sign"] = forms.BooleanField(
                label=f"I, {actor.name}, made these tests, and sign this record of them",
                error_messages={"required": "Tick the box to sign."},
            )

    def _add_fields(self, row: Row) -> None:
        test = row.requirement.test
        fields: dict[str, forms.Field] = {}
        if test.unit:
            least = least_for(test, row.piece.set_seconds)
            hint = f"At least {show_reading(least, test.unit)} passes." if least else ""
            if test.least_in_service:
                hint += f" Below {show_reading(test.least_in_service, test.unit)} it must be out of service."
            limits = {"data-unit": test.unit, "data-least": least or 0, "data-in-service": test.least_in_service}
            limits["data-removes"] = test.removes_on_failure
            fields["reading"] = forms.CharField(
                label=f"Reading, in {test.unit}", max_length=40, help_text=hint, widget=forms.TextInput(limits)
            )
        fields["result"] = forms.ChoiceField(
            label="Result",
            choices=RESULTS_WITH_A_READING if test.unit else RESULTS,
            initial="",
            widget=forms.RadioSelect({"class": "inline"}),
        )
        fields["left"] = forms.ChoiceField(
            label="How it was left",
            choices=[("", "In order, if it passed"), *TestRecord.Left.choices[1:]],
            widget=QuickSelect,
        )
        fields["work"] = forms.CharField(label="Repairs, replacements or adjustments", max_length=1000)
        for part, field in fields.items():
            field.required = False
            field.where = str(row)  # type: ignore[attr-defined]
            self.fields[row.name_of(part)] = field

    def _is_begun(self, row: Row) -> bool:
        return any(self.data.get(row.name_of(part), "").strip() for part in PARTS)

    def _shown(self, rows: Iterable[Row]) -> list[tuple[Row, list[forms.BoundField]]]:
        return [(row, [self[row.name_of(part)] for part in PARTS if row.name_of(part) in self.fields]) for row in rows]

    @property
    def pressing(self) -> list[tuple[Row, list[forms.BoundField]]]:
        return self._shown(row for row in self.rows if row.is_pressing or self._is_begun(row))

    @property
    def others(self) -> list[tuple[Row, list[forms.BoundField]]]:
        return self._shown(row for row in self.rows if not (row.is_pressing or self._is_begun(row)))

    def clean(self) -> dict[str, Any]:
        answers = self.cleaned_data
        if self.errors:
            return answers
        self.begun = [row for row in self.rows if self._is_begun(row)]
        tests = [
            Test(
                piece=row.piece,
                requirement=row.requirement,
                on=answers["on"],
                signed_by=answers.get("signed_by", ""),
                made_at=self.made_at,
                came_first=answers["came_first"],
                **{part: answers.get(row.name_of(part), "") for part in PARTS},
            )
            for row in self.begun
        ]
        return {"tests": tests, "rows": self.begun}


def at_their_rows(refusals: dict[int, Refusal], rows: list[Row]) -> Refusal:
    """Each test's refusal, under the field of its own row. One of the day is given once."""
    reasons = {}
    for position, refusal in refusals.items():
        row = rows[position]
        for part, messages in refusal.message_dict.items():
            if part in ("on", "signed_by"):
                reasons[part] = " ".join(messages)
            else:
                reasons[row.name_of(part if part in PARTS else "result")] = f"{row}. {' '.join(messages)}"
    return Refusal.by_field(reasons)
