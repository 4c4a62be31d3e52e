"""Any list of the API as a file, with the same filters, order and readers."""

import tempfile
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.views.decorators.http import require_safe
from rest_framework import serializers

from commission.api.catalogue import REGISTERS, kept_here
from commission.api.registers import Register
from office.access import PUBLIC, open_to, require, signed_in
from office.documents import WORKBOOK
from office.errors import error_page
from office.tables_out import Cell, TableOut, write_csv, write_workbook

MEDIA_TYPES = {"csv": "text/csv; charset=utf-8", "xlsx": WORKBOOK}
ROWS_AT_A_TIME = 2_000


@open_to(PUBLIC)
@require_safe
def export(request: HttpRequest, name: str, ending: str) -> HttpResponseBase:
    """Written to disk before it is sent, so that a failure is an error and never a file cut short."""
    kind = REGISTERS.get(name)
    if kind is None or ending not in MEDIA_TYPES or not kept_here(kind):
        raise Http404
    if PUBLIC not in kind.readers:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        require(signed_in(request), *kind.readers, to="export this list")
    register = kind(request=request)
    if not register.form.is_valid():
        return filter_mistakes(request, register)
    file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it.
    if ending == "csv":
        write_csv(_table(name, register), file)
    else:
        write_workbook([_table(name, register)], file)
    file.seek(0)
    filename = f"{name}-{register.roster.on}.{ending}"
    return FileResponse(file, as_attachment=True, filename=filename, content_type=MEDIA_TYPES[ending])


def filter_mistakes(request: HttpRequest, register: Register) -> HttpResponse:
    mistakes = " ".join(f"{field}: {' '.join(map(str, errors))}" for field, errors in register.form.errors.items())
    return error_page(request, 400, "A filter cannot be read", mistakes)


def _table(name: str, register: Register) -> TableOut:
    serializer = register.get_serializer()
    for key, field in list(serializer.fields.items()):
        if isinstance(field, serializers.ListSerializer):  # A table within a row is a list of its own.
            del serializer.fields[key]

    def rows() -> Iterator[list[Cell]]:
        found = register.found()
        for record in found.iterator(ROWS_AT_A_TIME) if isinstance(found, QuerySet) else found:
            yield [_cell(serializer.fields[key], value) for key, value in serializer.to_representation(record).items()]

    return TableOut(name, list(serializer.fields), rows())


def _cell(field: serializers.Field, value: Any) -> Cell:
    if isinstance(value, list):
        return "; ".join(value)
    if value and isinstance(field, serializers.DateField):
        return date.fromisoformat(value)
    return Decimal(value) if value and isinstance(field, serializers.DecimalField) else value
