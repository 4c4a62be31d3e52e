"""TIFFs as scanners and fax machines write them."""

from importlib import import_module

import pytest
from django.apps import apps
from PIL import ExifTags, Image
from PIL.TiffImagePlugin import IFDRational

from previews.models import Preview
from previews.rendering import render_waiting
from tests.papers.test_case_file import case_file
from tests.papers.test_viewer import drawn, saved
from tests.support.files import damaged_pdf, misread, pdf_pages

ACROSS, DOWN, UNIT = ExifTags.Base.XResolution, ExifTags.Base.YResolution, ExifTags.Base.ResolutionUnit


def scan(mode="1", **options):
    """400 by 200 pixels, with its left half black."""
    page = Image.new("L", (400, 200), "white")
    page.paste("black", (0, 0, 200, 200))
    return saved(page.convert(mode), "TIFF", **options)


SCANS = {
    "300 dpi": (scan(dpi=(300, 300), compression="group4"), (400, 200)),
    "colour": (scan("RGB", dpi=(600, 600), compression="tiff_lzw"), (400, 200)),
    "CMYK": (scan("CMYK", dpi=(299.9, 299.9)), (400, 200)),
    "palette": (scan("P", dpi=(72, 72)), (400, 200)),
    "fax": (scan(dpi=(200, 100), compression="group3"), (400, 400)),
    "fax in centimetres": (scan(tiffinfo={ACROSS: 80, DOWN: 40, UNIT: 3}), (400, 400)),
    "fax with no unit": (scan(tiffinfo={ACROSS: 2, DOWN: 1, UNIT: 1}), (400, 400)),
    "wide pixels": (scan(dpi=(100, 200)), (800, 200)),
    "wide pixels, on its side": (scan(dpi=(100, 200), tiffinfo={ExifTags.Base.Orientation: 6}), (200, 800)),
    "nought over nought": (scan(tiffinfo={ACROSS: IFDRational(0, 0), DOWN: IFDRational(0, 0), UNIT: 2}), (400, 200)),
    "nought": (scan(tiffinfo={ACROSS: 300, DOWN: 0, UNIT: 2}), (400, 200)),
}


@pytest.mark.parametrize("name", SCANS)
def test_a_tiff_that_states_its_resolution_is_shown_in_its_true_shape(attach, taylor, as_, name):
    content, size = SCANS[name]
    document = attach("scan.tif", content)
    render_waiting()
    page = drawn(as_(taylor.officer), document).convert("L")
    assert page.size == size
    assert page.getpixel((5, 5)) < 50 < 200 < page.getpixel((page.width - 5, page.height - 5))


def test_a_scan_that_an_earlier_release_gave_up_on_is_shown_and_enclosed(attach, taylor, as_):
    document = attach("scan-300-dpi.tif", misread("scan-300-dpi.tif"))
    torn = attach("torn.pdf", damaged_pdf())
    for each in (document, torn):
        Preview.objects.create(sha256=each.sha256, state=Preview.State.FAILED)
    import_module("previews.migrations.0002_tiffs_drawn_again").forget_failures(apps, None)
    assert Preview.objects.get().sha256 == torn.sha256
    render_waiting()
    client = as_(taylor.officer)
    assert drawn(client, document).convert("L").getextrema()[0] < 50
    assert "Enclosure 1: scan-300-dpi.tif" in pdf_pages(case_file(client, taylor))[-1]


def test_why_a_page_cannot_be_drawn_or_enclosed_is_logged(attach, taylor, as_, caplog):
    whole = scan("RGB", compression="tiff_adobe_deflate")
    document = attach("spoilt.tif", whole[:8] + bytes(40) + whole[48:])  # Its pixels, and not its header.
    render_waiting()
    assert Preview.objects.get().state == Preview.State.FAILED
    assert "Page 1 cannot be drawn.\nTraceback" in caplog.text
    case_file(as_(taylor.officer), taylor)
    assert f"Document {document.pk} is left out of a case file." in caplog.text
