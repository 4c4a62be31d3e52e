import pytest
from drf_spectacular.validation import validate_schema

from permits.acts.endings import cancel_permit
from tests.support.matter import feb, seeded_permit

pytestmark = pytest.mark.django_db


def results(client, path):
    body = client.get(f"/api/v1/{path}").json()
    assert body.keys() == {"count", "next", "previous", "results"}
    return body["results"]


def test_railroads(client):
    found = results(client, "railroads/?q=G., C. %26 S. F. Ry.")
    assert [(each["code"], each["name"]) for each in found] == [("GCSF", "Gulf, Colorado & Santa Fe Railway")]


def test_crossings(client):
    assert len(results(client, "crossings/")) == 69
    (hearne,) = results(client, "crossings/?list_number=15")
    expected = {"location": "Hearne", "railroads": ["HTC", "IGN"], "standing": "permitted", "tower": 15}
    assert hearne.items() >= {**expected, "list_number": 15, "must_stop": False}.items()


@pytest.mark.parametrize(
    ("as_of", "standing", "tower"),
    [
        ("1902-06-30", "unprotected", None),
        ("1902-07-01", "ordered", None),
        ("1903-07-15", "ordered", None),
        ("1903-07-16", "permitted", 15),
    ],
)
def test_as_of_includes_its_day(client, as_of, standing, tower):
    (hearne,) = results(client, f"crossings/?q=hearne&as_of={as_of}")
    assert (hearne["standing"], hearne["tower"]) == (standing, tower)


def test_plants(client):
    (bowie,) = results(client, "plants/?tower=1")
    assert bowie["crossing"] == results(client, "crossings/?list_number=34")[0]["id"]
    assert (
        bowie.items()
        >= {
            "location": "Bowie",
            "railroads": ["FWDC", "CRIG"],
            "functions": 26,
            "levers": 23,
            "machine": "mechanical",
            "installed_by": "U. S. & S. Co.",
            "authorized_on": "1902-04-17",
        }.items()
    )


@pytest.mark.parametrize(
    ("as_of", "count"), [("1902-04-16", 0), ("1903-06-30", 11), ("1903-12-30", 29), ("1903-12-31", 30)]
)
def test_plants_as_of(client, as_of, count):
    assert len(results(client, f"plants/?as_of={as_of}")) == count


def test_plants_leave_out_one_whose_permit_has_ended(client, cast):
    cancel_permit(cast.clerk, seeded_permit(15), feb(1), grounds="Neglect")
    assert results(client, "plants/?tower=15") == []
    assert len(results(client, "plants/?tower=15&as_of=1904-01-31")) == 1
    assert [each["tower"] for each in results(client, "plants/?service=out")] == [15]


def test_a_successor_stands_in_from_its_date_but_an_order_keeps_its_name(client):
    assert results(client, "crossings/?list_number=2&as_of=1903-11-30")[0]["railroads"] == ["CRIT", "FWDC", "GCSF"]
    assert results(client, "crossings/?list_number=2")[0]["railroads"] == ["CRIG", "FWDC", "GCSF"]
    assert [each["tower"] for each in results(client, "plants/?railroad=CRIG")] == [1, 4, 29]
    assert results(client, "orders/")[1]["lines"][0]["railroad"] == "CRIT"


def test_orders(client):
    orders = results(client, "orders/")
    assert [(each["dated"], each["deadline"], len(each["lines"])) for each in orders] == [
        ("1901-11-08", None, 0),
        ("1902-06-05", "1903-06-30", 53),
        ("1903-06-18", "1904-06-30", 46),
    ]
    assert orders[1]["lines"][0]["crossing"] == results(client, "crossings/?list_number=2")[0]["id"]
    assert len(results(client, "orders/?as_of=1903-06-17")) == 2


def test_pages_cover_every_row_once(client):
    seen, url = [], "/api/v1/crossings/?page_size=10"
    while url:
        body = client.get(url).json()
        seen, url = seen + [each["id"] for each in body["results"]], body["next"]
    assert len(seen) == len(set(seen)) == 69


@pytest.mark.parametrize(
    "query",
    [
        "as_of=1903-02-30",
        "as_of=0000-01-01",
        "page_size=1001",
        "page_size=0",
        "page_size=x",
        "tower=" + "9" * 30,
        "q=%00",
        "railroad=XYZ",
    ],
)
def test_a_bad_parameter_is_named(client, query):
    response = client.get(f"/api/v1/plants/?{query}")
    assert (response.status_code, list(response.json())) == (400, [query.split("=")[0]])


def test_it_is_read_only(client):
    assert client.post("/api/v1/railroads/", {"code": "X"}).status_code == 405


def test_the_description_is_valid_openapi(client):
    schema = client.get("/api/v1/schema/?format=json").json()
    validate_schema(schema)
    parameters = {each["name"] for each in schema["paths"]["/api/v1/plants/"]["get"]["parameters"]}
    assert {"as_of", "page_size", "railroad", "machine"} <= parameters
