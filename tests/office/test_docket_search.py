"""The docket is searched by an index of trigrams, which must find just what reading every entry would."""

import pytest
from django.db import connection

from office import docket, trigrams
from office.matching import containing
from office.models import DocketEntry
from office.models.docket import SEARCHED
from office.sql import fetch
from tests.support.cast import TODAY


@pytest.fixture
def entries(cast):
    for summary, detail in [
        ("Cañón Switch renamed", "Straße 5% _done_"),
        ("Зелёный путь", "東京駅の信号"),
        ("abc bcd", "Its trigrams are there, and the word is not"),
    ]:
        docket.enter("practice", cast.clerk, TODAY, summary, about=[], detail=detail)


@pytest.mark.parametrize("most_candidates", [0, trigrams.MOST_CANDIDATES])
@pytest.mark.parametrize(
    ("words", "count"),
    [
        ("canon sw", 1),
        ("ÑÓN", 1),
        ("strasse", 1),
        ("5% _d", 1),
        ("5% xd", 0),
        ("ЗЕЛЕН", 1),
        ("京駅の", 1),
        ("駅", 1),
        ("abcd", 0),
        ("renamed Stra", 0),
    ],
)
def test_it_finds_any_part_of_one_field(as_, cast, entries, monkeypatch, words, count, most_candidates):
    monkeypatch.setattr(trigrams, "MOST_CANDIDATES", most_candidates)
    found = [row.record for row in as_(cast.clerk).get("/docket/", {"q": words}).context["table"].page]
    assert found == list(DocketEntry.objects.filter(containing(words, *SEARCHED)))
    assert len(found) == count


def test_it_goes_by_the_index_and_leaves_the_planner_as_it_was(entries):
    """The query must spell its expression just as the migration did."""
    scans = "SELECT pg_stat_get_xact_numscans('docket_trigrams'::regclass)"
    [(before,)] = fetch(scans, {})
    trigrams.containing_by_index("switch", DocketEntry, *SEARCHED)
    assert fetch(scans, {}) == [(before + 1,)]
    assert connection.in_atomic_block
    assert fetch("SHOW enable_seqscan", {}) == [("on",)]
