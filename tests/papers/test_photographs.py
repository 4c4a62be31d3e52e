"""Photographs as phones make them."""

import pytest

from office.documents import store
from office.refusals import Refusal
from oversight.models import AccidentReport
from permits.models import Visit
from previews.rendering import render_waiting
from tests.papers.test_viewer import drawn
from tests.support.files import phone_photograph, picture, upload
from tests.support.pages import Form, problems, submit, text_of
from tests.support.upkeep import FAVOURABLE

KINDS = [("HEIF", "IMG_1.HEIC"), ("WEBP", "tower.webp")]


@pytest.mark.parametrize(("kind", "name"), [*KINDS, ("HEIF", "shared.jpg"), ("JPEG", "shared.heic")])
def test_the_original_is_kept_and_shown_upright_with_its_caption_and_no_place(cast, as_, kind, name):
    content, client = phone_photograph(kind), as_(cast.inspector)
    caption = {f"photographs-caption-{name}": "The <north> derail"}
    page = submit(client, "/plants/15/visit/", **FAVOURABLE, photographs=upload(name, content), **caption)
    assert "The <north> derail" in text_of(page)
    document = Visit.objects.get().photographs.get()
    render_waiting()
    shown = drawn(client, document, "1-small.jpg")
    assert (shown.height > shown.width, dict(shown.getexif())) == (True, {})
    assert client.get(f"/papers/{document.pk}/file/").getvalue() == content


@pytest.mark.parametrize(("kind", "name"), KINDS)
def test_one_that_is_cut_short_is_refused(cast, kind, name):
    with pytest.raises(Refusal, match=name):
        store(cast.inspector, name, phone_photograph(kind)[:-40])


def test_a_caption_outlasts_a_refusal_and_can_be_changed(cast, as_):
    form = Form(as_(cast.inspector), "/plants/15/visit/")
    refused = form.send(photographs=upload("a.png", picture()), **{"photographs-caption-a.png": "First words"})
    assert problems(refused)
    again = form.after(refused)
    [box] = [name for name, values in again.values.items() if values == ["First words"]]
    assert again.send(**FAVOURABLE, **{box: "Second words"}).status_code == 302
    assert Visit.objects.get().photographs.get().caption == "Second words"


def test_a_bad_photograph_never_holds_back_an_accident_report(cast, as_):
    photographs = [upload("good.png", picture()), upload("torn.jpg", picture("JPEG")[:300])]
    answers = {"occurred_on": "6 March 1904", "occurred_at": "23:00", "account": "An engine took the derail"}
    page = submit(as_(cast.officer("IGN")), "/crossings/15/accident/", **answers, photographs=photographs)
    assert "Not every file went with it. “torn.jpg”" in text_of(page)
    assert AccidentReport.objects.get().photographs.get().name == "good.png"
