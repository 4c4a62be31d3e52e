"""Canon Switch and Cañón Switch are one name, in every search and every match."""

from datetime import time

import pytest
from django.db.models import Value

from crossings.acts.crossings import correct_crossing
from crossings.acts.hearings import notice_hearing
from crossings.acts.railroads import add_railroad
from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from interlocking.accents import PLAIN_FORMS, unaccented
from office.matching import Unaccented, containing
from office.models import User
from office.refusals import Refusal
from tests.register.test_search import found
from tests.support.matter import feb
from tests.support.pages import text_of

BOTH_WAYS = [("Cañón Switch", "canon switch"), ("Canon Switch", "CAÑÓN SWITCH")]


@pytest.mark.parametrize(
    ("stored", "typed"),
    [
        *BOTH_WAYS,
        ("Can\u0303o\u0301n Switch", "Cañón Switch"),
        ("Łódź Straße", "lodz strasse"),
        ("O’Brien", "O'Brien"),
    ],
)
def test_search_and_the_list_agree(as_, cast, taylor, stored, typed):
    correct_crossing(cast.clerk, taylor.crossing, reason="A test.", location=stored)
    assert found(as_(None), typed) == [taylor.crossing.get_absolute_url()]
    listed = as_(None).get("/api/v1/crossings/", {"q": typed}).json()["results"]
    assert [each["id"] for each in listed] == [taylor.crossing.pk]


@pytest.mark.parametrize(("stored", "typed"), BOTH_WAYS)
def test_every_list(as_, cast, taylor, stored, typed):
    correct_crossing(cast.clerk, taylor.crossing, reason="A test.", location=stored)
    taylor.permitted()
    Plant.objects.filter(tower=15).update(location=stored)
    notice_hearing(cast.clerk, feb(20), subject=stored, place="Austin", day=feb(29), at=time(10), crossings=[])
    User.objects.filter(pk=cast.inspector.pk).update(name=stored)
    pages = ["/crossings/", "/plants/", "/permits/", "/cases/", "/visits/", "/hearings/", "/docket/", "/reports/"]
    for path in [*pages, "/accidents/report/", "/compliance/crossings/", "/people/"]:
        client = as_(cast.administrator if path == "/people/" else cast.clerk)
        assert stored in text_of(client.get(path, {"q": typed})), path
        assert stored not in text_of(client.get(path, {"q": "Canyon"})), path
    assert as_(None).get("/api/v1/orders/", {"q": typed}).json()["count"] == 1


def test_a_search_takes_its_words_literally(db):
    assert not Crossing.objects.filter(containing("％", "location")).exists()
    assert not Crossing.objects.filter(containing("T_ylor", "location")).exists()


def test_the_database_drops_accents_as_python_does(db):
    text = "".join([*map(chr, range(0xA0, 0x250)), *map(chr, range(0x1E00, 0x1F00)), *PLAIN_FORMS, "がйﬁ한"])
    assert Crossing.objects.values_list(Unaccented(Value(text)), flat=True).first() == unaccented(text)


def test_a_railroad_goes_by_its_name_without_accents(cast):
    railroad = add_railroad(cast.clerk, name="Río Peñasco Railway", code="RP", abbreviation="R. P.")
    assert Roster.whole().find("Rio Penasco Ry.") == railroad
    assert Roster.whole().search("penas") == [railroad.pk]
    with pytest.raises(Refusal, match="already means the Río Peñasco Railway"):
        add_railroad(cast.clerk, name="Rio Penasco Railway", code="RPX", abbreviation="R. P. X.")


def test_two_railroads_on_record_that_differ_only_in_accents_keep_their_own_names(db):
    for code, name in (("PA", "Peña Line"), ("PB", "Pena Line")):
        Railroad.objects.create(name=name, code=code, abbreviation=code)
    assert [Roster.whole().find(name).code for name in ("Peña Line", "Pena Line")] == ["PA", "PB"]
