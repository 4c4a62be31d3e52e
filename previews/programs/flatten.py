"""Copies a paper into a PDF that holds only what its pages show: no script, link, form or attached file.

A page of a PDF is copied as lines and words. Such a copy can differ from its original, as when a hidden layer comes to
show. So each is drawn beside its original, and one that differs is replaced by a picture of the original.
"""

import io
import re
from collections.abc import Collection
from pathlib import Path

import pypdfium2
from PIL import Image, ImageChops

from previews.programs import pictures
from previews.programs.running import serve

SIDE_COMPARED = 1600  # In pixels, as is the next.
SIDE_OF_A_PICTURE = 3300  # 300 to the inch on the case file's sheet.
MOST_SHADES_APART = 48  # Of 256. Edges are smoothed a little differently in a copy.
# PDFium hides such a layer even in a copy, where other readers show it.
LAYER_THAT_HIDES_ITSELF = re.compile(rb"/(?:View|Print)State\s*/OFF")


def main(source: str, is_pdf: bool, target: str) -> list[tuple[float, float]]:
    """Gives the width and height of each page."""
    if is_pdf:
        _copy_pages(source, as_pictures=()).save(target)
        if altered := _pages_altered(source, target):
            _copy_pages(source, as_pictures=altered).save(target)
    else:
        _copy_pictures(source).save(target)
    return [page.get_size() for page in pypdfium2.PdfDocument(target)]


def _open(source: str) -> pypdfium2.PdfDocument:
    document = pypdfium2.PdfDocument(source)
    document.init_forms()
    if not len(document):
        raise ValueError("It has no page.")
    return document


def _draw(page: pypdfium2.PdfPage, longest_side: int) -> Image.Image:
    return page.render(scale=longest_side / max(page.get_size())).to_pil().convert("RGB")


def _copy_pages(source: str, *, as_pictures: Collection[int]) -> pypdfium2.PdfDocument:
    original = _open(source)
    copy = pypdfium2.PdfDocument.new()
    for index in range(len(original)):
        page = original[index]
        size = page.get_size()
        if index in as_pictures:
            image = pypdfium2.PdfImage.new(copy)
            image.set_bitmap(pypdfium2.PdfBitmap.from_pil(_draw(page, SIDE_OF_A_PICTURE)))
            image.set_matrix(pypdfium2.PdfMatrix().scale(*size))
            _add_page(copy, size, image)
            page.close()
        else:
            _fix_the_marks(page)
            _add_page(copy, size, original.page_as_xobject(index, copy).as_pageobject())
    return copy


def _fix_the_marks(page: pypdfium2.PdfPage) -> None:
    """Make its stamps, mark-up and answers part of the page itself, and close it."""
    if pypdfium2.raw.FPDFPage_GetAnnotCount(page):
        _draw(page, longest_side=8)  # Drawing gives an appearance to each mark that came with none.
        box = page.get_bbox()
        page.set_mediabox(*box)  # Flattening takes a page that inherits its size for a letter sheet.
        page.set_cropbox(*box)
        pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)
    page.close()


def _pages_altered(source: str, target: str) -> set[int]:
    original = _open(source)
    if LAYER_THAT_HIDES_ITSELF.search(Path(target).read_bytes()):
        return set(range(len(original)))
    with pypdfium2.PdfDocument(target) as copy:
        return {index for index in range(len(original)) if not _look_alike(original[index], copy[index])}


def _look_alike(*pages: pypdfium2.PdfPage) -> bool:
    """It closes them."""
    one, other = (_draw(page, SIDE_COMPARED) for page in pages)
    for page in pages:
        page.close()
    if one.size != other.size:
        return False
    difference = ImageChops.difference(one, other)
    changed = difference.getbbox()
    return changed is None or not difference.crop(changed).point(lambda shades: shades > MOST_SHADES_APART).getbbox()


def _copy_pictures(source: str) -> pypdfium2.PdfDocument:
    picture = Image.open(source)
    copy = pypdfium2.PdfDocument.new()
    for number in range(1, pictures.count_pages(picture) + 1):
        page = pictures.page_of(picture, number)
        encoded = io.BytesIO()
        page.save(encoded, "JPEG", quality=80)
        encoded.seek(0)
        image = pypdfium2.PdfImage.new(copy)
        image.load_jpeg(encoded, inline=True)
        image.set_matrix(pypdfium2.PdfMatrix().scale(*page.size))
        _add_page(copy, page.size, image)
    return copy


def _add_page(copy: pypdfium2.PdfDocument, size: tuple[float, float], content: pypdfium2.PdfObject) -> None:
    sheet = copy.new_page(*size)
    sheet.insert_obj(content)
    sheet.gen_content()
    sheet.close()


if __name__ == "__main__":
    serve(main)
