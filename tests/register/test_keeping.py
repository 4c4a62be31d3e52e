"""A clerk adds to the register and corrects it."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from crossings.acts.crossings import add_crossing, correct_crossing
from crossings.acts.orders import add_order, add_order_line, correct_order
from crossings.acts.railroads import add_railroad, correct_railroad
from crossings.models import Crossing, Order, Railroad
from office.models import DocketEntry
from office.refusals import Refusal
from tests.support.matter import Matter, feb
from tests.support.pages import Form, problems, submit, text_of


def road(code):
    return Railroad.objects.get(code=code)


@pytest.fixture
def clerk(as_, cast):
    return as_(cast.clerk)


def test_a_railroad_a_crossing_and_an_order_are_entered_on_the_pages(clerk, client):
    submit(clerk, "/railroads/add/", name="Test Line", code="tl", abbreviation="T. L.", aliases="Test L.\r\n\r\n Tst ")
    assert road("TL").aliases == ["Test L.", "Tst"]
    submit(
        clerk, "/crossings/add/", location="Testville", railroads=[road("TL").pk, road("TP").pk], known_from="2/1/1904"
    )
    crossing = Crossing.objects.get(location="Testville")
    submit(clerk, "/orders/add/", title="One more", dated="Feb. 10, 1904", deadline="30 June 1905")
    order = Order.objects.get(title="One more")
    submit(clerk, f"/orders/{order.pk}/lines/add/", railroad=road("TL").pk, crossing=crossing.pk)

    assert list(order.lines.get().crossed.all()) == [road("TP")]
    standings = [
        [each["standing"] for each in client.get(f"/api/v1/crossings/?q=Testville&as_of={day}").json()["results"]]
        for day in ("1904-01-31", "1904-02-09", "1904-02-10")
    ]
    assert standings == [[], ["unprotected"], ["ordered"]]
    assert "not yet in the register" in text_of(client.get(f"{crossing.get_absolute_url()}?as_of=1904-01-31"))


def test_a_correction_keeps_the_old_value_the_new_and_the_reason_in_public(clerk, client):
    submit(clerk, "/crossings/19/correct/", location="Taylor Junction", reason="Misread")
    entry = DocketEntry.objects.latest("pk")
    assert (entry.changes, entry.detail) == (
        [{"fact": "Location", "old": "Taylor", "new": "Taylor Junction"}],
        "Misread",
    )
    assert "LocationTaylorTaylor Junction" in text_of(client.get("/crossings/19/"))


@pytest.mark.parametrize(
    "url",
    [
        "/crossings/43/correct/",
        "/railroads/CRIT/correct/",
        "/orders/2/correct/",
        "/orders/lines/1/correct/",
        "/permits/1/correct/",
    ],
)
def test_a_form_sent_back_untouched_corrects_nothing(clerk, url):
    assert "Nothing was changed" in problems(Form(clerk, url).send(reason="No reason"))


def test_a_struck_line_leaves_the_order_but_not_the_database(clerk, client, cast):
    matter = Matter(cast, 62)
    for line in matter.crossing.order_lines.all():
        submit(clerk, f"/orders/lines/{line.pk}/correct/", is_struck="on", reason="Not in the order")
    assert len(client.get("/api/v1/orders/").json()["results"][2]["lines"]) == 44
    assert (matter.standing(), matter.crossing.order_lines.count()) == ("unprotected", 2)


def test_an_old_code_keeps_working(cast, client):
    correct_railroad(cast.clerk, road("CB"), code="CANE", reason="Clearer")
    assert client.get("/railroads/CB/").url == "/railroads/CANE/"


@pytest.mark.parametrize(
    ("act", "cause"),
    [
        (
            lambda clerk: add_railroad(clerk, name="Other", code="O", abbreviation="H & T C"),
            "already means the Houston & Texas",
        ),
        (lambda clerk: add_railroad(clerk, name="Other", code="o!", abbreviation="O."), "capital letters"),
        (
            lambda clerk: correct_railroad(
                clerk, road("CRIG"), successor=road("CRIT"), succeeded_on=feb(1), reason="x"
            ),
            "succeed itself",
        ),
        (
            lambda clerk: correct_railroad(clerk, road("CB"), successor=road("GCSF"), reason="x"),
            "both the successor and the date",
        ),
        (lambda clerk: correct_railroad(clerk, road("CB"), name="Cane Belt Road", reason=" "), "Give the reason"),
        (lambda clerk: add_crossing(clerk, location="X", railroads=[road("TP")]), "at least two railroads"),
        (
            lambda clerk: add_crossing(clerk, location="X", list_number=19, railroads=[road("TP"), road("TC")]),
            "already belongs to Taylor",
        ),
        (
            lambda clerk: add_crossing(
                clerk, location="X", plan_approved_by=feb(1), railroads=[road("TP"), road("TC")]
            ),
            "needs an application",
        ),
        (
            lambda clerk: correct_crossing(
                clerk, Crossing.objects.get(list_number=19), railroads=[road("IGN"), road("TP")], reason="x"
            ),
            "Correct that line first",
        ),
        (
            lambda clerk: correct_crossing(clerk, Crossing.objects.get(list_number=34), known_from=feb(1), reason="x"),
            "after 17 April 1902",
        ),
        (lambda clerk: add_order(clerk, title="X", dated=feb(1)), "Give the deadline"),
        (lambda clerk: add_order(clerk, title="X", dated=feb(2), deadline=feb(1)), "cannot be before 2 February 1904"),
        (
            lambda clerk: add_order(clerk, title="X", dated=date(1904, 3, 8), deadline=date(1905, 1, 1)),
            "has not come yet",
        ),
        (lambda clerk: add_order(clerk, title="X", dated=date(1804, 3, 1), deadline=feb(1)), "before 9 July 1901"),
        (
            lambda clerk: correct_order(clerk, Order.objects.last(), kind="general", deadline=None, reason="x"),
            "names crossings",
        ),
        (
            lambda clerk: add_order_line(
                clerk, Order.objects.last(), railroad=road("TP"), crossing=Crossing.objects.get(list_number=19)
            ),
            "not a party",
        ),
        (
            lambda clerk: add_order_line(
                clerk, Order.objects.last(), railroad=road("TM"), crossing=Crossing.objects.get(list_number=62)
            ),
            "already has this line",
        ),
    ],
)
def test_what_cannot_be_true_is_refused_with_its_cause(cast, act, cause):
    entries = DocketEntry.objects.count()
    with pytest.raises(Refusal, match=cause):
        act(cast.clerk)
    assert DocketEntry.objects.count() == entries


def test_only_a_clerk_keeps_the_register(cast):
    for user in (cast.inspector, cast.administrator, cast.officer("TP")):
        with pytest.raises(PermissionDenied, match="Only a clerk"):
            add_railroad(user, name="Other", code="O", abbreviation="O.")


def test_markup_in_a_name_stays_text_on_every_page(as_, cast):
    markup = '<img src=x onerror="a()">'
    correct_railroad(cast.clerk, road("IGN"), name=markup + "1", abbreviation=markup + "2", reason=markup)
    correct_crossing(cast.clerk, Crossing.objects.get(list_number=19), location=markup, note=markup, reason=markup)
    matter = Matter(cast, 19).passed()
    permit = matter.issue()
    urls = ["/", "/crossings/", "/railroads/", "/plants/", "/permits/", "/cases/", "/visits/", "/docket/", "/inbox/"]
    urls += ["/crossings/19/", "/railroads/IGN/", "/orders/2/", "/plants/31/", permit.get_absolute_url(), matter.url()]
    for url in [*urls, "/crossings/19/paper-application/", "/crossings/19/correct/"]:
        page = as_(cast.clerk).get(url).content.decode()
        assert "&lt;img src=x" in page, url
        assert "<img src=x" not in page, url
