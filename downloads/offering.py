"""Responses that give a file: at once if it is short or already made, and otherwise by the worker."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from pathlib import Path
from typing import Any

from django.core import signing
from django.core.files.storage import storages
from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import redirect

from downloads import limits, prepared_files
from downloads.models import PreparedFile
from downloads.prepared_files import Maker, Progress, State
from downloads.tasks import make_files
from office.documents import download
from office.doorbell import enqueue_on_commit
from office.file_kinds import PDF
from office.pdf import Paper

SALT = "download"
LINK_SECONDS = 24 * 60 * 60
MOST_WAITING_FOR_STRANGERS = 5
LONG_PAPER = 50_000  # Characters of data.


@dataclass(frozen=True)
class Link:
    """One reader's way to one file. It is signed, and stands in the address of the page on which they wait."""

    key: str
    filename: str
    media_type: str
    reader_id: int | None

    @property
    def token(self) -> str:
        return signing.dumps(astuple(self), salt=SALT, compress=True)

    @classmethod
    def read(cls, request: HttpRequest, token: str) -> "Link":
        try:
            link = cls(*signing.loads(token, salt=SALT, max_age=LINK_SECONDS))
        except signing.BadSignature:
            raise Http404 from None
        if link.reader_id not in (None, request.user.pk):
            raise Http404
        return link


def file_response(
    request: HttpRequest, maker: Maker, contents: Any, *, filename: str, media_type: str, is_short: Callable[[], bool]
) -> HttpResponseBase:
    """The same contents give the same file, so they must tell apart whatever two readers would see differently."""
    prepared = prepared_files.find(prepared_files.key_of(maker, contents))
    if prepared is None or prepared.state == State.FAILED:
        prepared = _begin(request, maker, contents, is_short=is_short())
    link = Link(prepared.key, filename, media_type, request.user.pk)
    if prepared.state == State.READY:
        return send(prepared, link)
    enqueue_on_commit(make_files)
    is_a_browser = "text/html" in request.headers.get("Accept", "")
    return redirect("download-progress" if is_a_browser else "download", link.token)


def pdf_response(request: HttpRequest, paper: Paper, filename: str) -> HttpResponseBase:
    if paper.size < LONG_PAPER:
        return download(paper.typeset(), filename, PDF.media_type)
    contents = {"template": paper.template, "data": paper.data}
    return file_response(
        request, write_paper, contents, filename=filename, media_type=PDF.media_type, is_short=lambda: False
    )


def write_paper(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    progress(0, 1)
    target.write_bytes(Paper(**contents).typeset())


def send(prepared: PreparedFile, link: Link) -> FileResponse:
    made = storages["derived"].open(prepared.storage_name)
    response = FileResponse(made, as_attachment=True, filename=link.filename, content_type=link.media_type)
    response["Cache-Control"] = "private, no-cache"
    return response


def pay_for_a_long_file(request: HttpRequest) -> None:
    if request.user.is_authenticated:
        return
    if prepared_files.waiting().filter(for_a_stranger=True).count() >= MOST_WAITING_FOR_STRANGERS:
        raise limits.TooManyRequests("The office is making several long files for others.", seconds=60)
    limits.spend(request, limits.LONG_FILE)


def _begin(request: HttpRequest, maker: Maker, contents: Any, *, is_short: bool) -> PreparedFile:
    if is_short:
        limits.spend(request, limits.SHORT_FILE)
    else:
        pay_for_a_long_file(request)
    prepared = prepared_files.ask_for(maker, contents, for_a_stranger=not request.user.is_authenticated)
    if prepared.state == State.FAILED:
        prepared_files.start_again(prepared)
    if is_short:
        prepared_files.make(prepared.key)
        prepared.refresh_from_db(fields=["state"])
    return prepared
