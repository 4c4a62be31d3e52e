"""Storing documents, and handing them to a reader whose right the caller has checked."""

import errno
import hashlib
import logging
import unicodedata

from django.core.files.base import ContentFile, File
from django.core.files.storage import default_storage
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.template.loader import render_to_string
from django.utils.http import content_disposition_header

from interlocking.files import MEGABYTE
from office.file_kinds import PAPERS, FileKind, identify
from office.models import Document, User
from office.refusals import Refusal

logger = logging.getLogger(__name__)

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LARGEST_FILE = 50 * MEGABYTE
LONGEST_NAME = 150


class DocumentAltered(FileNotFoundError):
    """What is stored under a document's hash is not that document."""


def check_size(name: str, size: int) -> None:
    if size > LARGEST_FILE:
        raise Refusal(
            f"“{plain_name(name)}” is larger than the limit of {LARGEST_FILE // MEGABYTE} MB for one file. "
            "Scan it at a lower resolution, or send it in parts."
        )


def store(
    actor: User, name: str, content: bytes, *, allowed: tuple[FileKind, ...] = PAPERS, caption: str = ""
) -> Document:
    name = plain_name(name)
    check_size(name, len(content))
    kind = identify(name, content, allowed)
    if not name.lower().endswith(kind.endings):
        name += kind.endings[0]  # So that it opens as what it is, and as nothing else.
    document = Document(
        sha256=hashlib.sha256(content).hexdigest(),
        name=name,
        media_type=kind.media_type,
        size=len(content),
        caption=caption,
        added_by=actor,
    )
    try:
        _keep(document, content)
    except OSError as error:
        logger.exception("A document could not be stored.")
        raise Refusal(f"“{name}” could not be stored ({error.strerror}). Tell the administrator.") from None
    document.save()
    return document


def _keep(document: Document, content: bytes) -> None:
    """Bytes that are sent again mend a stored copy that has been altered, which is set aside to be looked into."""
    name = document.storage_name
    if default_storage.exists(name):
        with default_storage.open(name) as stored:
            found = stored.read()
        if found == content:
            return
        aside = f"altered/{document.sha256}-{hashlib.sha256(found).hexdigest()[:8]}"
        logger.error("The stored file %s had been altered. It is mended, and what it held is in %s.", name, aside)
        default_storage.save(aside, ContentFile(found))
        default_storage.delete(name)
    default_storage.save(name, ContentFile(content))


def open_intact(document: Document) -> File:
    """Its stored bytes, checked against their hash. Raises `FileNotFoundError` if they are missing or altered."""
    file = default_storage.open(document.storage_name)
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    if digest.hexdigest() != document.sha256:
        file.close()
        raise DocumentAltered(errno.ENOENT, "it has been altered", document.storage_name)
    file.seek(0)
    return file


def captioned(document: Document, caption: str, by: User) -> Document:
    """A document never changes, so another caption makes another document of the same bytes."""
    if caption == document.caption:
        return document
    same = {name: getattr(document, name) for name in ("sha256", "name", "media_type", "size")}
    return Document.objects.create(**same, caption=caption, added_by=by)


def plain_name(name: str) -> str:
    """A file's own name, without folders or invisible characters, and short enough to show."""
    last = unicodedata.normalize("NFC", name).replace("\\", "/").rpartition("/")[2]
    shown = "".join(character for character in " ".join(last.split()) if character.isprintable()) or "document"
    return shown if len(shown) <= LONGEST_NAME else f"{shown[: LONGEST_NAME - 21]}…{shown[-20:]}"


def serve(document: Document, *, issued_here: bool = False) -> HttpResponseBase:
    """An uploaded PDF can carry scripts, so it is downloaded and never opened as part of this site."""
    try:
        file = open_intact(document)
    except OSError as error:
        logger.error("Document %s cannot be given: %s", document.pk, error)
        return _unavailable(document, error)
    response = FileResponse(
        file,
        content_type=document.media_type,
        filename=document.name,
        as_attachment=not (issued_here or document.shows_in_a_page),
    )
    response["Cache-Control"] = "private, no-cache"
    if not issued_here:
        response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    return response


def _unavailable(document: Document, error: OSError) -> HttpResponse:
    if isinstance(error, DocumentAltered):
        title = "This paper has been altered"
        cause = f"The stored copy of “{document}” is not the file that the office recorded, so it is not given out."
    elif isinstance(error, FileNotFoundError):
        title = "This paper is missing"
        cause = f"“{document}” is on record, but its file is not in the office’s store."
    else:
        title = "This paper cannot be read now"
        cause = f"The store that holds “{document}” cannot be read."
    advice = f"{cause} Tell the office’s administrator."
    return HttpResponse(render_to_string("errors/bare.html", {"title": title, "advice": advice}), status=500)


def download(content: bytes, name: str, media_type: str) -> HttpResponse:
    """A file that is made on request, and not kept."""
    response = HttpResponse(content, content_type=media_type)
    response["Content-Disposition"] = content_disposition_header(as_attachment=True, filename=name) or ""
    return response
