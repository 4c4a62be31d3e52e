import io
from urllib.parse import urlsplit

import pypdf
import pytest
import typst
import zxingcpp
from PIL import Image

from crossings.acts.railroads import correct_railroad
from crossings.models import Railroad
from permits.acts.endings import cancel_permit
from permits.acts.permit_corrections import correct_permit
from tests.support.files import pdf_text
from tests.support.matter import Matter, feb
from tests.support.pages import text_of


def download(client, permit, edition=1):
    response = client.get(f"/permits/{permit.number}/edition-{edition}.pdf")
    assert response["Content-Type"] == "application/pdf"
    return b"".join(response.streaming_content)


def scan(content, folder):
    """Print the PDF to a picture, and read its QR code as a phone would."""
    (folder / "permit.pdf").write_bytes(content)
    (folder / "page.typ").write_text('#set page(margin: 0pt)\n#image("permit.pdf")')
    (code,) = zxingcpp.read_barcodes(
        Image.open(io.BytesIO(typst.compile(str(folder / "page.typ"), format="png", ppi=150)))
    )
    address = urlsplit(code.text)
    return f"{address.path}?{address.query}"


def test_it_is_one_archival_page_that_names_everything(client, cast):
    content = download(client, Matter(cast, 43).permitted())
    text = pdf_text(content)
    for words in (
        "Permit No. 31",
        "Tower 31, Fort Worth Stock Yards",
        "18 February 1904",
        "Chicago, Rock Island & Gulf",
    ):
        assert words in text
    assert "practice" not in text.lower()
    reader = pypdf.PdfReader(io.BytesIO(content))
    assert (len(reader.pages), reader.xmp_metadata.pdfaid_part) == (1, "2")


def test_its_qr_code_says_whether_it_is_in_force_today(client, taylor, tmp_path):
    permit = taylor.permitted()
    address = scan(download(client, permit), tmp_path)
    assert "Yes. This permit is in force." in text_of(client.get(address))
    cancel_permit(taylor.clerk, permit, feb(20), grounds="Neglect")
    assert "No. It was cancelled" in text_of(client.get(address))


def test_it_is_kept_as_issued_through_renaming_correction_and_cancellation(client, taylor, tmp_path):
    permit = taylor.permitted()
    issued = download(client, permit)
    correct_railroad(taylor.clerk, Railroad.objects.get(code="IGN"), name="Renamed", reason="Test")
    correct_permit(taylor.clerk, permit, issued_on=feb(17), reason="Slip")
    cancel_permit(taylor.clerk, permit, feb(20), grounds="Neglect")
    assert download(client, permit) == issued
    corrected = download(client, permit, edition=2)
    assert "17 February 1904" in pdf_text(corrected)
    assert "This paper was corrected" in text_of(client.get(scan(issued, tmp_path)))
    assert "This paper was corrected" not in text_of(client.get(scan(corrected, tmp_path)))


@pytest.mark.parametrize(
    ("builder", "shown"),
    [
        ('#panic("x") *a* _b_ $c$ ]', '#panic("x") *a* _b_ $c$ ]'),
        ("Müller & Söhne", "Müller & Söhne"),
        ("Signal works 信号 🚦", "Signal works"),
        ("Signal works \U000f0000 Co.", "Signal works [U+F0000] Co."),
        ("Bell works\x07", "Bell works"),
    ],
)
def test_what_was_typed_stays_text(client, taylor, builder, shown):
    permit = taylor.approved().paper("petition", feb(1), installed_by=builder).inspect().issue()
    assert shown in pdf_text(download(client, permit))
