"""Storing documents, and handing them to a reader whose right the caller has checked."""

import hashlib
import logging
import unicodedata

from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.http import FileResponse, HttpResponse
from django.utils.http import content_disposition_header

from interlocking.files import MEGABYTE
from office.file_kinds import PAPERS, FileKind, identify
from office.models import Document, User
from office.refusals import Refusal

logger = logging.getLogger(__name__)

WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
LARGEST_FILE = 50 * MEGABYTE
LONGEST_NAME = 150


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
        if not default_storage.exists(document.storage_name):
            default_storage.save(document.storage_name, ContentFile(content))
    except OSError as error:
        logger.exception("A document could not be stored.")
        raise Refusal(f"“{name}” could not be stored ({error.strerror}). Tell the administrator.") from None
    document.save()
    return document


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


def serve(document: Document, *, issued_here: bool = False) -> FileResponse:
    """An uploaded PDF can carry scripts, so it is downloaded and never opened as part of this site."""
    response = FileResponse(
        default_storage.open(document.storage_name),
        content_type=document.media_type,
        filename=document.name,
        as_attachment=not (issued_here or document.shows_in_a_page),
    )
    response["Cache-Control"] = "private, no-cache"
    if not issued_here:
        response["Content-Security-Policy"] = "default-src 'none'; sandbox"
    return response


def download(content: bytes, name: str, media_type: str) -> HttpResponse:
    """A file that is made on request, and not kept."""
    response = HttpResponse(content, content_type=media_type)
    response["Content-Disposition"] = content_disposition_header(as_attachment=True, filename=name) or ""
    return response
