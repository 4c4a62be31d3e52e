"""The OpenAPI description: each list's parameters come from its page's own form."""

from typing import Any

from django import forms
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.utils import OpenApiParameter

from commission.api.access import BearerToken
from crossings.lists import RailroadField
from office.access import PUBLIC
from office.forms import DayField, MonthField

REFUSALS = {
    "400": "A value cannot be read, or the office refuses it. Each key names a parameter or a field.",
    "401": "The token is missing, unknown or revoked.",
    "403": "This person may not do that.",
    "429": "A stranger has asked for too much at once. Wait for as many seconds as Retry-After says.",
    "404": "There is no such page, or this office keeps no such list.",
}


class BearerScheme(OpenApiAuthenticationExtension):
    target_class = BearerToken
    name = "token"

    def get_security_definition(self, auto_schema: AutoSchema) -> dict[str, Any]:
        return {"type": "http", "scheme": "bearer"}


def _parameter(name: str, field: forms.Field) -> OpenApiParameter:
    kind: dict[str, Any] = {"type": "string"}
    words = str(field.label or "")
    if isinstance(field, MonthField):
        words += ". A month, as 1904-01"
    elif isinstance(field, DayField):
        kind["format"] = "date"
    elif isinstance(field, RailroadField):
        words = "A railroad's code, name or any abbreviation"
    elif isinstance(field, forms.IntegerField):
        kind = {"type": "integer", "minimum": field.min_value, "maximum": field.max_value}
    elif isinstance(field, forms.ModelChoiceField):
        kind = {"type": "integer"}
    elif isinstance(field, forms.ChoiceField):
        choices = [value for value, _ in field.choices if value]  # type: ignore[union-attr, misc]
        if choices:  # A list that this office does not keep may have none.
            kind["enum"] = choices
    return OpenApiParameter(name, kind, description=words)


class Description(AutoSchema):
    view: Any

    def _is_list_view(self, serializer: Any = None) -> bool:
        return self.method == "GET"

    def get_override_parameters(self) -> list[Any]:
        if self.method != "GET":
            return []
        found = [_parameter(name, field) for name, field in self.view.blank_form().fields.items()]
        if table := self.view.table:
            names = ", ".join(name for name, column in table.base_columns.items() if column.orderable is not False)
            found.append(OpenApiParameter("sort", str, description=f"One of {names}. A leading - reverses it."))
        return found

    def get_operation(self, *args: Any, **options: Any) -> Any:
        operation = super().get_operation(*args, **options)
        assert operation is not None
        content = {"application/json": {"schema": {"type": "object"}}}
        for status, words in REFUSALS.items():
            operation["responses"].setdefault(status, {"description": words, "content": content})
        operation["security"] = [{"token": []}, *([{}] if PUBLIC in self.view.readers else [])]
        return operation
