import io
import shutil
from unittest import mock

import pytest
from django.conf import settings
from django.templatetags.static import static
from PIL import ExifTags, Image

from office.documents import store
from permits.acts.permit_corrections import correct_permit
from previews import rendering
from previews.models import Preview
from previews.rendering import render_waiting
from tests.support.files import damaged_pdf, written_pdf
from tests.support.matter import seeded_permit
from tests.support.pages import text_of


def saved(picture, kind, **options):
    file = io.BytesIO()
    picture.save(file, kind, **options)
    return file.getvalue()


def drawn(client, document, name="1.jpg"):
    response = client.get(f"/papers/{document.pk}/{name}")
    assert (response.status_code, response["Content-Type"]) == (200, "image/jpeg")
    return Image.open(io.BytesIO(response.getvalue()))


def test_a_pdf_is_drawn_by_the_worker_a_few_pages_at_a_time(attach, taylor, as_):
    document = attach("rules.pdf", written_pdf(*(f"Rule {number} of the road" for number in range(1, 21))))
    client, url = as_(taylor.officer), f"/papers/{document.pk}/"
    assert "being drawn" in text_of(client.get(url))
    assert not Preview.objects.exists()
    render_waiting()
    assert "rules.pdf 20 pages" in text_of(client.get(taylor.url()))
    assert max(drawn(client, document, "1-small.jpg").size) == 400
    assert drawn(client, document).convert("L").getextrema()[0] < 50  # There is ink on it.

    assert "being drawn" in text_of(client.get(f"{url}?page=15"))
    render_waiting()
    page = text_of(client.get(f"{url}?page=15"))
    assert "Page 15 of 20" in page
    assert "Rule 15 of the road" in page
    assert drawn(client, document, "15.jpg").size == (1839, 2600)
    assert "Page 20 of 20" in text_of(client.get(f"{url}?page=999"))


@pytest.mark.parametrize(
    ("mode", "white", "options"),
    [("1", 1, {"compression": "group4"}), ("I;16", 60000, {}), ("CMYK", (0, 0, 0, 0), {}), ("RGBA", (0, 0, 0, 0), {})],
)
def test_each_page_of_a_tiff_is_shown_as_it_looks(attach, taylor, as_, mode, white, options):
    first, second = Image.new(mode, (300, 200), white), Image.new(mode, (100, 400), white)
    document = attach("scan.tif", saved(first, "TIFF", save_all=True, append_images=[second], **options))
    render_waiting()
    pages = [drawn(as_(taylor.officer), document, f"{number}.jpg") for number in (1, 2)]
    assert [page.size for page in pages] == [(300, 200), (100, 400)]
    assert pages[0].convert("L").getextrema()[0] > 225


def test_a_photograph_is_shown_upright_and_without_where_it_was_taken(attach, taylor, as_):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    exif.get_ifd(ExifTags.IFD.GPSInfo)[ExifTags.GPS.GPSLatitudeRef] = "N"
    content = saved(Image.new("RGB", (600, 200)), "JPEG", exif=exif, comment="Taken at home")
    document, client = attach("tower.jpg", content), as_(taylor.officer)
    render_waiting()
    for name in ("1.jpg", "1-small.jpg"):
        shown = drawn(client, document, name)
        assert shown.height > shown.width
        assert (dict(shown.getexif()), "comment" in shown.info) == ({}, False)
    assert client.get(f"/papers/{document.pk}/file/").getvalue() == content


def test_a_damaged_pdf_cannot_be_shown_and_can_be_downloaded(attach, taylor, as_):
    document, client = attach("torn.pdf", damaged_pdf()), as_(taylor.officer)
    render_waiting()
    assert "torn.pdf It cannot be shown" in text_of(client.get(taylor.url()))
    assert "This paper cannot be shown" in text_of(client.get(f"/papers/{document.pk}/"))
    download = client.get(f"/papers/{document.pk}/file/")
    assert download.getvalue() == damaged_pdf()
    assert download["Content-Disposition"].startswith("attachment")
    assert "sandbox" in download["Content-Security-Policy"]


def test_a_paper_that_runs_out_of_time_is_tried_twice(attach):
    attach("slow.pdf", written_pdf("Slow"))
    states = []
    with mock.patch.object(rendering, "SECONDS_FOR_A_PAPER", 0.001):
        for _ in range(2):
            render_waiting()
            states.append(Preview.objects.get().state)
    assert states == ["slow", "failed"]


def test_pictures_that_were_deleted_are_drawn_again(attach, taylor, as_):
    document, client = attach("plan.pdf", written_pdf("Plan")), as_(taylor.officer)
    render_waiting()
    shutil.rmtree(settings.DATA.derived)
    assert client.get(f"/papers/{document.pk}/1.jpg").url == static("paper.svg")
    render_waiting()
    assert drawn(client, document)


def test_search_finds_words_in_a_pdf_for_those_who_may_read_it(attach, taylor, cast, as_):
    attach("rules.pdf", written_pdf("Nothing here", "The semaphores at Cañón are painted <b>vermilion</b>"))
    store(cast.officer("TP"), "never-filed.pdf", written_pdf("Vermilion semaphore"))
    render_waiting()
    readers = (taylor.officers[1], cast.inspector, cast.officer("TP"), cast.administrator, None)
    pages = [text_of(as_(each).get("/search/", {"q": "vermilion semaphore canon"})) for each in readers]
    assert ["rules.pdf, page 2" in page for page in pages] == [True, True, False, False, False]
    assert "Case 1, Taylor: application for plan approval · The semaphores at Cañón are painted <b>" in pages[0]
    assert "never-filed" not in text_of(as_(cast.clerk).get("/search/?q=vermilion"))


def test_the_public_finds_and_reads_the_scan_of_an_old_permit(cast, as_):
    scan = store(cast.clerk, "permit.pdf", written_pdf("Authority is hereby granted"))
    correct_permit(cast.clerk, seeded_permit(7), scans=[scan], reason="It has been found")
    render_waiting()
    assert "permit.pdf, page 1" in text_of(as_(None).get("/search/?q=hereby+granted"))
    assert drawn(as_(None), scan)
