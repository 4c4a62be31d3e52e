"""Draws some pages of one paper into a folder, and reads the words of all of them."""

import logging
import time
from pathlib import Path
from typing import Any

import pypdfium2
from PIL import Image

from previews.programs import pictures
from previews.programs.running import serve

logger = logging.getLogger(__name__)

THUMBNAIL_SIDE = 400
MOST_CHARACTERS = 50_000  # Of one page.
SECONDS_FOR_WORDS = 20
SECONDS_FOR_PICTURES = 8  # The pages that are left then wait until someone turns to them.


class Pdf:
    def __init__(self, source: str) -> None:
        self.document = pypdfium2.PdfDocument(source)
        self.document.init_forms()
        self.count = len(self.document)

    def draw(self, number: int) -> Image.Image:
        page = self.document[number - 1]
        return page.render(scale=pictures.LONGEST_SIDE / max(page.get_size())).to_pil().convert("RGB")

    def read(self, number: int) -> str:
        return str(self.document[number - 1].get_textpage().get_text_bounded())


class Picture:
    def __init__(self, source: str) -> None:
        self.picture = Image.open(source)
        self.count = pictures.count_pages(self.picture)

    def draw(self, number: int) -> Image.Image:
        return pictures.page_of(self.picture, number)

    def read(self, number: int) -> str:
        return ""


def main(source: str, is_pdf: bool, numbers: list[int], pages_to_read: int, folder: str) -> dict[str, Any]:
    paper = Pdf(source) if is_pdf else Picture(source)
    texts = _read(paper, min(paper.count, pages_to_read))
    drawn = []
    failed = []
    deadline = time.monotonic() + SECONDS_FOR_PICTURES
    for number in (each for each in numbers if each <= paper.count):
        try:
            page = paper.draw(number)
        except Exception:  # One bad page need not hide the rest.
            logger.exception("Page %s cannot be drawn.", number)
            failed.append(number)
            continue
        page.save(Path(folder) / f"{number}.jpg", quality=80)
        page.thumbnail((THUMBNAIL_SIDE, THUMBNAIL_SIDE))
        page.save(Path(folder) / f"{number}-thumbnail.jpg", quality=80)
        drawn.append(number)
        if time.monotonic() > deadline:
            break
    return {"count": paper.count, "texts": texts, "drawn": drawn, "failed": failed}


def _read(paper: Pdf | Picture, count: int) -> list[str]:
    texts: list[str] = []
    deadline = time.monotonic() + SECONDS_FOR_WORDS
    while len(texts) < count and time.monotonic() < deadline:
        texts.append("")
        try:
            texts[-1] = paper.read(len(texts))[:MOST_CHARACTERS]
        except pypdfium2.PdfiumError as error:
            logger.warning("The words of page %s cannot be read. %s", len(texts), error)
    return texts


if __name__ == "__main__":
    serve(main)
