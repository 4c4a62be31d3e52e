from unittest import mock

import pytest
from django.db import connection
from django.db.models import Count
from django.test.utils import CaptureQueriesContext

from commission.api.catalogue import REGISTERS, is_available
from crossings.models import Order
from office import sql
from tests.support.matter import Matter, feb
from tests.support.oversight import accident
from tests.support.pages import problems, text_of

pytestmark = pytest.mark.django_db

LISTS = ["/railroads/", "/crossings/", "/orders/", "/plants/", "/permits/"]
PRIVATE_LISTS = ["/hearings/", "/compliance/crossings/", "/cases/", "/visits/", "/docket/"]


def rows(response):
    return [row.record for row in response.context["table"].paginated_rows]


@pytest.mark.parametrize(
    ("url", "count"),
    [
        ("/crossings/?q=Flotonia", 1),
        ("/crossings/?q=mcneill", 1),
        ("/crossings/?standing=permitted", 30),
        ("/crossings/?standing=stop", 39),
        ("/crossings/?railroad=TBV", 4),
        ("/plants/?machine=electrical", 11),
        ("/plants/?q=Quannah", 1),
        ("/orders/?railroad=TM", 1),
        ("/orders/?q=Taylor", 1),
        ("/permits/?q=Quannah", 1),
        ("/permits/?q=Tower+17", 1),
        ("/compliance/crossings/?q=Flotonia", 2),
        ("/compliance/crossings/?q=Flotonia&list_number=19", 0),
        ("/railroads/?status=succeeded", 2),
        ("/railroads/?status=succeeded&as_of=1903-01-01", 0),
        ("/permits/?as_of=31 December 1902", 5),
    ],
)
def test_filters(client, url, count):
    assert len(rows(client.get(url))) == count


@pytest.mark.parametrize(
    ("url", "count"),
    [
        ("/plants/?authorized_from=1903-07-06&authorized_to=1903-07-16", 4),
        ("/permits/?issued_from=1903-09-01&issued_to=1903-09-01", 2),
        ("/orders/?dated_from=1902-06-05&dated_to=1903-06-18", 2),
        ("/docket/?effective_from=1903-09-01&effective_to=1903-09-29", 4),
        ("/visits/?day_from=1904-02-10&day_to=1904-02-10", 1),
    ],
)
def test_a_date_range_includes_both_ends(as_, taylor, url, count):
    taylor.passed()
    assert len(rows(as_(taylor.clerk).get(url))) == count


def test_a_backward_range_is_refused(client):
    response = client.get("/permits/?issued_from=1903-09-02&issued_to=1903-09-01")
    assert response.status_code == 400
    assert "ends before it begins" in problems(response)


def test_the_plant_list_totals_what_it_shows(client):
    assert "30 plants, with 694 functions and 641 working levers" in text_of(client.get("/plants/"))
    assert "1 plant, with 26 functions and 23 working levers" in text_of(client.get("/plants/?as_of=1902-05-01"))


@pytest.mark.parametrize("url", [*LISTS, "/cases/", "/visits/"])
def test_every_row_links_to_its_page(as_, taylor, url):
    taylor.passed()
    response = as_(taylor.clerk).get(url)
    records = [record.plant if url == "/plants/" else record for record in rows(response)]
    assert records
    assert all(f'<a href="{record.get_absolute_url()}">' in response.content.decode() for record in records)


def test_sorting(client):
    assert [each.levers for each in rows(client.get("/plants/?sort=-levers"))][:3] == [53, 44, 31]
    assert [each.tower for each in rows(client.get("/crossings/?sort=-tower"))][:2] == [30, 29]
    assert [each.tower for each in rows(client.get("/crossings/?sort=tower"))][:2] == [1, 2]


@pytest.mark.parametrize("url", LISTS + PRIVATE_LISTS)
def test_every_column_sorts_both_ways_and_odd_values_do_no_harm(as_, taylor, url):
    taylor.passed()
    client = as_(taylor.clerk)
    table = client.get(url).context["table"]
    for name in [*table.columns.names(), "nonsense", ""]:
        for query in (f"sort={name}", f"sort=-{name}&page=0", f"sort={name}&page=999"):
            assert client.get(f"{url}?{query}").context["table"].paginator.count == table.paginator.count


def test_paging_a_sort_with_ties_shows_each_row_once(client):
    first, second = (rows(client.get(f"/crossings/?sort=standing&page={page}")) for page in (1, 2))
    assert (len(first), len({*first, *second})) == (50, 69)


def test_links_keep_the_reader_on_the_chosen_day(client):
    page = client.get("/crossings/?as_of=7/1/1903").content.decode()
    assert 'href="/crossings/15/?as_of=1903-07-01"' in page
    assert 'href="/plants/?as_of=1903-07-01"' in page


@pytest.mark.parametrize(
    "url", ["/", *LISTS, "/crossings/15/", "/plants/15/", "/permits/15/", "/railroads/HTC/", "/orders/2/"]
)
def test_an_impossible_day_is_explained(client, url):
    response = client.get(f"{url}?as_of=1903-02-29")
    assert response.status_code == 400
    assert "February 1903 has 28 days" in text_of(response)


@pytest.mark.parametrize(
    "url",
    [
        "/crossings/",
        "/plants/",
        "/permits/",
        "/orders/",
        "/compliance/",
        "/compliance/railroads/",
        "/compliance/crossings/",
        "/reports/",
        "/cases/",
        "/visits/",
    ],
)
def test_a_search_that_finds_many_places_reads_as_one_that_finds_few(as_, cast, taylor, monkeypatch, url):
    taylor.approved().paper("petition", feb(1)).inspect().issue()
    clerk = as_(cast.clerk)
    by_index = [text_of(clerk.get(url, {"q": words})) for words in ("Ta", "Atlantis")]
    assert by_index[0] != by_index[1]
    monkeypatch.setattr(sql, "MANY_IDS", 0)
    assert [text_of(clerk.get(url, {"q": words})) for words in ("Ta", "Atlantis")] == by_index


def test_an_empty_list_says_what_to_do(client):
    assert "Clear the filters" in text_of(client.get("/crossings/?q=Atlantis"))
    assert "enters the register with its first permit" in text_of(client.get("/plants/?as_of=1900-01-01"))


def test_the_dockets_descending_sort_is_the_ascending_one_backwards(as_, cast):
    """Ties too, so that one index serves both."""
    clerk = as_(cast.clerk)
    with mock.patch("office.list_tables.ROWS_PER_PAGE", 1_000):
        pages = [clerk.get(f"/docket/?sort={sort}").context["table"].page for sort in ("effective", "-effective")]
    up, down = ([row.record for row in page] for page in pages)
    assert len({entry.effective_on for entry in up}) < len(up)
    assert up == down[::-1]


def test_an_orders_page_asks_as_much_for_many_lines_as_for_few(as_, cast):
    clerk = as_(cast.clerk)
    order = Order.objects.annotate(count=Count("lines")).latest("count")

    def queries(lines):
        with (
            mock.patch("commission.register.pages.LINES_ON_AN_ORDERS_PAGE", lines),
            CaptureQueriesContext(connection) as made,
        ):
            assert text_of(clerk.get(order.get_absolute_url())).count("To interlock") == lines
        return len(made)

    queries(2)
    assert queries(20) == queries(2)


def test_queries_do_not_grow_with_the_rows(as_, cast):
    readers = {"clerk": as_(cast.clerk), "officer": as_(cast.officer("GCSF")), "inspector": as_(cast.inspector)}
    urls = [*LISTS, "/cases/", "/visits/", "/desk/", "/api/v1/plants/", "/api/v1/orders/", "/railroads/GCSF/"]
    urls += ["/compliance/", "/compliance/crossings/", "/api/v1/compliance/", "/reports/", "/accidents/"]
    urls += ["/", "/compliance/railroads/", "/compliance/conformity/", "/orders/3/", "/search/?q=a", "/inbox/"]
    urls += [
        f"/api/v1/{name}/"
        for name, each in REGISTERS.items()
        if is_available(each) and len(each.readers) != 2 and name not in ("people", "letters")
    ]

    def counts():
        counted = {}
        readers["clerk"].get("/")  # The first map after a change reads the crossings' positions for all that follow.
        for reader, client in readers.items():
            for url in urls:
                with CaptureQueriesContext(connection) as queries:
                    assert client.get(url).status_code == 200
                counted[reader, url] = len(queries)
        return counted

    def add(permitted, awaited, signed):
        accident(cast.officer("GCSF"), Matter(cast, permitted).permitted().plant.crossing)
        matter = Matter(cast, awaited).petitioned()
        matter.set_for(matter.file.roster.on)
        Matter(cast, signed).draft().complete().sign()

    add(48, 49, 50)
    few = counts()
    add(51, 52, 53)
    assert counts() == few
