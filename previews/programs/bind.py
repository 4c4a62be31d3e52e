"""Lays the pages of flattened papers on the sheets that were left for them at the end of a typeset PDF."""

import pypdfium2

from previews.programs.running import serve

SIDE_MARGIN = 36
TOP_MARGIN = 62
BOTTOM_MARGIN = 54  # In points. The sheet's own head and foot stand outside them.


def main(typeset: str, papers: list[str], target: str) -> int:
    """Gives the number of pages."""
    book = pypdfium2.PdfDocument(typeset)
    originals = [pypdfium2.PdfDocument(path) for path in papers]
    pages = [(original, index) for original in originals for index in range(len(original))]
    for position, (original, index) in enumerate(pages, start=len(book) - len(pages)):
        sheet = book[position]
        width, height = original[index].get_size()
        room_across = sheet.get_width() - 2 * SIDE_MARGIN
        room_down = sheet.get_height() - TOP_MARGIN - BOTTOM_MARGIN
        scale = min(room_across / width, room_down / height)
        left = (sheet.get_width() - width * scale) / 2
        bottom = BOTTOM_MARGIN + (room_down - height * scale) / 2
        page = original.page_as_xobject(index, book).as_pageobject()
        page.transform(pypdfium2.PdfMatrix().scale(scale, scale).translate(left, bottom))
        sheet.insert_obj(page)
        sheet.gen_content()
        sheet.close()
    book.save(target)
    return len(book)


if __name__ == "__main__":
    serve(main)
