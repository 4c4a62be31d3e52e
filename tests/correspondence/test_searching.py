"""Messages, requests, notes and defects are found by their words, through an index, and by their places."""

from datetime import timedelta

import pytest

from correspondence.acts.messages import make_note, send_message
from correspondence.acts.requests import ask_for_information
from crossings.models import Plant
from office import sql, trigrams
from tests.support.cast import TODAY
from tests.support.pages import text_of
from upkeep.acts.defects import record_defect
from upkeep.findings import Found

WORDS = "The señal at the heel"


@pytest.fixture
def clerk(as_, cast, taylor):
    """Each kind has one with the words, at Hearne, and one without."""
    for plant, text in ((Plant.objects.get(tower=15), WORDS), (Plant.objects.get(tower=17), "Something else")):
        ask_for_information(cast.clerk, plant, text=text, due_on=TODAY + timedelta(9))
        make_note(cast.clerk, plant, text=f"Privately: {text}")
        record_defect(cast.inspector, plant, TODAY, found=Found(description=text, severity="minor"))
    return as_(cast.clerk)


@pytest.mark.parametrize("are_many", [False, True])
@pytest.mark.parametrize("url", ["/messages/", "/requests/", "/defects/"])
def test_a_list_finds_by_words_or_by_place(clerk, monkeypatch, url, are_many):
    if are_many:
        monkeypatch.setattr(trigrams, "MOST_CANDIDATES", 0)
        monkeypatch.setattr(sql, "MANY_IDS", 0)
    for words, towers in (("SENAL AT", [15]), ("ñ", [15, 17]), ("Rosenberg", [17]), ("heel the", [])):
        rows = clerk.get(url, {"q": words}).context["table"].page
        assert sorted(row.record.plant.tower for row in rows) == towers, words


@pytest.mark.parametrize(
    ("url", "index"),
    [
        ("/messages/", "message_trigrams"),
        ("/requests/", "message_trigrams"),
        ("/defects/", "defect_trigrams"),
        ("/search/", "note_trigrams"),
    ],
)
def test_it_goes_by_the_index(clerk, url, index):
    scans = f"SELECT pg_stat_get_xact_numscans('{index}'::regclass)"
    [(before,)] = sql.fetch(scans, {})
    assert WORDS in text_of(clerk.get(url, {"q": "senal"}))
    assert sql.fetch(scans, {}) == [(before + 1,)]


def test_the_latest_message_of_a_day_comes_first(clerk, cast):
    latest = send_message(cast.clerk, Plant.objects.get(tower=15), TODAY, text="One more thing")
    assert next(iter(clerk.get("/messages/").context["table"].page)).record == latest
