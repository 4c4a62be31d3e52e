"""Typesets a case's file, and lays the pages of its papers in at the end."""

import logging
import tempfile
from pathlib import Path
from typing import Any

from django.template.defaultfilters import filesizeformat

from downloads.prepared_files import Progress
from office.file_kinds import PDF
from office.models import Document
from office.pdf import typeset
from previews.programs.running import Failed, run
from previews.rendering import copy_to_file

logger = logging.getLogger(__name__)

MOST_PAGES = 5_000
MOST_BYTES = 400 * 1024**2
SECONDS_FOR_A_PAPER = 600  # Each page is drawn twice, to check its copy.
SECONDS_TO_BIND = 600
CANNOT_BE_SHOWN = "It cannot be shown. Download it from the case."
PAST_THE_LIMIT = "It would make this file too large. Download it from the case."


def bind(contents: dict[str, Any], target: Path, progress: Progress) -> None:
    documents = Document.objects.in_bulk(contents["enclosures"])
    steps = len(documents) + 2
    with tempfile.TemporaryDirectory() as name:
        binder = Binder(Path(name))
        enclosures = []
        for done, pk in enumerate(contents["enclosures"]):
            progress(done, steps)
            enclosures.append(binder.enclose(documents[pk]))
        progress(steps - 2, steps)
        text = binder.folder / "text.pdf"
        text.write_bytes(typeset("case_file.typ", {**contents, "enclosures": enclosures}, archival=False))
        progress(steps - 1, steps)
        run("bind", seconds=SECONDS_TO_BIND, typeset=text, papers=binder.papers, target=target)


class Binder:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.papers: list[Path] = []
        self.pages = self.size = 0

    def enclose(self, document: Document) -> dict[str, Any]:
        """What the template needs: for each page whether it lies on its side, or else why there are none."""
        listing = {"name": document.name, "size": filesizeformat(document.size), "sha256": document.sha256}
        flat = self.folder / f"{document.pk}.pdf"
        try:
            sizes = run(
                "flatten",
                seconds=SECONDS_FOR_A_PAPER,
                source=copy_to_file(document, self.folder / "paper"),
                is_pdf=document.media_type == PDF.media_type,
                target=flat,
            )
        except (Failed, FileNotFoundError) as error:
            logger.warning("Document %s is left out of a case file. %r", document.pk, error)
            return {**listing, "sideways": [], "trouble": CANNOT_BE_SHOWN}
        if self.pages + len(sizes) > MOST_PAGES or self.size + flat.stat().st_size > MOST_BYTES:
            return {**listing, "sideways": [], "trouble": PAST_THE_LIMIT}
        self.pages += len(sizes)
        self.size += flat.stat().st_size
        self.papers.append(flat)
        return {**listing, "sideways": [width > height for width, height in sizes], "trouble": ""}
