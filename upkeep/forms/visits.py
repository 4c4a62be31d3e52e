"""The inspector's report, with a question for each open defect and room for new ones."""

from collections.abc import Sequence
from typing import Any

from django import forms

from crossings.models import Railroad
from office.calendar import today
from office.dates import long_date
from office.models import User
from permits.forms.inspections import ReportForm
from upkeep.findings import Found, Seen
from upkeep.forms.defects import defect_fields, rule_choices
from upkeep.models import Defect, Stage
from upkeep.models.defects import OPEN, DefectQuerySet

NEW_DEFECTS = 6
REPAIRED = "repaired"
NOT_REPAIRED = "not-repaired"
ANSWERS = [(REPAIRED, "Repaired"), (NOT_REPAIRED, "Not repaired"), ("", "Not looked at")]
NOT_YET_REPAIRED = "not-repaired-yet"
BEFORE_THE_REPORT = (NOT_YET_REPAIRED, "Not repaired when I looked, before a repair on the same day")
NEEDED = ("description", "severity")


class VisitForm(ReportForm):
    """Adds `found` and `seen` to the report's answers. `defects` is every defect of the plant, open or not."""

    def __init__(
        self, *args: Any, actor: User, defects: DefectQuerySet, parties: Sequence[Railroad], **options: Any
    ) -> None:
        super().__init__(*args, actor=actor, **options)
        own_fields = set(self.fields)
        self._ask_about(defects)
        self._make_room_for_new(actor, parties)
        self.defect_names = {"defects", *(set(self.fields) - own_fields)}
        self.sometimes_needed = (*self.sometimes_needed, *self.defect_names)
        self.fields["defects"].label = "Defects, one to a line"
        self.fields["defects"].help_text = "Each is for all the railroads to repair, and is unsafe if the plant is."

    def _ask_about(self, defects: DefectQuerySet) -> None:
        """A form that was filled in with no signal may answer for one that has been closed since."""
        self.asked_about: list[Defect] = [
            defect for defect in defects.as_of(today()) if defect.stage in OPEN or self.data.get(f"seen-{defect.pk}")
        ]
        for defect in self.asked_about:
            found = f"{defect.get_severity_display()}, found on {long_date(defect.found_on)}."
            answers = list(ANSWERS)
            if defect.stage == Stage.TO_VERIFY or self.data.get(f"seen-{defect.pk}") == NOT_YET_REPAIRED:
                answers.insert(2, BEFORE_THE_REPORT)
            self.fields[f"seen-{defect.pk}"] = forms.ChoiceField(
                label=f"Defect {defect.pk}. {defect.in_brief}",
                help_text=f"{found} {defect.outcome[0]}.",
                choices=answers,
                initial="",
                required=False,
                widget=forms.RadioSelect({"class": "inline"}),
            )
            self.fields[f"remark-{defect.pk}"] = forms.CharField(
                label=f"Remark on defect {defect.pk}", max_length=500, required=False
            )

    def _make_room_for_new(self, actor: User, parties: Sequence[Railroad]) -> None:
        rules = rule_choices()
        self.rows: list[dict[str, str]] = []  # For each: the form's name for each field of `Found`.
        for number in range(1, NEW_DEFECTS + 1):
            fields = defect_fields(actor, parties, rules)
            self.rows.append({name: f"defect{number}-{name}" for name in fields})
            for name, field in fields.items():
                field.required = False
                field.where = f"New defect {number}"  # type: ignore[attr-defined]
                self.fields[self.rows[-1][name]] = field

    @property
    def open_defects(self) -> list[tuple[Defect, forms.BoundField, forms.BoundField]]:
        return [(each, self[f"seen-{each.pk}"], self[f"remark-{each.pk}"]) for each in self.asked_about]

    @property
    def new_defects(self) -> list[tuple[list[forms.BoundField], bool]]:
        """Each row's fields, and whether it is unfolded: up to the last that is begun."""
        begun = [position for position, row in enumerate(self.rows) if self._is_begun(row)]
        last = max(begun, default=0 if self.has_error("defects") else -1)
        return [([self[name] for name in row.values()], position <= last) for position, row in enumerate(self.rows)]

    def _is_begun(self, row: dict[str, str]) -> bool:
        typed = any(self.data.get(name, "").strip() for name in row.values())
        return typed or bool(self.fields[row["photographs"]].widget.held)

    def names_a_defect(self, answers: dict[str, Any]) -> bool:
        given = {answers.get(f"seen-{defect.pk}") for defect in self.asked_about}
        is_standing = bool(given & {NOT_REPAIRED, NOT_YET_REPAIRED})
        return super().names_a_defect(answers) or is_standing or any(map(self._is_begun, self.rows))

    def clean(self) -> dict[str, Any]:
        answers = super().clean()
        found = [self._take_row(row, answers) for row in self.rows]
        seen = []
        for defect in self.asked_about:
            answer = answers.pop(f"seen-{defect.pk}", "")
            remark = answers.pop(f"remark-{defect.pk}", "")
            if answer:
                seen.append(Seen(defect, answer == REPAIRED, remark, was_before_the_report=answer == NOT_YET_REPAIRED))
            elif remark:
                self.add_error(f"seen-{defect.pk}", f"Say whether defect {defect.pk} is repaired, or clear its remark.")
        return {**answers, "found": [each for each in found if each], "seen": seen}

    def _take_row(self, row: dict[str, str], answers: dict[str, Any]) -> Found | None:
        given = {name: answers.pop(own_name) for name, own_name in row.items() if own_name in answers}
        if not self._is_begun(row):
            return None
        for name in NEEDED:
            if name in given and not given[name]:
                self.add_error(row[name], forms.ValidationError("This is needed.", code="required"))
        due_on = given.get("due_on")
        on = answers.get("on")
        if due_on and on and not 0 <= (due_on - on).days <= 366:
            self.add_error(
                row["due_on"], forms.ValidationError("Give a day in the year after the visit.", code="range")
            )
        return None if any(name in self.errors for name in row.values()) else Found(**given)
