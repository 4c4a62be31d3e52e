"""The printed totals, recomputed from the database."""

import shutil
from collections import Counter
from datetime import date

import pytest
from django.conf import settings
from django.db import connection
from django.db.models import Sum

from commission.record.loading import load_record
from commission.record.reading import RecordError, read_file
from crossings.models import Crossing, Order, OrderLine, Plant, Railroad
from crossings.roster import Roster
from permits.models import Case, Certificate, Permit, Visit

pytestmark = pytest.mark.django_db

END_OF_1903 = date(1903, 12, 31)
TOWERS = [
    34,
    3,
    5,
    35,
    36,
    25,
    27,
    30,
    26,
    11,
    21,
    6,
    14,
    1,
    15,
    16,
    4,
    23,
    13,
    20,
    17,
    12,
    8,
    9,
    18,
    37,
    33,
    32,
    2,
    38,
]


def test_the_plant_table_adds_up_as_printed():
    permits = Permit.objects.in_force(END_OF_1903)
    assert permits.aggregate(f=Sum("functions"), l=Sum("levers")) == {"f": 694, "l": 641}
    assert Counter(permit.machine for permit in permits) == {"mechanical": 19, "electrical": 11}


def test_each_tower_stands_at_its_list_number():
    assert [(plant.tower, plant.crossing.list_number) for plant in Plant.objects.all()] == list(enumerate(TOWERS, 1))


def test_the_list_has_67_entries_and_two_doubtful_crossings_are_on_none():
    assert sorted(Crossing.objects.exclude(list_number=None).values_list("list_number", flat=True)) == [*range(1, 68)]
    unlisted = Crossing.objects.filter(list_number=None)
    assert [(each.location, each.is_doubtful, bool(each.note)) for each in unlisted] == [("Dallas", True, True)] * 2
    assert Crossing.objects.filter(is_doubtful=True).count() == 2


@pytest.mark.parametrize(
    ("dated", "deadline", "lines", "headings", "numbers"),
    [
        (date(1901, 11, 8), None, 0, 0, set()),
        (date(1902, 6, 5), date(1903, 6, 30), 53, 14, {*range(1, 16), 17, 18, 19, 21, 22, 23, 24, None}),
        (date(1903, 6, 18), date(1904, 6, 30), 46, 17, set(range(43, 63))),
    ],
)
def test_each_order_has_its_printed_lines(dated, deadline, lines, headings, numbers):
    order = Order.objects.get(dated=dated)
    assert (order.deadline, order.lines.count()) == (deadline, lines)
    assert len({line.railroad_id for line in order.lines.all()}) == headings
    assert {line.crossing.list_number for line in order.lines.all()} == numbers


def test_an_entry_that_no_order_names_has_an_approved_plan():
    approved = Crossing.objects.exclude(plan_approved_by=None)
    assert {each.list_number for each in approved} == {16, 20, *range(25, 43), *range(63, 68)}
    assert set(approved) == set(Crossing.objects.filter(order_lines=None))


def test_an_order_binds_every_party_to_its_crossings():
    for crossing in Crossing.objects.exclude(order_lines=None).distinct():
        named = {road.pk for line in crossing.order_lines.all() for road in (line.railroad, *line.crossed.all())}
        assert named == set(crossing.railroad_ids), crossing


def test_every_printed_railroad_is_an_alias_of_the_one_entered():
    roster = Roster(END_OF_1903)
    for permit in Permit.objects.all():
        printed = [roster.find(name) for name in permit.plant.printed_railroads.split("—")]
        assert printed == roster.operators(permit.railroad_ids)
    for crossing in Crossing.objects.exclude(list_number=None):
        printed = [roster.find(name).pk for name in crossing.printed_railroads.split("—")]
        assert printed == crossing.railroad_ids[: len(printed)]
        assert len(printed) == len(crossing.railroad_ids) or crossing.list_number in (38, 43)
    single = [
        line for line in OrderLine.objects.all() if line.crossed.count() == 1 and "three" not in line.printed_railroads
    ]
    assert len(single) > 80
    assert all(roster.find(line.printed_railroads) == line.crossed.get() for line in single)


def test_printed_spellings_stand_beside_the_normal_one():
    crossing, plant = Crossing.objects.get(list_number=5), Plant.objects.get(tower=3)
    assert (crossing.location, crossing.printed_location, plant.printed_location) == (
        "Flatonia",
        "Flatonio",
        "Flotonia",
    )


def test_the_rock_island_lines_have_their_successor():
    assert {each.code for each in Railroad.objects.get(code="CRIG").predecessors.all()} == {"CRIT", "CRIM"}


def test_no_history_is_invented():
    assert (Case.objects.count(), Visit.objects.count(), Certificate.objects.count()) == (0, 0, 0)
    assert all("Twelfth Annual Report" in permit.source for permit in Permit.objects.all())


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")])
def test_a_file_reads_alike_however_an_editor_saved_it(tmp_path, encoding, newline):
    original = settings.RECORD_FOLDER / "orders.toml"
    (tmp_path / "saved.toml").write_text(original.read_text("utf-8"), encoding, newline=newline)
    assert read_file(tmp_path / "saved.toml") == read_file(original)


def test_a_file_in_a_code_page_is_refused_with_its_line(tmp_path):
    (tmp_path / "saved.toml").write_text('a = 1\nb = "—"\n', "cp1252")
    with pytest.raises(RecordError, match=r"saved.toml, line 2: this is not UTF-8"):
        read_file(tmp_path / "saved.toml")


def test_mistakes_in_a_corrected_file_are_all_named_and_nothing_is_loaded(tmp_path):
    with connection.cursor() as cursor:  # Empty the register, inside this test's transaction.
        cursor.execute(
            "SET LOCAL session_replication_role = replica; TRUNCATE crossings_railroad, crossings_crossing CASCADE"
        )
    shutil.copytree(settings.RECORD_FOLDER, tmp_path, dirs_exist_ok=True)
    plants = tmp_path / "plants.toml"
    text = plants.read_text("utf-8").replace("crossing = 34\n", "crossing = 340\n").replace("levers = 10\n", "")
    plants.write_text(text.replace('"electrical"', '"electric"', 1).replace("tower = 30", "towr = 30"), "utf-8")
    with pytest.raises(RecordError) as error:
        load_record(tmp_path)
    lines = str(error.value).splitlines()
    assert lines[:2] == [
        "plants.toml, plant 1: No crossing has the list number or key 340.",
        "plants.toml, plant 2: 'levers' is missing.",
    ]
    assert lines[2].startswith("plants.toml, plant 13, machine:")
    assert "plant 30" in lines[3]
    assert "towr" in lines[3]
    assert not Railroad.objects.exists()
