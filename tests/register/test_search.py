import re

import pytest

from tests.support.pages import text_of


def found(client, words):
    response = client.get("/search/", {"q": words})
    return (
        [response.url]
        if response.status_code == 302
        else re.findall(r'<li><div><a href="([^"]+)"', response.content.decode())
    )


@pytest.mark.parametrize(
    ("words", "addresses"),
    [
        ("tower 17", ["/plants/17/"]),
        ("Tower No. 17", ["/plants/17/"]),
        ("tower 17 Rosenberg", ["/plants/17/"]),
        ("Hearne, Texas", ["/crossings/15/", "/plants/15/"]),
        ("permit #12", ["/permits/12/"]),
        ("17", ["/crossings/17/", "/plants/17/", "/permits/17/"]),
        ("Flotonia", ["/crossings/5/", "/plants/3/"]),
        ("flatonio", ["/crossings/5/", "/plants/3/"]),
        ("Quannah", ["/crossings/33/", "/plants/27/"]),
        ("bonners point", ["/crossings/57/"]),
        ("G., C. & S. F. Ry.", ["/railroads/GCSF/"]),
        ("gcsf", ["/railroads/GCSF/"]),
        ("tower 99999999999999", []),
        ("(.*[\\", []),
        ("%", []),
    ],
)
def test_search(as_, db, words, addresses):
    assert found(as_(None), words) == addresses


def test_it_finds_only_what_the_reader_may_see(as_, cast, taylor):
    case = taylor.applied().url()
    for user, sees in (
        (cast.clerk, True),
        (cast.staff("IGN"), True),
        (cast.officer("TP"), False),
        (None, False),
        (cast.administrator, False),
    ):
        assert [case in found(as_(user), words) for words in ("case 1", "Taylor", "1")] == [sees] * 3
    assert "Nothing that is open to you matches" in text_of(as_(None).get("/search/?q=docket+1"))
