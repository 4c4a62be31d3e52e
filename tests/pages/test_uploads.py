import errno
import hashlib

import pytest
from django.core.files.storage import default_storage

from office.documents import LARGEST_FILE
from office.models import Document
from permits.models import Visit
from tests.support.files import pdf, picture, upload
from tests.support.pages import Form, problems, submit


@pytest.fixture
def form(as_, taylor):
    return Form(as_(taylor.officer), taylor.draft().url("papers/plan"))


def plan_of(matter):
    return next(documents for slot, documents in matter.file.contents.papers.items() if slot.key == "plan")


def padded_pdf(size):
    return pdf()[:9] + b"%" + b"x" * (size - len(pdf()) - 2) + b"\n" + pdf()[9:]


@pytest.mark.parametrize(
    ("name", "content", "stored_as", "media_type", "disposition"),
    [
        ("Plan.PDF", pdf(), "Plan.PDF", "application/pdf", "attachment"),
        ("mailed.pdf", b"\xef\xbb\xbf\r\n" + pdf() + b"\0" * 900, "mailed.pdf", "application/pdf", "attachment"),
        ("plan.png", picture("PNG"), "plan.png", "image/png", "inline"),
        ("plan.JPG", picture("JPEG"), "plan.JPG", "image/jpeg", "inline"),
        ("plan.tif", picture("TIFF"), "plan.tif", "image/tiff", "attachment"),
        ("sheet no. 2", pdf(), "sheet no. 2.pdf", "application/pdf", "attachment"),
        ("plan.html", picture("PNG"), "plan.html.png", "image/png", "inline"),
        ("Güterplan 信号.pdf", pdf(), "Güterplan 信号.pdf", "application/pdf", "attachment"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_each_kind_is_stored_under_its_hash_and_comes_back_whole(
    form, taylor, name, content, stored_as, media_type, disposition
):
    assert form.send(documents=upload(name, content)).status_code == 302
    (document,) = plan_of(taylor)
    assert document.storage_name.endswith(hashlib.sha256(content).hexdigest())
    response = form.client.get(f"/documents/{document.pk}/")
    assert (document.name, response["Content-Type"], b"".join(response.streaming_content)) == (
        stored_as,
        media_type,
        content,
    )
    assert response["Content-Disposition"].startswith(disposition)
    assert response["X-Content-Type-Options"] == "nosniff"
    assert "sandbox" in response["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("plan.pdf", picture("PNG"), "is named as a PDF but holds a PNG"),
        ("plan.pdf", b"<html><script>alert(1)</script>", "is named as a PDF but is not one"),
        ("plan.docx", b"PK\x03\x04", "is not a PDF, PNG, JPEG, TIFF, HEIC or WebP"),
        ("plan.svg", b"<svg/>", "is not a PDF, PNG, JPEG, TIFF, HEIC or WebP"),
        ("plan.pdf", b"", "is empty"),
        ("plan.pdf", pdf()[:200], "damaged or unfinished PDF"),
        ("plan.png", picture("PNG")[:300], "damaged or unfinished PNG"),
        ("plan.jpg", picture("JPEG")[:1200], "damaged or unfinished JPEG"),
        ("plan.tiff", picture("TIFF")[:5000], "damaged or unfinished TIFF"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_named_and_the_good_one_beside_it_is_kept(form, taylor, name, content, cause):
    response = form.send(documents=[upload(name, content), upload("good.pdf")])
    assert f"“{name}”" in problems(response)
    assert cause in problems(response)
    assert plan_of(taylor) == []
    assert form.after(response).send().status_code == 302
    assert [document.name for document in plan_of(taylor)] == ["good.pdf"]


def test_fifty_megabytes_is_taken_and_one_byte_more_is_not(form):
    files = [upload("over.pdf", padded_pdf(LARGEST_FILE + 1)), upload("at.pdf", padded_pdf(LARGEST_FILE))]
    assert "“over.pdf” is larger than the limit of 50 MB" in problems(form.send(documents=files))
    assert [(each.name, each.size) for each in Document.objects.all()] == [("at.pdf", 50 * 2**20)]


def test_a_huge_request_is_refused_unread(form):
    assert form.client.generic("POST", form.url, b"x", CONTENT_LENGTH=str(10**10)).status_code == 413


def test_a_photograph_outlasts_a_field_error_and_a_refusal(as_, cast):
    form = Form(as_(cast.inspector), "/plants/15/visit/")
    response = form.send(photographs=upload("derail.jpg", picture("JPEG")), attended="No one")
    assert "Answer yes or no" in problems(response)
    response = form.after(response).send(follows_plan="yes", works_safely="no", staff_competent="yes")
    assert "Name the defects" in problems(response)
    assert form.after(response).send(defects="Derail 4").status_code == 302
    assert Visit.objects.get().photographs.get().name == "derail.jpg"


def test_unticking_a_file_takes_it_out_of_the_draft_but_not_out_of_the_record(form, taylor):
    submit(form.client, form.url, documents=[upload("one.pdf"), upload("two.pdf")])
    one, two = plan_of(taylor)
    both = Form(form.client, form.url)
    both.send(**{"documents-kept": both.values["documents-kept"][1:]})
    assert plan_of(taylor) == [two]
    assert b"".join(form.client.get(f"/documents/{one.pk}/").streaming_content) == pdf("one.pdf")


def test_no_one_can_claim_anothers_upload(as_, form, taylor):
    kept = form.after(form.send(documents=[upload("secret.pdf"), upload("bad.pdf", b"x")])).values["documents-kept"]
    theirs = Form(as_(taylor.officers[1]), form.url)
    assert "uploaded by someone else" in problems(theirs.send(**{"documents-kept": kept}))
    assert theirs.client.get(f"/documents/{Document.objects.get().pk}/").status_code == 404


def test_a_full_disk_is_an_error_on_the_form(form, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(default_storage, "save", full)
    assert "could not be stored (No space left on device)" in problems(form.send(documents=upload("never-seen.pdf")))
    assert not Document.objects.exists()
