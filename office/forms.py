"""The fields and the look that every form shares."""

import re
from collections.abc import Iterable
from datetime import date
from functools import cache, lru_cache
from html import escape
from typing import Any

from django import forms
from django.db import models
from django.forms.renderers import Jinja2, TemplatesSetting
from django.forms.utils import flatatt
from django.utils.choices import CallableChoiceIterator
from django.utils.html import format_html
from django.utils.safestring import SafeString

from office.calendar import today
from office.current import worded
from office.dates import long_date, long_month, parse_date, parse_month

LONGEST_TEXT = 10_000

JINJA_WIDGETS = Jinja2()
WIDGETS = "django/forms/widgets/"
IN_ONE_PIECE = {
    **{f"{WIDGETS}{kind}.html": "forms/input.jinja" for kind in ("text", "number", "email", "time", "hidden")},
    **{f"{WIDGETS}{kind}.html": "forms/choices.jinja" for kind in ("radio", "checkbox_select")},
}
STOCK = forms.Field.default_error_messages
PLAINER = {
    "required": "This is needed.",
    "min_value": "This cannot be less than %(limit_value)s.",
    "max_value": "This cannot be more than %(limit_value)s.",
    "max_length": "This can have %(limit_value)s characters, and has %(show_value)s.",
}


class WordedField(forms.BoundField):
    """A field whose errors can be read apart from it, in the summary at the top of the page."""

    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.label = worded(str(self.label))
        messages = self.field.error_messages
        messages |= {
            code: words for code, words in PLAINER.items() if code not in messages or messages[code] == STOCK.get(code)
        }

    @property
    def anchor(self) -> str:
        return self.id_for_label or f"{self.auto_id}_0"

    @property
    def is_checkbox(self) -> bool:
        return isinstance(self.field.widget, forms.CheckboxInput)

    @property
    def marked_optional(self) -> bool:
        """A form names in `sometimes_needed` the fields that another answer can make necessary."""
        unmarked = getattr(self.form, "all_optional", False) or self.name in getattr(self.form, "sometimes_needed", ())
        return not (self.field.required or self.is_checkbox or unmarked)

    @property
    def summarised_errors(self) -> list[str]:
        """Django's own messages do not say which field they mean; the office's refusals do."""
        where = f"{self.field.where}. " if hasattr(self.field, "where") else ""  # In a form that repeats itself.
        return [
            f"{where}{self.label}{'' if str(self.label).endswith('?') else ':'} {message}" if error.code else message
            for error in self.errors.as_data()
            for message in error.messages
        ]


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.jinja"
    bound_field_class = WordedField

    @cache  # noqa: B019 (there is one renderer)
    def get_template(self, template_name: str) -> Any:
        """Django has each of its own widgets in Jinja2 too, which is quicker. The commonest are in one piece here."""
        if template_name in IN_ONE_PIECE:
            return super().get_template(IN_ONE_PIECE[template_name])
        if template_name.startswith(WIDGETS):
            return JINJA_WIDGETS.get_template(template_name)
        return super().get_template(template_name)


@lru_cache(maxsize=100)
def _options(choices: tuple[tuple[Any, Any], ...]) -> str:
    return "".join(f'<option value="{escape(str(value))}">{escape(str(label))}</option>' for value, label in choices)


class QuickSelect(forms.Select):
    """For a flat list. Django's own renders two templates for each option, which a page of filters feels."""

    def use_required_attribute(self, initial: Any) -> bool:
        return self.is_required and super().use_required_attribute(initial)  # That reads every choice.

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        chosen = "" if value is None else str(value)
        # Django would search the answer of a function for nested groups, choice by choice.
        choices = self.choices.func() if isinstance(self.choices, CallableChoiceIterator) else self.choices
        opening = f'<option value="{escape(chosen)}"'
        listed = tuple(iter(choices))  # Without `iter`, a model's choices would be counted first, by another query.
        options = _options(listed).replace(f"{opening}>", f"{opening} selected>")
        attributes = flatatt(self.build_attrs(self.attrs, attrs))
        return format_html('<select name="{}"{}>{}</select>', name, attributes, SafeString(options))


class QuickCheckboxes(forms.CheckboxSelectMultiple):
    """The same for a long, flat list of boxes to tick."""

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        ticked = set(self.format_value(value))
        shared = self.build_attrs(self.attrs, attrs)
        id_ = escape(shared.pop("id", name))
        opening = f'<input type="checkbox" name="{escape(name)}"{flatatt(shared)}'
        boxes = [
            f'<div><label for="{id_}_{at}">{opening} id="{id_}_{at}" value="{escape(str(each))}"'
            f"{' checked' if str(each) in ticked else ''}> {escape(str(label))}</label></div>"
            for at, (each, label) in enumerate(self.choices)
        ]
        return SafeString(f'<div id="{id_}" class="{escape(shared.get("class", ""))}">{"".join(boxes)}</div>')


class DayField(forms.DateField):
    """A date typed as text: browsers' pickers are slow going to 1904."""

    # With autocomplete off, going Back would put the page's own date in place of the one that was typed.
    widget = forms.TextInput(attrs={"class": "day"})

    def prepare_value(self, value: Any) -> Any:
        return long_date(value) if isinstance(value, date) else value

    def to_python(self, value: Any) -> date | None:
        if value is None or isinstance(value, date):
            return value
        try:
            return self.read(value) if value.strip() else None
        except ValueError as error:
            raise forms.ValidationError(str(error), code="invalid") from None

    def read(self, text: str) -> date:
        return parse_date(text, today)


class MonthField(DayField):
    def prepare_value(self, value: Any) -> Any:
        return long_month(value) if isinstance(value, date) else value

    def read(self, text: str) -> date:
        return parse_month(text, today)


class ClockField(forms.TimeField):
    widget = forms.TimeInput({"type": "time"}, format="%H:%M")
    input_formats = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I %p"]


class MoneyField(forms.DecimalField):
    widget = forms.TextInput({"class": "day", "inputmode": "decimal"})
    default_error_messages = {"invalid": "Write a sum in dollars, like 1250 or $1,250.75."}

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"max_digits": 12, "decimal_places": 2, "min_value": 0, **options})

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip().removeprefix("$").strip()
        # A comma is dropped only where it can mean nothing but thousands.
        return super().to_python(text.replace(",", "") if re.fullmatch(r"\d{1,3}(,\d{3})+(\.\d*)?", text) else text)


class TextField(forms.CharField):
    widget = forms.Textarea(attrs={"rows": 4})

    def __init__(self, *, max_length: int | None = None, **options: Any) -> None:
        options.pop("widget", None)
        super().__init__(max_length=max_length or LONGEST_TEXT, **options)

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        """Without `maxlength`, by which a browser would cut pasted text short and say nothing."""
        return {name: value for name, value in super().widget_attrs(widget).items() if name != "maxlength"}

    def to_python(self, value: Any) -> str | None:
        return super().to_python(value.replace("\r\n", "\n") if value else value)


class LinesField(TextField):
    def prepare_value(self, value: Any) -> Any:
        return "\n".join(value) if isinstance(value, list) else value

    def clean(self, value: Any) -> list[str]:
        lines = (" ".join(line.split()) for line in super().clean(value).splitlines())
        return list(dict.fromkeys(filter(None, lines)))


def office_field(field: models.Field, **options: Any) -> forms.Field | None:
    """A model form's `formfield_callback`: the office's own fields for dates and long text."""
    if isinstance(field, models.DateField):
        options.setdefault("form_class", DayField)
    elif isinstance(field, models.TimeField):
        options.setdefault("form_class", ClockField)
    elif isinstance(field, models.DecimalField):
        options.setdefault("form_class", MoneyField)
    elif isinstance(field, models.TextField):
        options.setdefault("form_class", TextField)
    elif field.choices and not field.has_default():
        choices = field.get_choices(blank_choice=[("", "Choose one")])
        options.setdefault("choices", lambda: [(value, worded(str(label))) for value, label in choices])
    elif field.many_to_one:
        options.setdefault("empty_label", "None" if field.blank else "Choose one")
    return field.formfield(**options)


def reason_field() -> TextField:
    return TextField(
        label="Reason for the correction", help_text="The docket keeps it, with the old value and the new."
    )


def update_reason_field() -> TextField:
    return TextField(label="Reason", required=False, help_text="Needed only if you change what was already recorded.")


def model_fields(model: type[models.Model], names: Iterable[str]) -> dict[str, forms.Field]:
    """Form fields for these fields of a model, in this order."""
    return forms.fields_for_model(model, fields=list(names), formfield_callback=office_field)


def effective_date_field(label: str) -> DayField:
    return DayField(label=label, help_text="Today, or the true date if you are entering it from paper.")


def authority_field() -> forms.CharField:
    return forms.CharField(label="Order or paper that it rests on", max_length=300, help_text="It is public.")
