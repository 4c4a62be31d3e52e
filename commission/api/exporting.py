"""Any list of the API as a file, with the same filters, order and readers. The worker makes a long one."""

import tempfile
from collections.abc import Callable, Iterable, Iterator, Sized
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

from django.contrib.auth.models import AnonymousUser
from django.contrib.auth.views import redirect_to_login
from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest, HttpResponse, HttpResponseBase, QueryDict
from django.views.decorators.http import require_safe
from rest_framework import serializers

from commission.api.catalogue import REGISTERS, is_available
from commission.api.geojson import write_geojson
from commission.api.registers import Register
from downloads import limits
from downloads.offering import file_response
from downloads.prepared_files import Progress, state_of_the_record
from office.access import PUBLIC, open_to, require, signed_in_user
from office.current import caching_office
from office.documents import WORKBOOK
from office.errors import error_page
from office.models import User
from office.request_cache import read_only_request
from office.tables_out import Cell, TableOut, write_csv, write_workbook

MEDIA_TYPES = {"csv": "text/csv; charset=utf-8", "xlsx": WORKBOOK}
GEOJSON = "application/geo+json"
ROWS_AT_A_TIME = 2_000
MOST_ROWS_AT_ONCE = 1_000  # More are left to the worker.
OUTSIDE_THE_RECORD = ("letters", "people")  # These can change with no act, so a file of them is never given twice.


@open_to(PUBLIC)
@require_safe
def export(request: HttpRequest, name: str, ending: str) -> HttpResponseBase:
    kind = REGISTERS.get(name)
    if kind is None or ending not in MEDIA_TYPES or not is_available(kind):
        raise Http404
    if PUBLIC not in kind.readers:
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        require(signed_in_user(request), *kind.readers, to="export this list")
    return _answer(request, name, ending, MEDIA_TYPES[ending])


@open_to(PUBLIC)
@require_safe
def crossings_geojson(request: HttpRequest) -> HttpResponseBase:
    return _answer(request, "crossings", "geojson", GEOJSON)


def _answer(request: HttpRequest, name: str, ending: str, media_type: str) -> HttpResponseBase:
    """It is written to disk before it is sent, so that a failure is an error and never a file cut short."""
    register = REGISTERS[name](request=request)
    if not register.form.is_valid():
        return _filter_mistakes(request, register)
    filename = f"{name}-{register.roster.on}.{ending}"
    limits.spend(request, limits.SHORT_FILE)
    if _count(register.found()) <= MOST_ROWS_AT_ONCE:
        file = tempfile.TemporaryFile()  # noqa: SIM115 - the response closes it.
        _write(name, ending, register, file, lambda done: None)
        file.seek(0)
        return FileResponse(file, as_attachment=True, filename=filename, content_type=media_type)
    contents = {
        "name": name,
        "ending": ending,
        "query": request.GET.urlencode(),
        "reader": request.user.pk,
        "record": uuid4().hex if name in OUTSIDE_THE_RECORD else state_of_the_record(),
    }
    return file_response(
        request, write_export, contents, filename=filename, media_type=media_type, is_short=lambda: False
    )


@caching_office()
@read_only_request()
def write_export(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    """In the worker, as the reader who asked."""
    request = HttpRequest()
    request.GET = QueryDict(contents["query"])
    request.user = User.objects.get(pk=contents["reader"]) if contents["reader"] else AnonymousUser()
    register = REGISTERS[contents["name"]](request=request)
    total = _count(register.found())
    with target.open("wb") as file:
        _write(contents["name"], contents["ending"], register, file, lambda done: progress(done, total))


def _count(rows: Any) -> int:
    return len(rows) if isinstance(rows, Sized) and not isinstance(rows, QuerySet) else rows.count()


def _filter_mistakes(request: HttpRequest, register: Register) -> HttpResponse:
    mistakes = " ".join(f"{field}: {' '.join(map(str, errors))}" for field, errors in register.form.errors.items())
    return error_page(request, 400, "A filter cannot be read", mistakes)


def _write(name: str, ending: str, register: Register, file: IO[bytes], tell: Callable[[int], object]) -> None:
    serializer = register.get_serializer()
    if ending == "geojson":
        write_geojson(serializer, _told(_records(register), tell), file)
        return
    for key, field in list(serializer.fields.items()):
        if isinstance(field, serializers.ListSerializer):  # A table within a row is a list of its own.
            del serializer.fields[key]
    rows = register.plain_rows(list(serializer.fields)) or _serialized_rows(serializer, _records(register))
    table = TableOut(name, list(serializer.fields), _told(rows, tell))
    if ending == "csv":
        write_csv(table, file)
    else:
        write_workbook([table], file)


def _records(register: Register) -> Iterable[Any]:
    found = register.found()
    return found.iterator(ROWS_AT_A_TIME) if isinstance(found, QuerySet) else found


def _told(rows: Iterable[Any], tell: Callable[[int], object]) -> Iterator[Any]:
    for done, row in enumerate(rows):
        if done % ROWS_AT_A_TIME == 0:
            tell(done)
        yield row


def _serialized_rows(serializer: serializers.Serializer, records: Iterable[Any]) -> Iterator[list[Cell]]:
    for record in records:
        yield [_cell(serializer.fields[key], value) for key, value in serializer.to_representation(record).items()]


def _cell(field: serializers.Field, value: Any) -> Cell:
    if isinstance(value, list):
        return "; ".join(value)
    if value and isinstance(field, serializers.DateField):
        return date.fromisoformat(value)
    return Decimal(value) if value and isinstance(field, serializers.DecimalField) else value
