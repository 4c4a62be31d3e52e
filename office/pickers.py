"""Choosing among many records. A short list is shown whole; a long one is searched.

`static/pickers.js` shows matches as they are typed, asking the form's own page for them. Without it, sending the form
brings them back.
"""

from collections.abc import Mapping
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

MOST_LISTED = 12
MOST_FOUND = 20
MOST_FOUND_TO_TICK = 100
LONGEST_SEARCH = 120


def _ids(value: Any) -> list[int]:
    values = value if isinstance(value, list | tuple) else [value]
    return [int(each) for each in map(str, values) if each.isdecimal() and len(each) < 18]


class Picker(forms.Widget):
    use_fieldset = True
    choices: Any  # The field gives it these.

    def __init__(self, *, several: bool = False) -> None:
        super().__init__()
        self.allow_multiple_selected = several
        self.words = ""

    @property
    def field(self) -> "Searching":
        field: Searching = self.choices.field
        return field

    def id_for_label(self, id_: str) -> str:
        return f"{id_}_0"

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        self.words = str(data.get(f"{name}_find", "")).strip()[:LONGEST_SEARCH]
        if self.allow_multiple_selected and hasattr(data, "getlist"):
            return data.getlist(name)
        return data.get(name)

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        ids = _ids(value)
        rows = self.field.rows
        listed = list(rows[: MOST_LISTED + 1])
        is_searched = len(listed) > MOST_LISTED
        if is_searched:
            listed = list(rows.filter(pk__in=ids))
        context = {
            **self._context(name, self.words if is_searched else "", skip=ids),
            "id": (attrs or {}).get("id", name),
            "is_searched": is_searched,
            "listed": [(each.pk, self.field.label_from_instance(each), each.pk in ids) for each in listed],
            "may_clear": not (self.is_required or self.allow_multiple_selected),
            "is_clear": not ids,
        }
        return render_to_string("forms/picker.html", context)

    def matches(self, name: str, words: str) -> SafeString:
        """The part of the page that a search replaces."""
        return render_to_string("forms/picker_matches.html", self._context(name, words.strip()[:LONGEST_SEARCH], []))

    def _context(self, name: str, words: str, skip: list[int]) -> dict[str, Any]:
        most = MOST_FOUND_TO_TICK if self.allow_multiple_selected else MOST_FOUND
        found = list(self.field.search(self.field.rows, words)[: most + 1]) if words else []
        return {
            "name": name,
            "type": "checkbox" if self.allow_multiple_selected else "radio",
            "prompt": self.field.prompt,
            "words": words,
            "found": [(each.pk, self.field.label_from_instance(each)) for each in found[:most] if each.pk not in skip],
            "is_empty": bool(words) and not found,
            "has_more": len(found) > most,
        }


class Searching(forms.ModelChoiceField):
    """Subclass it with a `search` and a `prompt`. To let several be chosen, add `SearchingSeveral`."""

    widget: Any = Picker()
    prompt: str

    def search(self, rows: QuerySet, words: str) -> QuerySet:
        raise NotImplementedError

    @property
    def rows(self) -> QuerySet:
        assert self.queryset is not None
        return self.queryset

    def clean(self, value: Any) -> Any:
        """Words that were typed, with nothing chosen for them, must not be passed over."""
        words = getattr(self.widget, "words", "")
        found = self.search(self.rows, words) if words else None
        if found is not None and not found.filter(pk__in=_ids(value)).exists():
            advice = "Choose among those found" if found.exists() else "Nothing matches those words. Try others"
            raise forms.ValidationError(f"{advice}, or empty the search box.", code="unchosen")
        return super().clean(value)


class SearchingSeveral(Searching, forms.ModelMultipleChoiceField):
    widget = Picker(several=True)

    def clean(self, value: Any) -> Any:
        return list(super().clean(value))
