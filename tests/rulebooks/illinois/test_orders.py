from datetime import date, time

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from crossings.acts.crossings import correct_crossing
from crossings.acts.hearings import call_off_hearing, hold_hearing
from crossings.acts.orders import add_order, add_order_line
from crossings.roster import Roster
from office.refusals import Refusal
from oversight.acts import protection, protection_orders
from oversight.acts.costs import record_cost_terms
from oversight.acts.protection_orders import Device
from oversight.costs import Works
from oversight.obligations import Obligations
from tests.rulebooks.illinois.steps import DEVICE, permitted, printed, shares
from tests.support.cast import TODAY
from tests.support.illinois import a_crossing, follow, heard, petitioned
from tests.support.matter import jan
from tests.support.oversight import extend, road
from tests.support.pages import Form, problems, submit, text_of


def parts(crossing, purpose):
    return [part for _, part, _ in Works(crossing, Roster(TODAY)).sharing(purpose).rows(None)]


def test_an_order_prescribes_the_device_and_the_shares_and_allows_90_days(cast, crossing):
    case = heard(cast, crossing)
    order = protection_orders.order_protection(
        cast.clerk, case, jan(19), device=DEVICE, building=shares("1/3", "2/3"), upkeep=shares("1/2", "1/2")
    )
    assert order.deadline == date(1904, 4, 18)
    words = printed(order.document)
    for said in (
        "On its own citation (case 1)",
        "The device prescribed: Mechanical machine. Derails",
        "Railroad 33 1/3%",
        "The work must be completed within 90 days: by 18 April 1904",
    ):
        assert said in words
    assert "gates" not in words
    assert "under permit" not in words
    assert parts(crossing, "operation") == ["50%", "50%"]
    assert (parts(crossing, "building"), parts(crossing, "upkeep")) == (["33 1/3%", "66 2/3%"], ["50%", "50%"])

    def exposure(on):
        return [(row.state, row.exposure) for row in Obligations(Roster(on), crossings=[crossing.pk])]

    assert exposure(date(1904, 5, 3)) == [("overdue", 400)] * 2
    extend(cast.clerk, 100, date(1904, 6, 1))
    assert exposure(date(1904, 5, 3)) == [("pending", 0)] * 2


def test_a_newcomer_pays_for_building_and_maintenance_while_operation_is_divided(as_, cast, crossing):
    clerk = as_(cast.clerk)
    form = Form(clerk, reverse("order-protection", args=[heard(cast, crossing).number]))
    response = form.send(is_agreed="on", newcomer=road("MKT").pk)
    assert "Give the shares of operation" in problems(response)
    response = form.after(response).send(**{"operation-IGN": "40", "operation-MKT": "50"})
    assert "The shares of operation add up to 90%" in problems(response)
    assert form.after(response).send(**{"operation-MKT": "60"}).status_code == 302
    assert parts(crossing, "building") == parts(crossing, "upkeep") == ["0%", "100%"]
    assert parts(crossing, "operation") == ["40%", "60%"]
    words = printed(crossing.order_lines.first().order.document)
    assert "bears the whole cost of building and of maintenance (1891 act, §3)" in words
    assert "Of the cost of operation, these pay: the International & Great Northern Railroad 40%" in words
    page = text_of(clerk.get(f"/crossings/{crossing.pk}/costs/", {"amount": "10"}))
    assert "Maintenance The newcomer pays" in page
    assert "Operation As ordered International & Great Northern Railroad 40%$4.00" in page
    assert "upkeep" not in page
    with pytest.raises(Refusal, match="only “As ordered”"):
        record_cost_terms(cast.clerk, crossing, purpose="operation", basis="contract", authority="x")


def test_operation_is_unknown_where_an_order_named_only_the_newcomer(as_, cast, crossing):
    protection_orders.order_protection(
        cast.clerk, heard(cast, crossing), jan(19), device=Device("", "", is_agreed=True), newcomer=road("MKT")
    )
    assert parts(crossing, "building") == parts(crossing, "upkeep") == ["0%", "100%"]
    clerk, costs = as_(cast.clerk), f"/crossings/{crossing.pk}/costs/"
    assert "Operation As ordered The shares are not known." in text_of(clerk.get(costs))
    assert clerk.get(f"{costs}operation/newcomer/").status_code == 404
    submit(clerk, f"{costs}operation/contract/", IGN="1/2", MKT="1/2", authority="Their contract")
    assert parts(crossing, "operation") == ["50%", "50%"]


def test_a_newcomer_named_in_a_paper_order_does_not_pay_for_operation(as_, cast, crossing):
    order = add_order(cast.clerk, title="From paper", dated=jan(4), deadline=date(1904, 4, 3))
    add_order_line(cast.clerk, order, crossing=crossing, railroad=road("IGN"))
    with pytest.raises(Refusal, match="shared together with upkeep"):
        record_cost_terms(cast.clerk, crossing, purpose="operation", basis="order", authority="x")
    clerk, url = as_(cast.clerk), f"/crossings/{crossing.pk}/costs/upkeep/newcomer/"
    assert "Maintenance: the newcomer pays" in text_of(clerk.get(url))
    submit(clerk, url, newcomer=road("MKT").pk, authority="The order")
    assert (parts(crossing, "upkeep"), parts(crossing, "operation")) == (["0%", "100%"], [])


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        ({"device": Device("", "")}, "prescribe the machine"),
        ({"upkeep": {}}, "operation and upkeep add up to 0%"),
        ({"operation": {"anyone": 1}}, "only where there is a newcomer"),
        ({"on": jan(17)}, "cannot be before 18 January 1904, when the hearing was held"),
    ],
)
def test_an_order_that_lacks_something(cast, crossing, terms, words):
    whole = {"on": jan(19), "device": DEVICE, "building": shares(1, 0), "upkeep": shares(1, 0)}
    with pytest.raises(Refusal, match=words):
        protection_orders.order_protection(cast.clerk, heard(cast, crossing), **whole | terms)


def test_a_petition_is_viewed_heard_and_denied_in_that_order(cast, crossing):
    case, hearing = petitioned(cast, crossing), {"day": TODAY, "at": time(10), "place": "Springfield"}
    assert "petitions for protection" in cast.officer("MKT").notices.get().subject
    with pytest.raises(Refusal, match="already before the Commission"):
        petitioned(cast, crossing)
    with pytest.raises(Refusal, match=r"Awaiting a view of the site” \(1891 act, §1\)"):
        protection.set_hearing(cast.clerk, case, TODAY, **hearing)
    protection.record_view(cast.inspector, case, TODAY, view="The view is open.")
    call_off_hearing(
        cast.clerk, protection.set_hearing(cast.clerk, case, TODAY, **hearing).hearing, TODAY, minutes="Snow."
    )
    case = protection.set_hearing(cast.clerk, case, TODAY, **hearing)
    with pytest.raises(Refusal, match="stands at “Hearing set”"):
        protection_orders.dismiss(cast.clerk, case, TODAY, reasons="No need.")
    hold_hearing(cast.clerk, case.hearing, TODAY, minutes="Heard.")
    assert "The petition is denied." in printed(
        protection_orders.dismiss(cast.clerk, case, TODAY, reasons="No need.").document
    )
    assert Obligations(Roster(TODAY), crossings=[crossing.pk]).count() == 0
    case = petitioned(cast, crossing)
    with pytest.raises(PermissionDenied):
        protection.withdraw_petition(cast.officer("MKT"), case, TODAY, reason="Not ours.")
    protection.withdraw_petition(cast.officer("IGN"), case, TODAY, reason="Agreed.")


def test_a_citation_is_discharged(cast, crossing):
    order = protection_orders.dismiss(cast.clerk, heard(cast, crossing), jan(19), reasons="Few trains.")
    assert "The citation is discharged." in printed(order.document)


def test_a_junction_of_one_railroad_can_be_ordered(as_, cast):
    follow("il-1905")
    junction = a_crossing(cast, "IGN", kind="junction")
    order = protection_orders.order_protection(cast.clerk, heard(cast, junction), jan(19), device=DEVICE)
    assert "Junction at Practice" in printed(order.document)
    assert "its own junction" in text_of(as_(None).get(order.get_absolute_url()))


def test_a_drawbridge_cannot_be_cited_or_ordered(as_, cast):
    follow("il-1905")
    bridge = a_crossing(cast, "IGN", kind="drawbridge")
    refusal = r"cannot order a plant at a drawbridge.*\(1887 act, §1\)"
    for begin in (heard, petitioned):
        with pytest.raises(Refusal, match=refusal):
            begin(cast, bridge)
    order = add_order(cast.clerk, title="From paper", dated=jan(4), deadline=date(1904, 4, 3))
    with pytest.raises(Refusal, match=refusal):
        add_order_line(cast.clerk, order, crossing=bridge, railroad=road("IGN"))
    page = text_of(as_(cast.clerk).get(bridge.get_absolute_url()))
    assert "Cite the railroads" not in page
    assert "for an order to protect it" not in page


def test_a_correction_does_not_put_a_drawbridge_under_an_order(cast, crossing):
    case = heard(cast, crossing)
    terms = {"device": DEVICE, "building": shares(1, 0), "upkeep": shares(1, 0)}
    correct_crossing(cast.clerk, crossing, reason="A slip.", kind="drawbridge")
    with pytest.raises(Refusal, match="cannot order a plant at a drawbridge"):
        protection_orders.order_protection(cast.clerk, case, jan(19), **terms)
    correct_crossing(cast.clerk, crossing, reason="It was right.", kind="crossing")
    protection_orders.order_protection(cast.clerk, case, jan(19), **terms)
    with pytest.raises(Refusal, match="no order can name a drawbridge"):
        correct_crossing(cast.clerk, crossing, reason="A slip.", kind="drawbridge")


def test_the_order_binds_the_machine_and_the_shares(as_, cast, crossing, matter):
    terms = {"building": shares("2/5", "3/5"), "upkeep": shares("2/5", "3/5")}
    order = protection_orders.order_protection(
        cast.clerk, heard(cast, crossing), jan(19), device=Device("electrical", "Derails."), **terms
    )
    assert str(order) == "Order of 19 January 1904 (Practice)"
    with pytest.raises(Refusal, match="only “As ordered”"):
        record_cost_terms(cast.clerk, crossing, purpose="building", basis="equal", authority="x")
    assert "Equally" not in text_of(as_(cast.clerk).get(f"/crossings/{crossing.pk}/costs/"))
    with pytest.raises(Refusal, match=r"prescribes the machine “Electrical”, and this .* has “Mechanical”"):
        permitted(matter)
