"""Joins PDFs end to end, or with no target only counts their pages."""

import pypdfium2

from previews.programs.running import serve


def main(papers: list[str], target: str | None = None) -> int:
    book = pypdfium2.PdfDocument(papers[0])
    for path in papers[1:]:
        book.import_pages(pypdfium2.PdfDocument(path))
    if target:
        book.save(target)
    return len(book)


if __name__ == "__main__":
    serve(main)
