"""Real files of each kind, and a way to read a PDF."""

import io
import json
import re
import zipfile
from pathlib import Path

import pypdf
import typst
import xlsxwriter
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import ExifTags, Image
from pillow_heif import register_heif_opener


def picture(kind="PNG", shade=200):
    drawing = Image.linear_gradient("L").convert("RGB")
    drawing.putpixel((0, 0), (shade, shade, shade))
    saved = io.BytesIO()
    drawing.save(saved, kind)
    return saved.getvalue()


def phone_photograph(kind="HEIF", colour="olive"):
    """Taken upright: it is stored on its side, with a note that says so and with where it was taken."""
    register_heif_opener()
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitudeRef] = "N"
    saved = io.BytesIO()
    Image.new("RGB", (600, 200), colour).save(saved, kind, exif=exif.tobytes())
    return saved.getvalue()


def pdf(title="Plan"):
    writer, saved = pypdf.PdfWriter(), io.BytesIO()
    writer.add_blank_page(200, 200)
    writer.add_metadata({"/Title": title})
    writer.write(saved)
    return saved.getvalue()


def upload(name="plan.pdf", content=None):
    return SimpleUploadedFile(name, pdf(name) if content is None else content)


def pdf_text(content):
    return " ".join(" ".join(page.extract_text() for page in pypdf.PdfReader(io.BytesIO(content)).pages).split())


def misread(name):
    return (Path(__file__).parents[1] / "data" / "misread" / name).read_bytes()


def workbook_of(arrange=None, **sheets):
    """An XLSX workbook of these rows. `arrange` is given the workbook, to merge, hide and format."""
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for index, row in enumerate(rows):
                sheet.write_row(index, 0, row)
        if arrange:
            arrange(book)
    return saved.getvalue()


def rewritten(archive, part, pattern, replacement):
    """A workbook with one of its parts changed, as another program would have written it."""
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as old, zipfile.ZipFile(saved, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            if name == part:
                content, count = re.subn(pattern.encode(), replacement.encode(), content)
                assert count
            new.writestr(name, content)
    return saved.getvalue()


def written_pdf(*pages):
    """A PDF with these words, one string to a page."""
    source = b"#for words in json(bytes(sys.inputs.pages)) { page(words) }"
    return typst.compile(source, sys_inputs={"pages": json.dumps(pages)})


def damaged_pdf():
    """It begins and ends as a PDF does, so it is taken in. Nothing between can be read."""
    return b"%PDF-1.7\n" + bytes(range(256)) * 8 + b"\n%%EOF\n"


def pdf_pages(content):
    return [" ".join(page.extract_text().split()) for page in pypdf.PdfReader(io.BytesIO(content)).pages]
