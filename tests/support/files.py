"""Real files of each kind, and a way to read a PDF."""

import io

import pypdf
from django.core.files.uploadedfile import SimpleUploadedFile
from PIL import Image


def picture(kind="PNG", shade=200):
    drawing = Image.linear_gradient("L").convert("RGB")
    drawing.putpixel((0, 0), (shade, shade, shade))
    saved = io.BytesIO()
    drawing.save(saved, kind)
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
