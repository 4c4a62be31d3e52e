"""The lists of tests may have millions of rows, and say so when they have not counted them all."""

from datetime import date
from unittest import mock

import pytest

from office.sql import ids_of
from tests.support.matter import feb, jan
from tests.support.pages import text_of
from tests.support.today import add_piece, record
from upkeep.models import DueTest
from upkeep.periodic.due import pieces_in_error, work_out_again


def test_a_count_that_stopped_short_is_given_as_a_least_and_every_page_can_be_reached(cast, hearne, as_):
    for number in range(1, 8):
        add_piece(cast, hearne, "timer", name=f"Relay {number}")
    clerk = as_(cast.clerk)
    with mock.patch("office.list_tables.ROWS_PER_PAGE", 2), mock.patch("office.paging.ROWS_COUNTED_AHEAD", 4):
        zero, first, second, third, last, beyond = (
            text_of(clerk.get(f"/tests/apparatus/?page={page}")) for page in (0, 1, 2, 3, 4, 99)
        )
    assert ("More than 4 pieces" in first, "Page 1 Next" in first) == (True, True)
    assert "More than 6 pieces" in second
    assert ("More than" in third, "7 pieces" in third, "Page 3 of 4" in third) == (False, True, True)
    assert ("Relay 7" in last, zero, beyond) == (True, first, last)


@pytest.mark.parametrize(
    ("day", "most_pressing_first"),
    [
        ("1904-02-10", ["Failed", "Neglected", "Tested late", "On its day", "In date", "Tested later", "Untested"]),
        ("1904-02-11", ["Failed", "Neglected", "Tested late", "In date", "On its day", "Tested later", "Untested"]),
        ("1904-03-07", ["Neglected", "In date", "On its day", "Tested late", "Failed", "Tested later", "Untested"]),
    ],
)
def test_the_due_list_of_any_day_has_each_test_once_and_in_order(cast, hearne, as_, day, most_pressing_first):
    histories = {
        "Tested later": [feb(25)],
        "Untested": [],
        "In date": [feb(1)],
        "On its day": [jan(10), feb(11)],
        "Tested late": [jan(5), feb(12)],
        "Neglected": [date(1903, 12, 1)],
        "Failed": [jan(20), feb(2), feb(20)],
    }
    for name, days in histories.items():
        rod = add_piece(cast, hearne, "lock-rod", name)
        for on in days:
            record(cast, rod, on, **({"result": "failed", "left": "out-of-service"} if on == feb(2) else {}))
    clerk = as_(cast.clerk)

    def names(query):
        return [row.record.piece.name for row in clerk.get(f"/tests/?as_of={day}&{query}").context["table"].page]

    with mock.patch("office.list_tables.ROWS_PER_PAGE", 2), mock.patch("office.paging.ROWS_COUNTED_AHEAD", 2):
        assert [name for page in (1, 2, 3, 4) for name in names(f"page={page}")] == most_pressing_first
        assert names("page=99") == most_pressing_first[-1:]
        assert names("sort=piece") == ["Failed", "In date"]
        assert "More than 4 tests" in text_of(clerk.get(f"/tests/?as_of={day}&page=2"))
        assert "7 tests" in text_of(clerk.get(f"/tests/?as_of={day}&page=4"))


@pytest.mark.parametrize(
    ("sort", "in_order"),
    [
        ("last_passed_on", "ABCN"),
        ("-last_passed_on", "CBAN"),
        ("due_on", "ACBN"),
        ("-due_on", "BCAN"),
        ("railroad", "CBAN"),
        ("-railroad", "ANCB"),
        ("-piece", "NCBA"),
        ("test", "BANC"),
        ("-test", "CNAB"),
    ],
)
def test_a_past_day_is_sorted_as_it_stood_and_blanks_come_last(cast, hearne, as_, sort, in_order):
    for name, kind, railroad, days in [
        ("N", "lock-rod", "IGN", [feb(20)]),
        ("C", "lock-rod", "HTC", [jan(2), feb(3)]),
        ("B", "circuit-controller", "HTC", [feb(1), feb(25)]),
        ("A", "lock-rod", "IGN", [jan(20), feb(15)]),
    ]:
        piece = add_piece(cast, hearne, kind, name, railroad)
        for on in days:
            record(cast, piece, on)
    clerk = as_(cast.clerk)
    with mock.patch("office.list_tables.ROWS_PER_PAGE", 3), mock.patch("office.paging.ROWS_COUNTED_AHEAD", 3):
        pages = [pieces_listed(clerk, f"/tests/?as_of=1904-02-10&sort={sort}&page={page}") for page in (1, 2)]
    assert "".join(pages[0] + pages[1]) == in_order


@pytest.mark.parametrize("query", ["", "q=rod", "sort=piece"])
def test_a_test_that_is_recorded_while_the_due_list_is_read_stays_on_it(cast, hearne, as_, query):
    rod, _ = add_piece(cast, hearne, "lock-rod", "Rod 1"), add_piece(cast, hearne, "lock-rod", "Rod 2")

    def then_one_fails(rows):
        ids = ids_of(rows)
        record(cast, rod, result="failed", left="out-of-service")
        return ids

    clerk = as_(cast.clerk)
    with mock.patch("office.paging.ids_of", then_one_fails):
        rows = [row.record for row in clerk.get(f"/tests/?{query}").context["table"].page]
    assert [(each.piece.name, each.has_failed) for each in rows] == [("Rod 1", True), ("Rod 2", False)]


def pieces_listed(client, path):
    rows = client.get(path).context["table"].page
    return [getattr(row.record, "piece", row.record).name for row in rows]


@pytest.mark.parametrize("path", ["/tests/", "/tests/apparatus/"])
def test_a_sort_by_railroad_takes_them_in_turn_over_its_pages(cast, hearne, as_, path):
    for name, railroad in {"A": "IGN", "B": "HTC", "C": "IGN", "D": "HTC", "E": "HTC"}.items():
        add_piece(cast, hearne, "lock-rod", name, railroad)
    clerk = as_(cast.clerk)

    def listed(query):
        return "".join(name for page in (1, 2, 3) for name in pieces_listed(clerk, f"{path}?{query}&page={page}"))

    with mock.patch("office.list_tables.ROWS_PER_PAGE", 2):
        assert (listed("sort=railroad"), listed("sort=-railroad")) == ("BDEAC", "ACBDE")
    assert pieces_listed(clerk, f"{path}?sort=-railroad&railroad=IGN") == ["A", "C"]
    assert "Nothing matches" in text_of(clerk.get(f"{path}?sort=railroad&q=Atlantis"))
    assert pieces_listed(as_(cast.staff("IGN")), f"{path}?sort=railroad") == ["A", "C"]


@pytest.mark.parametrize("most_listed", [1, 3])
@pytest.mark.parametrize("path", ["/tests/", "/tests/records/", "/tests/apparatus/"])
def test_a_search_finds_a_town_or_any_part_of_a_name(cast, hearne, as_, path, most_listed, monkeypatch):
    monkeypatch.setattr("upkeep.views.periodic_lists.MOST_PIECES_LISTED", most_listed)
    for name in ("Rod 1", "Ród 12", "Switch 2"):
        record(cast, add_piece(cast, hearne, "lock-rod", name))
    clerk = as_(cast.clerk)
    found = {words: sorted(pieces_listed(clerk, f"{path}?q={words}")) for words in ("rod", "2", "hearn", "Atlantis")}
    assert found == {
        "rod": ["Rod 1", "Ród 12"],
        "2": ["Ród 12", "Switch 2"],
        "hearn": ["Rod 1", "Ród 12", "Switch 2"],
        "Atlantis": [],
    }


def test_a_new_test_leaves_the_rows_of_the_past_alone_and_a_doubled_row_is_found(cast, hearne):
    rod = add_piece(cast, hearne, "lock-rod")
    for on in (jan(5), feb(1)):
        record(cast, rod, on)
    past = set(DueTest.objects.exclude(until=None).values_list("pk", flat=True))
    record(cast, rod, feb(20))
    assert (DueTest.objects.filter(pk__in=past).count(), DueTest.objects.count()) == (2, 4)

    double = DueTest.objects.get(until=None)
    double.pk = None
    double.save()
    assert list(pieces_in_error()) == [rod.pk]
    work_out_again([rod.pk])
    assert (list(pieces_in_error()), DueTest.objects.count()) == ([], 4)
