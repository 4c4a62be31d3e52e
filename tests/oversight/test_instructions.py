from datetime import date

import pytest
from django.conf import settings

from commission.record.booklet import BOOKLET, load_booklet
from commission.record.reading import RecordError
from crossings.models import Edition, Plant
from interlocking.whistles import parse_code
from office.models import DocketEntry
from permits.models import Permit
from tests.support.files import upload
from tests.support.matter import Matter
from tests.support.pages import Form, problems, submit, text_of

OPENING = {"title": "Instructions No. 1", "effective_on": "1 March 1904"}


def load():
    return load_booklet(settings.RECORD_FOLDER / BOOKLET)


@pytest.mark.parametrize(
    "text", ["- o o -", "-oo-", "_____ o o _____", "——— oo ———", "Long, 2 short and long", "L S S L", "— · · —"]
)
def test_a_code_as_people_write_it(text):
    assert parse_code(text) == "-oo-"


@pytest.mark.parametrize("text", ["", "toot", "- x", "o" * 13, "2"])
def test_what_is_no_code(text):
    with pytest.raises(ValueError, match="code"):
        parse_code(text)


def test_an_official_files_an_edition_and_a_shared_code_is_pointed_out(as_, cast):
    form = Form(as_(cast.staff("IGN")), "/plants/15/instructions/")
    rows = {
        "whistle-1-subject": "Main",
        "whistle-1-code": "toot",
        "whistle-7-subject": "Siding",
        "whistle-7-code": "long short",
        "speed-1-subject": "Crossing",
    }
    response = form.send(**OPENING, booklet=upload("booklet.pdf"), **rows)
    assert "Whistle codes, row 1. Code: “toot” is not a whistle code" in problems(response)
    assert "Speed limits, row 1. Miles an hour: This is needed" in problems(response)
    response = form.after(response).send(**{"whistle-1-code": "- o", "speed-1-mph": "20"})
    page = form.client.get(response.url)
    assert "One code serves 2 routes: Main; Siding." in text_of(page)
    assert 'aria-label="long, short"' in page.content.decode()
    booklet = f"/reports/documents/{Edition.objects.get().booklet.get().pk}/"
    assert [as_(who).get(booklet).status_code for who in (cast.officer("HTC"), cast.officer("TP"), None)] == [
        200,
        404,
        302,
    ]


def test_each_day_has_its_edition(as_, cast):
    officer = as_(cast.officer("IGN"))
    submit(
        officer,
        "/plants/15/instructions/",
        **OPENING,
        booklet=upload(),
        **{"whistle-1-subject": "Main", "whistle-1-code": "-", "cabin-1-subject": "Old way"},
    )
    submit(
        officer,
        "/plants/15/instructions/",
        title="No. 2",
        effective_on="5 March 1904",
        booklet=upload(),
        **{"cabin-1-subject": "New way"},
    )
    pages = [
        text_of(as_(None).get("/plants/15/", {"as_of": day})) for day in ("1904-02-29", "1904-03-04", "1904-03-05")
    ]
    assert [[each in page for each in ("Old way", "New way", "Whistle codes")] for page in pages] == [
        [False, False, False],
        [True, False, True],
        [False, True, True],
    ]


def test_a_petition_cites_instructions_in_place_of_a_paper(as_, taylor):
    officer = as_(taylor.officer)
    submit(officer, f"/crossings/{taylor.crossing.pk}/instructions/", **OPENING, booklet=upload("booklet.pdf"))
    ours, theirs = (slot for slot in taylor.approved().draft("petition").file.contents.papers if slot.railroad)
    assert "cite special instructions" not in text_of(officer.get(taylor.url(f"papers/{theirs.key}")))
    submit(officer, taylor.url(f"papers/{ours.key}"), cited=Edition.objects.get().pk)
    contents = taylor.file.contents
    assert [each.name for each in contents.papers[ours]] == ["booklet.pdf"]
    assert "CitesI. & G. N. instructions of 1 March 1904, Taylor" in text_of(
        officer.get(contents.version.get_absolute_url())
    )


def test_the_booklet_moves_no_figure_of_1903_and_invents_no_permit(as_, cast):
    def figures():
        lists = ("railroads", "crossings", "plants", "orders", "compliance")
        return [as_(None).get(f"/api/v1/{each}/", {"as_of": "1903-12-31", "page_size": 1000}).json() for each in lists]

    before, editions = figures(), load()
    assert figures() == before
    assert "booklet" not in text_of(as_(None).get("/plants/?as_of=1903-12-31"))
    assert {each.effective_on for each in editions} == {date(1951, 12, 1)}
    assert all(each.codes_are_uncertain == each.instructions.filter(kind="whistle").exists() for each in editions)
    towers = Plant.objects.exclude(editions=None)
    assert [plant.tower for plant in towers.filter(known_from=None)] == [3, 6, 13, 17, 26, 30]
    assert [plant.tower for plant in towers.filter(permits=None)] == [47, 68, 81, 86, 105, 108, 109, 112, 115, 121, 196]
    assert Permit.objects.count() == 30
    entries = DocketEntry.objects.count()
    assert (load(), DocketEntry.objects.count()) == ([], entries)

    clerk = as_(cast.clerk)
    page = text_of(clerk.get("/plants/47/?as_of=1951-12-01"))
    assert "known only from a railroad’s booklet of 1 December 1951" in page
    assert "Whistle codes Uncertain" in page
    assert "Tower 196, El Paso" in text_of(clerk.get("/plants/?as_of=1952-01-01"))
    assert [clerk.get(f"/plants/47/{page}/").status_code for page in ("visit", "retire", "paper-report")] == [404] * 3
    assert all(clerk.get(each.get_absolute_url()).status_code == 200 for each in editions)


def test_the_booklet_is_not_hung_on_another_plant_of_the_same_number(taylor):
    taylor.passed().issue(tower=47)
    with pytest.raises(RecordError, match="given the number 47 to Taylor"):
        load()
    assert not Edition.objects.exists()


def test_a_paper_permit_can_claim_a_tower_known_from_the_booklet(cast):
    load()
    assert Matter(cast, 44).passed().issue(tower=115).plant.editions.count() == 1
