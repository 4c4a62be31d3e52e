"""While a long job holds the register, a form says so and keeps what was typed, and reading goes on."""

import threading
from contextlib import contextmanager

import pytest
from django.db import connection

from commission.models import Import
from correspondence.models import Message
from office import locks
from tests.support.files import pdf, upload
from tests.support.matter import seeded_permit
from tests.support.pages import Form, problems, submit, text_of


@pytest.fixture
def busy(committing, monkeypatch):
    monkeypatch.setattr(locks, "SECONDS_A_REQUEST_WAITS", 0.05)

    @contextmanager
    def holding():
        other = connection.copy()
        with other.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_lock(%s)", [locks._key(locks.REGISTER)])
            yield
            cursor.execute("SELECT pg_advisory_unlock_all()")
        other.close()

    return holding


@pytest.mark.parametrize("has_room_to_wait", [True, False])
def test_a_form_comes_back_with_its_words_and_its_file(committing, as_, busy, monkeypatch, has_room_to_wait):
    if not has_room_to_wait:
        monkeypatch.setattr(locks, "SECONDS_A_REQUEST_WAITS", 600)
        monkeypatch.setattr(locks, "_waiting_places", threading.Semaphore(0))
    clerk = as_(committing.clerk)
    form = Form(clerk, "/plants/15/messages/")
    with busy():
        held = form.send(text="The lamp is out", documents=upload("lamp.pdf", pdf("A lamp")))
        assert "Nothing was filed, because the register was busy" in problems(clerk.get(held.url))
        assert as_(None).get("/crossings/").status_code == 200
        assert not Message.objects.exists()
    submit(clerk, held.url)
    message = Message.objects.get()
    assert (message.text, message.documents.get().name) == ("The lamp is out", "lamp.pdf")


def test_a_preview_says_so_and_its_reason_is_kept(committing, as_, busy):
    clerk = as_(committing.clerk)
    form = Form(clerk, f"/strike-out/permit/{seeded_permit(15).pk}/")
    with busy():
        held = form.send(reason="Entered from the wrong ledger")
        page = clerk.get(held.url)
        assert (page.status_code, "The register is busy" in text_of(page)) == (503, True)
    assert Form(clerk, held.url).values["reason"] == ["Entered from the wrong ledger"]


def test_a_short_import_is_left_to_the_worker(committing, as_, busy):
    table = upload("roads.csv", b"Name,Code,Abbreviation\nPractice Belt,PB,P. B.\n")
    with busy():
        submit(as_(committing.clerk), "/import/", kind="railroads", file=table)
    assert Import.objects.get().state == "reading"
