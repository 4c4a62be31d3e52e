"""The worker's part: opening new papers, and drawing the pages that people turn to. Several can do it at once."""

import logging
import shutil
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.contrib.postgres.search import SearchVector
from django.core.files import File
from django.core.files.storage import storages
from django.db import transaction
from django.db.models import Exists, OuterRef, Value

from interlocking.accents import unaccented
from office.documents import open_intact
from office.file_kinds import PDF
from office.locks import try_session_lock
from office.models import Document
from previews.models import LANGUAGE, Page, Preview, picture_name
from previews.programs.running import Failed, TimedOut, run

logger = logging.getLogger(__name__)

PAGES_AT_A_TIME = 6
MOST_PAGES = 5_000
SECONDS_FOR_A_PAPER = 45
PAPERS_AT_A_TIME = 50


def render_waiting(*, seconds: float | None = None) -> bool:
    """True if it stopped, after about this many seconds, with more to do."""
    started = time.monotonic()
    tried: set[str] = set()
    while waiting := [each for each in _waiting() if each.sha256 not in tried]:
        for document in waiting:
            if seconds is not None and tried and time.monotonic() - started > seconds:
                return True
            tried.add(document.sha256)
            with try_session_lock(f"preview {document.sha256}") as ours:
                if ours:
                    _render(document)
    return False


def _waiting() -> Iterator[Document]:
    """What someone is waiting to see comes first. Then the newest, so that a backlog holds up no one."""
    wanted = Page.objects.filter(state=Page.State.WANTED).values("preview")
    yield from Document.objects.filter(sha256__in=wanted).order_by("sha256").distinct("sha256")
    settled = Preview.objects.filter(sha256=OuterRef("sha256")).exclude(state=Preview.State.SLOW)
    yield from Document.objects.filter(~Exists(settled)).order_by("-pk")[:PAPERS_AT_A_TIME]


def copy_to_file(document: Document, path: Path) -> Path:
    """The programs read a local file, whatever the storage is."""
    with open_intact(document) as stored, path.open("wb") as copy:
        shutil.copyfileobj(stored, copy)
    return path


def _render(document: Document) -> None:
    preview = Preview.objects.filter(sha256=document.sha256).first()
    if preview is None or preview.state == Preview.State.SLOW:
        _open(document, is_last_try=preview is not None)
    elif numbers := list(preview.pages.filter(state=Page.State.WANTED).values_list("number", flat=True)):
        _draw_more(document, numbers[:PAGES_AT_A_TIME])


def _open(document: Document, *, is_last_try: bool) -> None:
    preview = Preview(sha256=document.sha256, state=Preview.State.FAILED)
    try:
        found = _draw(document, list(range(1, PAGES_AT_A_TIME + 1)), pages_to_read=MOST_PAGES)
    except (Failed, FileNotFoundError) as error:
        logger.warning("Document %s cannot be shown. %r", document.pk, error)
        if isinstance(error, TimedOut) and not is_last_try:
            preview.state = Preview.State.SLOW
        preview.save()
        return

    if found["drawn"]:
        preview.state = Preview.State.READY
        preview.page_count = found["count"]
        preview.pages_read = len(found["texts"])
    texts = dict(enumerate(found["texts"], start=1))
    numbers = range(1, min(preview.page_count or 0, MOST_PAGES) + 1)
    with transaction.atomic():
        preview.save()
        Page.objects.bulk_create((_page(preview, number, texts.get(number, "")) for number in numbers), batch_size=200)
        _mark(document, found)


def _page(preview: Preview, number: int, text: str) -> Page:
    # PDFium marks a word that is broken over two lines with U+FFFE or U+0002.
    text = "".join(character for character in text if character.isprintable() or character.isspace())
    text = text.replace("\r\n", "\n").strip()
    words = SearchVector(Value(unaccented(text)), config=LANGUAGE) if text else None
    return Page(preview=preview, number=number, text=text, words=words)


def _draw_more(document: Document, numbers: list[int]) -> None:
    try:
        found = _draw(document, numbers, pages_to_read=0)
    except (Failed, FileNotFoundError) as error:
        logger.warning("Pages %s of document %s cannot be shown. %r", numbers, document.pk, error)
        # Any of them may be at fault. The others are tried again when someone turns to them.
        found = {"drawn": [], "failed": numbers[:1]}
        Page.objects.filter(preview=document.sha256, number__in=numbers).update(state=Page.State.UNDRAWN)
    _mark(document, found)


def _mark(document: Document, found: dict[str, Any]) -> None:
    pages = Page.objects.filter(preview=document.sha256)
    pages.filter(number__in=found["drawn"]).update(state=Page.State.DRAWN)
    pages.filter(number__in=found["failed"]).update(state=Page.State.FAILED)


def _draw(document: Document, numbers: list[int], *, pages_to_read: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        found: dict[str, Any] = run(
            "draw",
            seconds=SECONDS_FOR_A_PAPER,
            source=copy_to_file(document, folder / "paper"),
            is_pdf=document.media_type == PDF.media_type,
            numbers=numbers,
            pages_to_read=pages_to_read,
            folder=folder,
        )
        for number in found["drawn"]:
            for is_thumbnail in (False, True):
                stored_as = picture_name(document.sha256, number, is_thumbnail=is_thumbnail)
                with (folder / Path(stored_as).name).open("rb") as picture:
                    storages["derived"].save(stored_as, File(picture))
    return found
