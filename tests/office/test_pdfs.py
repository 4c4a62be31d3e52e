"""The PDFs that the office takes, and those that it sets."""

import io
import zipfile

import pypdf
import pytest
import typst

from crossings.acts.crossings import correct_crossing
from office.file_kinds import PAPERS, PDF, identify
from office.pdf import LONG, typeset
from office.refusals import Refusal
from tests.support.files import misread, pdf, pdf_text
from tests.support.oversight import listed

IN_NO_FONT = "\U000f0000"


def encrypted(password):
    writer = pypdf.PdfWriter(clone_from=io.BytesIO(pdf()))
    writer.encrypt(user_password=password, owner_password="owner")
    saved = io.BytesIO()
    writer.write(saved)
    return saved.getvalue()


def zipped(content):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        archive.writestr("plan.pdf", content)
    return saved.getvalue()


@pytest.mark.parametrize(
    "content",
    [misread("leading-bytes.pdf"), b"x" * 1024 + pdf(), encrypted(""), pdf("/Encrypt")],
    ids=["a scanner's bytes", "the most bytes", "an owner's password", "the word alone"],
)
def test_a_pdf_that_opens_is_taken(content):
    assert identify("plan.pdf", content, PAPERS) == PDF


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (misread("password.pdf"), "needs a password to open"),
        (b"SCAN0001 " + encrypted("secret"), "needs a password to open"),
        (b"<html>A file begins with %PDF-1.7 and ends with %%EOF</html>", "damaged or unfinished PDF"),
        (zipped(pdf()), "is named as a PDF but is not one"),
    ],
    ids=["password", "bytes and a password", "a page about PDFs", "an archive"],
)
def test_one_that_does_not_is_refused(content, words):
    with pytest.raises(Refusal, match=words):
        identify("plan.pdf", content, PAPERS)


@pytest.fixture
def set_names(settings, tmp_path):
    settings.PRINT_TEMPLATES = tmp_path
    (tmp_path / "names.typ").write_text("#for name in json(bytes(sys.inputs.data)).names [*#name* ]")

    def set_them(*names):
        content = typeset("names.typ", {"names": names})
        assert pypdf.PdfReader(io.BytesIO(content)).xmp_metadata.pdfaid_part == "2"  # Which allows no box.
        return pdf_text(content)

    return set_them


def test_with_no_system_fonts_a_character_is_written_by_its_code(set_names, monkeypatch):
    built_in = typst.Fonts(include_system_fonts=False)
    monkeypatch.setattr(typst, "Fonts", lambda **options: built_in)
    assert set_names("信号 Works", "Cañón\x07Щит") == "[U+4FE1][U+53F7] Works Cañón Щит"


def test_a_long_paper_has_no_boxes_either(set_names):
    assert set_names(f"Elm {IN_NO_FONT}", "word " * (LONG // 5)).startswith("Elm [U+F0000] word")


def test_one_name_does_not_stop_the_annual_report(client, cast):
    correct_crossing(cast.clerk, listed(19), reason="A test.", location=f"Taylor {IN_NO_FONT}")
    assert "Taylor [U+F0000]" in pdf_text(client.get("/annual-report.pdf").getvalue())
