"""An internal note never reaches a railroad or the public."""

import io
import zipfile

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied

from commission.api.catalogue import REGISTERS
from correspondence.acts.messages import make_note, send_message
from correspondence.printing import letters_paper
from crossings.models import Letter, Plant
from mistakes.acts import strike_out, take_back
from office.documents import store
from office.mail import mail_unsent
from office.models import DocketEntry
from oversight.models import Accident
from previews.rendering import render_waiting
from tests.pages.test_every_route import addresses  # noqa: F401
from tests.support.cast import TODAY
from tests.support.files import pdf_text, written_pdf
from tests.support.pages import submit, text_of

MARK = "quagga"


def words_in(response):
    content = response.getvalue()
    if content.startswith(b"%PDF"):
        return pdf_text(content).lower()
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            content = b"".join(map(archive.read, archive.namelist()))
    return content.decode(errors="replace").lower()


def everything_got_by(client, paths):
    return {path: words_in(client.get(path, follow=True)) for path in paths}


def test_a_marked_word_is_in_nothing_that_a_railroad_or_the_public_can_get(addresses, taylor, cast, as_, no_accounts):  # noqa: F811
    paper = store(cast.clerk, f"{MARK}.pdf", written_pdf(f"The {MARK} memorandum"))
    subjects = (taylor.case, Accident.objects.earliest("pk"), Plant.objects.get(tower=15))
    notes = [make_note(cast.inspector, each, text=f"Beware the {MARK}", documents=[paper]) for each in subjects]
    for subject in subjects:
        send_message(cast.clerk, subject, TODAY, text="An open word")
    # Undoing writes entries and notices of its own, with a reason that may well repeat the note.
    take_back(cast.clerk, strike_out(cast.clerk, notes[0], reason=f"No {MARK}"), reason=f"A {MARK} after all")
    take_back(cast.clerk, strike_out(cast.clerk, taylor.case, reason="A slip"), reason="It was right")
    strike_out(cast.clerk, notes[0], reason=f"No {MARK} again")
    take_back(cast.clerk, DocketEntry.objects.latest("pk"), reason=f"The {MARK} is back")
    render_waiting()
    mail_unsent()

    paths = [path for name, path in addresses.items() if name != "sign-out"]
    paths += [f"/export/{name}.{ending}" for name in REGISTERS for ending in ("csv", "xlsx")]
    paths += [f"/papers/{paper.pk}/{page}" for page in ("", "file/")]
    paths += [
        f"/documents/{paper.pk}/",
        f"/reports/documents/{paper.pk}/",
        "/search/?q=memorandum",
        "/search/?q=Beware",
    ]
    for reader in (taylor.officer, cast.staff("IGN"), cast.officer("TP"), None):
        got = everything_got_by(as_(reader), paths)
        assert [path for path, words in got.items() if MARK in words or "internal note" in words] == []
        assert as_(reader).get(f"/papers/{paper.pk}/1.jpg").status_code in (302, 404)
        if reader == taylor.officer:
            assert "an open word" in got[addresses["case-file"]]

    assert "an open word" in " ".join(each.body for each in mail.outbox).lower()
    assert [each.to for each in mail.outbox if "Beware" in each.body] == []
    to_railroads = [each for each in mail.outbox if each.to[0].startswith(("officer", "staff"))]
    assert [each.subject for each in to_railroads if MARK in each.body or "internal" in each.subject.lower()] == []
    assert MARK not in pdf_text(letters_paper(list(Letter.objects.all()), "Clerk").typeset())

    # The same search does find it where it belongs.
    got = everything_got_by(as_(cast.clerk), paths)
    found = {path for path, words in got.items() if MARK in words}
    assert {addresses["case"], addresses["accident"], addresses["plant"], "/search/?q=memorandum"} <= found
    assert "/search/?q=Beware" in found
    assert addresses["case-file"] not in found


def test_a_note_says_what_it_is_and_tells_the_clerks(filed, cast, as_):
    page = submit(as_(cast.inspector), filed.url("note"), text="The profile looks traced")
    assert "Internal note. No railroad can see this. Inspector, 7 March 1904 The profile looks traced" in text_of(page)
    assert cast.clerk.notices.last().subject.startswith("Inspector made an internal note on Case")


def test_a_railroad_cannot_make_one(filed):
    with pytest.raises(PermissionDenied):
        make_note(filed.officer, filed.case, text="Ours")
