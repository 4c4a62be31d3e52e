"""The case file shows each page as its original does. Poppler draws both, so the check does not rest on PDFium."""

import io
import subprocess

import pypdf
import pytest
from PIL import Image, ImageChops, ImageFilter

from permits.acts import drafting
from previews.programs.bind import BOTTOM_MARGIN, SIDE_MARGIN, TOP_MARGIN
from tests.faults.servers import program
from tests.papers.test_case_file import case_file
from tests.support.cast import TODAY
from tests.support.files import misread, pdf_pages, written_pdf

PIXELS_TO_A_POINT = 2
WORDS = "BT /F 30 Tf 150 300 Td (Derail at 520 ft) Tj ET "
DISCARDED = "BT /F 30 Tf 150 400 Td (Discarded) Tj ET "
RED_BOX = "<</Type/XObject/Subtype/Form/BBox[0 0 200 100]{}/Length 25>>\nstream\n1 0 0 rg 0 0 200 100 re f\nendstream"
LAYER_OFF = "/OCProperties<</OCGs[5 0 R]/D<</OFF[5 0 R]>>>>"


def one_page(content=WORDS, *more, catalog="", pages="", page="/MediaBox[0 0 612 792]", resources=""):
    """A PDF from its parts. The objects in `more` are numbered from 5."""
    font = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>"
    objects = [
        f"<</Type/Catalog/Pages 2 0 R{catalog}>>",
        f"<</Type/Pages/Kids[3 0 R]/Count 1{pages}>>",
        f"<</Type/Page/Parent 2 0 R/Contents 4 0 R/Resources<<{font}{resources}>>{page}>>",
        f"<</Length {len(content)}>>\nstream\n{content}\nendstream",
        *more,
    ]
    text = "%PDF-1.6\n"
    table = f"xref\n0 {len(objects) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(objects, 1):
        table += f"{len(text):010} 00000 n \n"
        text += f"{number} 0 obj\n{body}\nendobj\n"
    return f"{text}{table}trailer<</Size {len(objects) + 1}/Root 1 0 R>>\nstartxref\n{len(text)}\n%%EOF\n".encode()


def stamped(page, *, pages="", flags=4, more=""):
    stamp = f"<</Type/Annot/Subtype/Stamp/F {flags}/Rect[200 400 400 500]/AP<</N 6 0 R>>{more}>>"
    return one_page(WORDS, stamp, RED_BOX.format(""), page=f"{page}/Annots[5 0 R]", pages=pages)


def on_a_layer(layer="", catalog=LAYER_OFF):
    content = f"{WORDS}/OC /L BDC {DISCARDED}EMC"
    return one_page(content, f"<</Type/OCG/Name(Old){layer}>>", catalog=catalog, resources="/Properties<</L 5 0 R>>")


AS_LINES = {
    "size inherited": misread("plan-size-inherited.pdf"),
    "marked up": misread("plan-marked-up.pdf"),
    "turned": stamped("/MediaBox[0 0 612 792]/Rotate 90"),
    "turn and crop inherited": stamped("", pages="/MediaBox[0 0 900 900]/CropBox[100 200 700 600]/Rotate 270"),
    "off the origin": stamped("/MediaBox[-200 100 500 700]"),
    "hidden stamp": stamped("/MediaBox[0 0 612 792]", flags=2),
    "layer on": on_a_layer(catalog="/OCProperties<</OCGs[5 0 R]/D<<>>>>"),
}
AS_PICTURES = {
    "layer off": misread("plan-layer-off.pdf"),
    "layer off by its own usage": on_a_layer("/Usage<</View<</ViewState/OFF>>>>"),
    "drawing on a layer that is off": one_page(
        f"{WORDS}/X Do",
        "<</Type/OCG/Name(Old)>>",
        RED_BOX.format("/OC 5 0 R"),
        catalog=LAYER_OFF,
        resources="/XObject<</X 6 0 R>>",
    ),
    "stamp that is not for the screen": stamped("/MediaBox[0 0 612 792]", flags=32),
}


def drawn_by_poppler(content, *options):
    command = [program("pdftoppm"), "-cropbox", "-singlefile", *map(str, options), "-"]
    return Image.open(io.BytesIO(subprocess.run(command, input=content, capture_output=True, check=True).stdout))


def enclosure_and_original(book, original):
    """The last sheet's enclosure, cut out of its margins, and the original at the same size."""
    last = len(pypdf.PdfReader(io.BytesIO(book)).pages)
    sheet = drawn_by_poppler(book, "-r", 72 * PIXELS_TO_A_POINT, "-f", last)
    side, top, bottom = (PIXELS_TO_A_POINT * each for each in (SIDE_MARGIN, TOP_MARGIN, BOTTOM_MARGIN))
    room = sheet.crop((side, top, sheet.width - side, sheet.height - bottom))
    right = drawn_by_poppler(original, "-scale-to", 2400)
    right.thumbnail(room.size)
    left, upper = (room.width - right.width) // 2, (room.height - right.height) // 2
    return room.crop((left, upper, left + right.width, upper + right.height)), right


def ink_missing(one, other):
    """How much darker, at most, the first is than anything near the same place in the second."""
    nearby = other.filter(ImageFilter.MinFilter(7))  # The two renderers' stand-ins for Helvetica differ a little.
    return max(most for _, most in ImageChops.subtract(nearby, one).getextrema())


@pytest.mark.parametrize("name", [*AS_LINES, *AS_PICTURES])
def test_an_enclosure_looks_as_its_original_does(attach, taylor, as_, name):
    original = (AS_LINES | AS_PICTURES)[name]
    attach("plan.pdf", original)
    book = case_file(as_(taylor.officer), taylor)
    copy, right = enclosure_and_original(book, original)
    assert ink_missing(right, Image.new("RGB", right.size, "white")) > 200, "The original is blank."
    assert max(ink_missing(right, copy), ink_missing(copy, right)) < 100
    words = pdf_pages(book)[-1]
    if name in AS_LINES:
        assert "Derail" in words or "corner" in words, "Its words can still be searched."
    else:
        assert "Discarded" not in words


def test_only_the_page_that_would_be_altered_becomes_a_picture(attach, taylor, as_):
    writer, saved = pypdf.PdfWriter(clone_from=io.BytesIO(misread("plan-layer-off.pdf"))), io.BytesIO()
    writer.append(io.BytesIO(written_pdf("Plain words")))
    writer.write(saved)
    attach("plan.pdf", saved.getvalue())
    layered, plain = pypdf.PdfReader(io.BytesIO(case_file(as_(taylor.officer), taylor))).pages[-2:]
    assert (len(layered.images), len(plain.images), "Plain words" in plain.extract_text()) == (1, 0, True)


def test_a_draft_withdrawn_unsigned_was_never_filed(taylor, as_):
    drafting.withdraw_filing(taylor.officer, taylor.draft().complete().case, TODAY, reason="Too soon.")
    whole = " ".join(pdf_pages(case_file(as_(taylor.officer), taylor)))
    assert ("Not filed" in whole, "Filed on" in whole) == (True, False)
