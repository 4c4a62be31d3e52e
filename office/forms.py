"""The fields and the look that every form shares."""

from datetime import date
from typing import Any

from django import forms
from django.db import models
from django.forms.renderers import TemplatesSetting

from office.dates import long_date, parse_date

LONGEST_TEXT = 10_000


class WordedField(forms.BoundField):
    """A field whose errors can be read apart from it, in the summary at the top of the page."""

    @property
    def anchor(self) -> str:
        return self.id_for_label or f"{self.auto_id}_0"

    @property
    def is_checkbox(self) -> bool:
        return isinstance(self.field.widget, forms.CheckboxInput)

    @property
    def marked_optional(self) -> bool:
        return not (self.field.required or self.is_checkbox or getattr(self.form, "all_optional", False))

    @property
    def summarised_errors(self) -> list[str]:
        """Django's own messages do not say which field they mean; the office's refusals do."""
        return [
            f"{self.label}{'' if str(self.label).endswith('?') else ':'} {message}" if error.code else message
            for error in self.errors.as_data()
            for message in error.messages
        ]


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"
    bound_field_class = WordedField


class DayField(forms.DateField):
    """A date typed as text: browsers' pickers are slow going to 1904."""

    widget = forms.TextInput(attrs={"class": "day", "autocomplete": "off"})

    def prepare_value(self, value: Any) -> Any:
        return long_date(value) if isinstance(value, date) else value

    def to_python(self, value: Any) -> date | None:
        if value is None or isinstance(value, date):
            return value
        try:
            return parse_date(value) if value.strip() else None
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None


class TextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 4})

    def __init__(self, *, max_length: int | None = None, **options: Any) -> None:
        options.pop("widget", None)
        super().__init__(max_length=max_length or LONGEST_TEXT, **options)

    def to_python(self, value: Any) -> str | None:
        return super().to_python(value.replace("\r\n", "\n") if value else value)


def office_field(field: models.Field, **options: Any) -> forms.Field | None:
    """A model form's `formfield_callback`: the office's own fields for dates and long text."""
    if isinstance(field, models.DateField):
        options.setdefault("form_class", DayField)
    elif isinstance(field, models.TextField):
        options.setdefault("form_class", TextField)
    elif field.choices and field.blank:
        options.setdefault("choices", field.get_choices(blank_choice=[("", "Choose one")]))
    elif field.many_to_one:
        options.setdefault("empty_label", "None" if field.blank else "Choose one")
    return field.formfield(**options)


def reason_field() -> TextField:
    return TextField(
        label="Reason for the correction", help_text="The docket keeps it, with the old value and the new."
    )


def effective_date_field(label: str) -> DayField:
    return DayField(label=label, help_text="Today, or the true date if you are entering it from paper.")
