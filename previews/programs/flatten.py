"""Copies a paper into a PDF that holds only what its pages show: no script, link, form or attached file."""

import io

import pypdfium2
from PIL import Image

from previews.programs import pictures
from previews.programs.running import serve


def main(source: str, is_pdf: bool, target: str) -> list[tuple[float, float]]:
    """Gives the width and height of each page."""
    copy = pypdfium2.PdfDocument.new()
    if is_pdf:
        _copy_pages(source, copy)
    else:
        _copy_pictures(source, copy)
    if not len(copy):
        raise ValueError("It has no page.")
    copy.save(target)
    return [page.get_size() for page in copy]


def _copy_pages(source: str, copy: pypdfium2.PdfDocument) -> None:
    original = pypdfium2.PdfDocument(source)
    original.init_forms()
    for index in range(len(original)):
        page = original[index]
        pypdfium2.raw.FPDFPage_Flatten(page, pypdfium2.raw.FLAT_NORMALDISPLAY)  # So that stamps and answers stay.
        page.close()
        sheet = copy.new_page(*original[index].get_size())
        sheet.insert_obj(original.page_as_xobject(index, copy).as_pageobject())
        sheet.gen_content()


def _copy_pictures(source: str, copy: pypdfium2.PdfDocument) -> None:
    picture = Image.open(source)
    for number in range(1, pictures.count_pages(picture) + 1):
        page = pictures.page_of(picture, number)
        encoded = io.BytesIO()
        page.save(encoded, "JPEG", quality=80)
        encoded.seek(0)
        image = pypdfium2.PdfImage.new(copy)
        image.load_jpeg(encoded, inline=True)
        image.set_matrix(pypdfium2.PdfMatrix().scale(*page.size))
        sheet = copy.new_page(*page.size)
        sheet.insert_obj(image)
        sheet.gen_content()


if __name__ == "__main__":
    serve(main)
