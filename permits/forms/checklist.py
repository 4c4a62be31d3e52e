"""Forms for a visit's checklist."""

import zlib
from fractions import Fraction
from typing import Any

from django import forms

from interlocking.files.text import tidy
from interlocking.findings import Finding
from interlocking.plans.cells import read_cell
from permits.checklist import ANSWERS, Checklist, Line


class ReadingField(forms.CharField):
    """A figure measured on the ground, beside the one on the plan."""

    def __init__(self, finding: Finding) -> None:
        self.finding = finding
        self.where = finding.rule.citation
        column = finding.check.column
        hints = [f"Plan: {finding.value_in_words}." if finding.value is not None else ""]
        hints += [f"Limit: {finding.check.limit}." if finding.check.has_limit else ""]
        hints += ["Give the worst you find." if finding.check.table.key == "approaches" and not finding.subject else ""]
        widget = forms.TextInput({"class": "day"})
        label = f"{finding.what} ({column.unit})"
        hint = " ".join(filter(None, hints))
        super().__init__(label=label, help_text=hint, required=False, widget=widget)

    def clean(self, value: Any) -> Fraction | None:
        text = tidy(value or "")
        if not text:
            return None
        figure, mistakes = read_cell(self.finding.check.column, text)
        if mistakes:
            raise forms.ValidationError(mistakes[0], code="invalid")
        return figure


class ChecklistFields:
    """Adds a checklist's fields to a form, and takes their answers out of it again."""

    def __init__(self, form: forms.Form, lines: list[Line]) -> None:
        self.form = form
        self.lines = lines
        self.names: list[str] = []
        for line in lines:
            self._add(
                _answer_name(line),
                forms.ChoiceField(
                    label=f"{line.rule.citation}. {line.rule.title}",
                    help_text=line.rule.text,
                    choices=[(answer, words) for answer, (words, _) in ANSWERS.items()],
                    required=False,
                    widget=forms.RadioSelect({"class": "inline"}),
                ),
            )
            for finding in _figures(line):
                self._add(_reading_name(finding), ReadingField(finding))

    def _add(self, name: str, field: forms.Field) -> None:
        self.form.fields[name] = field
        self.names.append(name)

    def groups(self) -> list[tuple[Line, forms.BoundField, list[Finding], list[forms.BoundField]]]:
        """For each line: itself, its answer, what the plan states that is not a figure, and its readings."""
        return [
            (
                line,
                self.form[_answer_name(line)],
                [each for each in line.findings if not each.check.is_a_figure and each.value is not None],
                [self.form[_reading_name(each)] for each in _figures(line)],
            )
            for line in self.lines
        ]

    @property
    def is_begun(self) -> bool:
        return any(self.form[name].value() for name in self.names) or any(line.outstanding for line in self.lines)

    def reading_name(self, finding: Finding) -> str | None:
        """The field in which this is measured, if the form has one."""
        name = _reading_name(finding)
        return name if name in self.names else None

    def take(self, answers: dict[str, Any]) -> Checklist:
        taken = {name: answers.pop(name, None) for name in self.names}
        readings = {each.place: taken[_reading_name(each)] for line in self.lines for each in _figures(line)}
        return Checklist(
            {line.rule.key: taken[_answer_name(line)] or "" for line in self.lines},
            {place: value for place, value in readings.items() if value is not None},
        )


def _figures(line: Line) -> list[Finding]:
    return [finding for finding in line.findings if finding.check.is_a_figure]


def _answer_name(line: Line) -> str:
    return f"rule-{line.rule.key}"


def _reading_name(finding: Finding) -> str:
    """By what is measured and not by position, so that a phone's saved answers can never land in another field."""
    return f"reading-{finding.rule.key}-{finding.check.key}-{zlib.crc32(finding.subject.encode()):08x}"
