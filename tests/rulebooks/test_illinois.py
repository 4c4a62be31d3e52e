from datetime import date, time
from decimal import Decimal
from fractions import Fraction

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.storage import default_storage
from django.urls import reverse

from crossings.accounts import Account
from crossings.acts.crossings import correct_crossing
from crossings.acts.hearings import call_off_hearing, hold_hearing
from crossings.acts.issuing import save_draft_order
from crossings.acts.orders import add_order, add_order_line
from crossings.models import Plant
from crossings.roster import Roster
from office.models import Office
from office.refusals import Refusal
from oversight.acts import accounts, protection, protection_orders
from oversight.acts.costs import record_cost_terms
from oversight.acts.protection_orders import Device
from oversight.acts.reports import amend_report, enter_paper_report
from oversight.costs import Works
from oversight.obligations import Obligations
from permits.acts import decisions, drafting
from permits.acts.issuing import issue_permit
from permits.acts.paper import Signer
from permits.acts.visits import log_routine_visit
from permits.models import Examination
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.illinois import a_crossing, follow, heard, petitioned
from tests.support.matter import GOOD, Matter, feb, jan
from tests.support.oversight import JANUARY, SOUND, extend, road
from tests.support.pages import Form, problems, submit, text_of

DEVICE = Device("mechanical", "Derails and home signals on every approach.")
READY = ["is-complete", "trains-stop"]
TWO = ["First", "Third"]


@pytest.fixture
def crossing(cast):
    follow("il-1905")
    return a_crossing(cast, "IGN", "MKT")


@pytest.fixture
def matter(cast, crossing):
    return Matter(cast, 100)


def printed(document):
    return pdf_text(default_storage.open(document.storage_name).read())


def shares(first, second):
    return {road("IGN"): Fraction(first), road("MKT"): Fraction(second)}


def parts(crossing, purpose):
    return [part for _, part, _ in Works(crossing, Roster(TODAY)).sharing(purpose).rows(None)]


def on_paper(matter, kind, on, declared):
    signers = {matter.officer.railroads.get(): Signer("Its officer", "officer")}
    return matter.paper(kind, on, signers=signers, declared=declared)


def approved(matter):
    on_paper(matter, "application", jan(20), ["shows-grades"])
    decisions.report_on_plan(matter.cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    decisions.approve_plan(matter.clerk, matter.case, jan(22), commissioners=TWO)
    return matter


def test_an_order_prescribes_the_device_and_the_shares_and_allows_90_days(cast, crossing):
    case = heard(cast, crossing)
    order = protection_orders.order_protection(
        cast.clerk, case, jan(19), device=DEVICE, building=shares("1/3", "2/3"), upkeep=shares("1/2", "1/2")
    )
    assert order.deadline == date(1904, 4, 18)
    words = printed(order.document)
    for said in (
        "On its own citation (docket 1)",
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


@pytest.mark.parametrize(
    ("kind", "statute", "section"),
    [("junction", "acts of 1887 and 1891", "1891 act, §4"), ("drawbridge", "act of 1887", "1887 act, §1")],
)
def test_one_railroad_alone(cast, kind, statute, section):
    with pytest.raises(Refusal, match=f"does not cover a {kind}"):
        a_crossing(cast, "IGN", kind=kind)
    follow("il-1905")
    with pytest.raises(Refusal, match="at least two railroads"):
        a_crossing(cast, "IGN")
    a_crossing(cast, "IGN", kind=kind)
    permit = on_paper(approved(Matter(cast, 100)), "petition", feb(1), READY).inspect().issue(commissioners=TWO)
    words = printed(permit.certificates.get().document)
    assert f"pass over the {kind} at Practice" in words
    assert f"Issued under the interlocking {statute} and the Rules" in words
    assert f"Devices ({section})" in words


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


def test_a_drawbridges_bill_rests_on_the_act_of_1887(cast):
    follow("il-1905")
    bridge = a_crossing(cast, "IGN", kind="drawbridge")
    accounts.charge_fee(cast.clerk, bridge, jan(21), words="The plan", days=Decimal(1))
    assert "bear them (1887 act, §2)" in printed(accounts.render_bill(cast.clerk, bridge, jan(25)).document)


def test_nothing_tells_an_applicant_that_every_road_must_sign(as_, cast, matter):
    officer = as_(matter.officer)
    page = text_of(officer.get(reverse("start-application", args=[matter.crossing.pk])))
    assert "The railroads at those you tick get notice, and need not sign." in page
    assert "must sign" not in page
    on_paper(matter, "application", jan(20), ["shows-grades"])
    decisions.return_filing(cast.clerk, matter.case, jan(21), reasons="No tower is shown.")
    assert "The petitioner amends the application, signs it afresh" in text_of(officer.get(matter.url()))


def test_the_petitioner_alone_signs_and_the_others_have_notice(cast, matter):
    matter.draft().complete()
    assert matter.file.contents.missing == ["Not declared: “The plan shows the grade of each track” (Article I)."]
    drafting.state_particulars(
        matter.officer, matter.case, TODAY, scale=None, declared=["shows-grades", "measured_in_figures"]
    )
    with pytest.raises(PermissionDenied, match="You have notice"):
        matter.sign(cast.officer("MKT"))
    assert matter.sign(matter.officer).lodge().stage == "application-filed"
    assert cast.officer("MKT").notices.filter(subject__endswith="application filed").exists()


def test_two_commissioners_approve_on_the_engineers_report(cast, matter):
    on_paper(matter, "application", jan(20), ["shows-grades"])
    with pytest.raises(Refusal, match="engineer has not yet reported"):
        decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=TWO)
    decisions.report_on_plan(
        cast.clerk, matter.case, jan(21), recommends=True, report="Sound.", inspector=cast.inspector
    )
    for named in (["First"], ["First", "First"], ["First", "A stranger"]):
        with pytest.raises(Refusal, match=r"at least 2 of the commissioners as approving \(1887 act, §1\)"):
            decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=named)
    decisions.approve_plan(cast.clerk, matter.case, jan(22), commissioners=TWO)
    on_paper(matter, "petition", feb(1), READY).inspect()
    with pytest.raises(Refusal, match="at least 2"):
        matter.issue()
    words = printed(matter.issue(commissioners=TWO).certificates.get().document)
    for said in ("First, Commissioner", "Third, Commissioner", "may order the plant discontinued", "Article XXXIII"):
        assert said in words


def test_no_inspection_before_the_conditions_of_article_xxxii(matter):
    approved(matter)
    with pytest.raises(Refusal, match=r"every train held for a full stop” \(Article XXXII\)"):
        on_paper(matter, "petition", feb(1), ["is-complete"])
    with pytest.raises(Refusal, match="Missing paper: Special instructions"):
        on_paper(matter, "petition", feb(1), [*READY, "is-complex"])


def test_fees_deposit_and_bills(cast, crossing, matter):
    clerk, first, second = cast.clerk, road("IGN"), road("MKT")

    def enter(kind, amount, railroad=None, **more):
        return accounts.enter_in_account(
            clerk, crossing, jan(20), kind=kind, amount=Decimal(amount), railroad=railroad, **more
        )

    def balances():
        return [(str(each.owes), str(each.in_hand)) for each in Account(crossing, Roster(TODAY)).balances]

    enter("demand", 25, first)
    on_paper(matter, "application", jan(20), ["shows-grades"])
    with pytest.raises(Refusal, match=r"still to deposit or secure \$25.00"):
        decisions.report_on_plan(cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    enter("deposit", 25, first)
    decisions.report_on_plan(cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    assert accounts.charge_fee(clerk, crossing, jan(21), words="The plan", days=Decimal("2.5")).amount == Decimal(
        "12.50"
    )
    accounts.charge_fee(clerk, crossing, jan(21), words="The site", amount=Decimal(8))
    wrong = enter("expense", "110.1", words="Fare")
    accounts.strike_entry(clerk, accounts.render_bill(clerk, crossing, jan(25)).entries.last(), reason="Wrong fare.")
    accounts.strike_entry(clerk, wrong, reason="A slip.")
    enter("expense", "11.01", words="Fare")
    bill = accounts.render_bill(clerk, crossing, jan(25))
    assert bill.number == 2
    assert "In all $31.51" in printed(bill.document)
    assert "Railroad $15.76 $15.76 $0.00" in printed(bill.document)
    assert balances() == [("0", "9.24"), ("15.75", "0")]
    with pytest.raises(Refusal, match=r"owes \$15.75"):
        enter("payment", 16, second)
    with pytest.raises(Refusal, match="already billed"):
        accounts.render_bill(clerk, crossing, jan(26))
    enter("payment", "15.75", second)
    enter("refund", "9.24", first)
    assert balances() == [("0.00", "0.00")] * 2


def report(cast, code, condition):
    answers = {**SOUND, "condition": condition, "failure_details": "A derail."}
    signer = Signer("Its officer", "officer")
    return enter_paper_report(
        cast.clerk, Plant.objects.get(tower=15), feb(1), railroad=road(code), month=JANUARY, signer=signer, **answers
    )


@pytest.mark.parametrize(
    ("rulebook", "first", "second", "opened"),
    [
        ("il-1905", "good", "unsafe", 1),
        ("il-1905", "unsafe", "worn", 1),
        ("il-1905", "good", "worn", 0),
        ("il-1905", "unsafe", "unsafe", 0),
        ("tx-1902", "good", "unsafe", 0),
    ],
)
def test_reports_that_disagree_on_safety_open_an_examination(cast, rulebook, first, second, opened):
    follow(rulebook)
    assert report(cast, "HTC", first).due_on == feb(1)
    report(cast, "IGN", second)
    assert (
        Examination.objects.count() == cast.inspector.notices.filter(subject__contains="must examine").count() == opened
    )


def test_an_amendment_opens_one_too_and_the_next_visit_is_reported(cast):
    follow("il-1905")
    report(cast, "HTC", "good")
    second = report(cast, "IGN", "good")
    for failures in (1, 2):
        amend_report(cast.officer("IGN"), second, TODAY, reason="Found since.", condition="unsafe", failures=failures)
    visit = log_routine_visit(cast.inspector, second.plant, TODAY, report=GOOD)
    assert Examination.objects.get().visit == visit
    assert cast.clerk.notices.latest("pk").subject == "Tower 15, Hearne: inspection favourable"


def test_discontinuance_is_illinois_word_for_cancelling(as_, cast):
    follow("il-1905")
    page = text_of(submit(as_(cast.clerk), "/permits/15/cancel/", grounds="It proved unsafe."))
    assert "It was discontinued on 7 March 1904" in page
    for path in ("/permits/15/", "/permits/", "/crossings/", "/plants/15/", "/permits/16/cancel/", "/docket/", "/"):
        assert "ancel" not in text_of(as_(cast.clerk).get(path)), path


def test_each_clerk_sees_only_the_fields_of_the_offices_own_law(as_, cast, taylor):
    clerk, pk = as_(cast.clerk), taylor.crossing.pk
    paths = [
        "/crossings/add/",
        "/crossings/",
        f"/crossings/{pk}/",
        f"/crossings/{pk}/paper-application/",
        f"/crossings/{pk}/costs/",
        "/orders/",
        "/desk/",
    ]

    def everything():
        pages = [
            *(clerk.get(path) for path in paths),
            *map(as_(cast.administrator).get, ("/office/settings/", "/people/invite/")),
        ]
        return " ".join(map(text_of, pages)).lower()

    illinois = [
        "drawbridge",
        "citation",
        "commissioners",
        "deposits",
        "whose filing",
        "in figures",
        "consulting engineer",
    ]
    texas = ["record gates", "by traffic", "separate grades", "profile of", "draft an order", "forbidden at grade"]
    assert list(filter(everything().__contains__, illinois + texas)) == texas
    follow("il-1905")
    assert list(filter(everything().__contains__, illinois + texas)) == illinois
    with pytest.raises(Refusal, match="do not provide for that"):
        save_draft_order(cast.clerk, None, title="T", deadline=TODAY, crossings=[taylor.crossing])


def test_the_commissioners_must_first_be_named(as_, cast, matter):
    Office.objects.update(commissioners=[])
    assert "The commissioners are not named" in text_of(as_(cast.administrator).get("/desk/"))
    with pytest.raises(Refusal, match="enter the commissioners under Settings"):
        approved(matter)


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


def permitted(matter):
    on_paper(approved(matter), "petition", feb(1), READY).inspect()
    return issue_permit(matter.clerk, matter.case, feb(18), commissioners=TWO)


def test_the_permit_states_illinois_law(as_, cast, matter):
    words = printed(permitted(matter).certificates.get().document)
    assert "is suitable and sufficient for its purpose" in words
    assert "if it proves unsafe or impracticable" in words
    assert "competent" not in words + text_of(as_(cast.clerk).get(matter.visit.get_absolute_url()))
    assert "Consulting engineer: " in text_of(as_(cast.clerk).get(matter.case.get_absolute_url()))
