"""The fields that say how far a variance or relief reaches."""

import zlib
from collections.abc import Iterable
from typing import Any

from django import forms

from interlocking.findings import Finding, Result
from permits.conformity import Section
from permits.forms.checklist import ReadingField
from permits.models.conformity import MARKED_DEFECT, Extent, Spot


class ExtentFields:
    """Adds one rule's fields to a form, filled in from what is known against the plant."""

    def __init__(self, form: forms.Form, section: Section, planned: Iterable[Finding] = ()) -> None:
        self.rule = rule = section.rule
        self.spots: dict[str, Spot] = {}
        anywhere = [Finding(rule, check, "", None, Result.NOT_STATED) for check in rule.checks if check.has_limit]
        failing = [each for each in planned if each.rule.key == rule.key and each.result == Result.FAIL]
        known = {each.place: each for each in (*anywhere, *failing, *section.readings.values())}
        for finding in known.values():
            if finding.check.is_a_figure:
                name = f"extent-{rule.key}-{finding.check.key}-{zlib.crc32(finding.subject.encode()):08x}"
                self._add(form, name, finding.place[1:], _figure_field(finding))
        if self.spots:
            label = f"It also covers a defect that an inspector marks under {rule.citation}"
            field = forms.BooleanField(label=label, required=False, initial=MARKED_DEFECT in section.faults)
            self._add(form, f"extent-defect-{rule.key}", MARKED_DEFECT, field)

    def _add(self, form: forms.Form, name: str, spot: Spot, field: forms.Field) -> None:
        form.fields[name] = field
        self.spots[name] = spot

    def take(self, answers: dict[str, Any]) -> Extent:
        """A rule with nothing to measure can only be covered as the inspector marks it."""
        if not self.spots:
            return {MARKED_DEFECT: None}
        extent: Extent = {}
        for name, spot in self.spots.items():
            answer = answers.pop(name, None)
            if spot == MARKED_DEFECT:
                if answer:
                    extent[spot] = None
            elif answer is not None:
                extent[spot] = answer
        return extent


def _figure_field(finding: Finding) -> forms.Field:
    field = ReadingField(finding)
    column = finding.check.column
    is_for_all = finding.check.table.key == "approaches" and not finding.subject
    field.label = f"{finding.what}{', on every approach' if is_for_all else ''}: the worst allowed ({column.unit})"
    field.help_text = f"{finding.rule.citation} asks for {finding.check.limit}. Leave it blank to allow no departure."
    field.initial = column.text(finding.value)
    return field
