"""No value in an address makes a page fail, and no name becomes markup."""

import re

import pytest
from django.db.models import TextField, Value
from django.db.models.functions import Concat

from commission.api.catalogue import REGISTERS
from crossings.models import Crossing, Order, Plant, Railroad
from office.models import User
from tests.pages.test_every_route import addresses  # noqa: F401

ODD = ["0001-01-01", "9999-12-31", "9" * 40, "²%ff%ed%a0%80<b>"]
# What some page reads, beside the fields of its own filters.
READ_SOMEWHERE = "as_of sort page_size also crossing hearing railroad month kind role edition start next"


def test_each_page_with_each_of_its_parameters(as_, cast, addresses):  # noqa: F811
    client, failed = as_(cast.clerk), []
    client.raise_request_exception = False
    for name, address in addresses.items():
        page = client.get(address)
        if page.status_code != 200 or page.streaming or name in ("api-schema", "annual-pdf", "annual-workbook"):
            continue
        register = REGISTERS.get(name.removeprefix("api-")) if name.startswith("api-") else None
        forms = " ".join(re.findall(r'<form(?![^>]*"post").*?</form>', page.content.decode("latin-1"), re.DOTALL))
        names = {
            *(register.blank_form().fields if register else re.findall(r' name="([\w-]+)"', forms)),
            *READ_SOMEWHERE.split(),
        }
        for value in ODD[2:] if 'name="ticket"' in page.content.decode("latin-1") else ODD:
            # All at once, and then the dates alone, since one unreadable value can hide what another does.
            for query in {
                "&".join(f"{each}={value}" for each in names),
                f"as_of={value}" if "-" in value[1:] else "",
            } - {""}:
                if client.get(f"{address}?{query}").status_code >= 500:
                    failed.append((name, query[:40]))
    assert failed == []


@pytest.mark.parametrize(
    "path", ["/", "/crossings/", "/search/", "/api/v1/plants/", "/export/plants.csv", "/annual-report.pdf"]
)
@pytest.mark.parametrize("query", ["q=a%00", "as_of=0000-01-01&q=" + "x" * 200, "page=" + "9" * 30])
def test_what_cannot_be_read_gets_a_400(as_, db, path, query):
    assert as_(None).get(f"{path}?{query}").status_code == 400


def test_names_stay_text_on_every_page(as_, cast, addresses):  # noqa: F811
    markup = '"><q id=x>'
    for model, fields in (
        (Railroad, "name abbreviation"),
        (Crossing, "location note"),
        (Plant, "location"),
        (User, "name"),
        (Order, "title place"),
    ):
        model.objects.update(
            **{field: Concat(field, Value(markup), output_field=TextField()) for field in fields.split()}
        )
    client, escaped = as_(cast.clerk), 0
    for name, address in {**addresses, "search": "/search/?q=Hearne"}.items():
        if (page := client.get(address))["Content-Type"].startswith("text/html"):
            assert b"<q id=x>" not in page.content, name
            assert "default-src 'self'" in page["Content-Security-Policy"]
            escaped += b"&lt;q id=x&gt;" in page.content
    assert escaped > 100
