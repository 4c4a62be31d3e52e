"""How an act says no."""

from collections.abc import Mapping

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import Model


class Refusal(ValidationError):
    """An act that may not be done as asked. Each reason names its cause; `field` is the argument at fault."""

    def __init__(self, *reasons: str, field: str = NON_FIELD_ERRORS) -> None:
        super().__init__({field: list(reasons)})

    @classmethod
    def by_field(cls, reasons: Mapping[str, str]) -> "Refusal":
        refusal = cls()
        refusal.error_dict = {field: [ValidationError(reason)] for field, reason in reasons.items()}
        return refusal

    def __str__(self) -> str:
        return " ".join(self.messages)


def require_text(text: str, reason: str, *, field: str) -> str:
    if not text.strip():
        raise Refusal(reason, field=field)
    return text.strip()


def assign(record: Model, facts: Mapping[str, object]) -> None:
    for name, value in facts.items():
        record._meta.get_field(name)  # A misspelt name must fail, not vanish.
        setattr(record, name, value)


def save_valid(record: Model) -> None:
    """Save a record only if it would pass its form, whoever the caller is."""
    try:
        record.full_clean()
    except ValidationError as error:
        refusal = Refusal()
        refusal.error_dict = error.error_dict
        raise refusal from None
    record.save()
