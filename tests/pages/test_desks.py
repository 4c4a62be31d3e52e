from datetime import date
from unittest import mock

import pytest

from crossings.models import Plant
from crossings.roster import Roster
from office.money import dollars
from oversight.compliance import per_crossing
from oversight.obligations import Obligations
from permits.acts import decisions, drafting
from permits.acts.endings import cancel_permit
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.matter import BAD, GOOD, Matter, feb, jan, seeded_permit
from tests.support.oversight import vary
from tests.support.pages import text_of


def trays(client, which="pressing"):
    """The casework on a desk. What the record leaves overdue or owed is tested with oversight."""
    found = client.get("/desk/").context[which]
    return {
        tray.title: [item.title for item in tray.items]
        for tray in found
        if not tray.title.startswith(("Crossings past", "Monthly"))
    }


def test_the_clerk_sees_what_awaits_the_commission(as_, cast):
    assert "Nothing needs you today" in text_of(as_(cast.inspector).get("/desk/"))
    Matter(cast, 48).draft()
    Matter(cast, 49).applied()
    Matter(cast, 50).petitioned()
    Matter(cast, 51).petitioned().set_for(feb(10))
    Matter(cast, 52).petitioned().set_for(date(1904, 4, 1))
    Matter(cast, 53).passed()
    assert trays(as_(cast.clerk)) == {
        "Permits to issue": ["Case 6, Morgan"],
        "Plans to decide": ["Case 2, Cameron"],
        "Inspections to set": ["Case 3, McGregor"],
        "Inspections not logged": ["Case 4, Navasota"],
    }
    assert trays(as_(cast.inspector)) == {"Inspections to make": ["Case 4, Navasota"]}
    assert trays(as_(cast.inspector), "waiting")["Coming inspections"] == ["Case 5, Alvarado"]
    assert trays(as_(cast.named("second-inspector"))) == {}


def test_an_unfavourable_visit_stays_until_a_later_one_or_the_permits_end(as_, cast):
    for tower in (1, 2, 3):
        log_routine_visit(cast.inspector, Plant.objects.get(tower=tower), feb(1), report=BAD)
    log_routine_visit(cast.inspector, Plant.objects.get(tower=1), feb(1), report=GOOD)
    cancel_permit(cast.clerk, seeded_permit(2), feb(2), grounds="Neglect")
    found = trays(as_(cast.clerk))
    assert len(found.pop("Unsafe defects")) == 3
    assert found == {"Plants that failed a visit": ["Routine visit to Tower 3, Flatonia"]}


def test_a_filing_moves_across_the_railroads_desks(as_, taylor):
    first, second = map(as_, taylor.officers)

    def where(client):
        return [title for title, items in trays(client).items() if any("Taylor" in item for item in items)]

    assert where(first) == ["Crossings awaiting your filing"]
    assert "Overdue: a permit was due by 30 June 1903" in text_of(first.get("/desk/"))
    taylor.draft()
    assert where(first) == where(second) == ["Drafts to finish"]
    taylor.complete().sign(taylor.officer)
    assert (where(first), where(second), where(as_(taylor.cast.staff("IGN")))) == ([], ["To sign"], [])
    taylor.sign(taylor.officers[1])
    assert where(first) == ["To file"]
    taylor.lodge()
    assert where(first) == []
    decisions.return_filing(taylor.clerk, taylor.case, TODAY, reasons="No derails")
    assert where(first) == ["To amend or repair"]
    drafting.withdraw_filing(taylor.officer, taylor.case, TODAY, reason="Start again")
    assert where(first) == ["Crossings awaiting your filing"]


def test_a_case_shows_what_is_missing_and_whose_signature_is_awaited(as_, taylor):
    client = as_(taylor.officer)
    assert text_of(client.get(taylor.draft().url())).count("Missing") == 4
    page = text_of(client.get(taylor.complete().sign(taylor.officer).url()))
    assert "Missouri, Kansas & Texas Railway of Texas Signature awaited" in page
    assert "Missing" not in page


def test_a_clerk_is_told_when_a_party_can_get_no_notice(as_, taylor):
    taylor.applied().officers[1].railroads.clear()
    assert "No one has an account for the Missouri" in text_of(as_(taylor.clerk).get(taylor.url()))


def test_the_inbox_counts_a_notice_until_it_is_opened(as_, taylor):
    client = as_(taylor.draft().officers[1])
    assert client.get("/inbox/").context["unread"] == 1
    assert client.get(f"/inbox/{taylor.officers[1].notices.get().pk}/").url == taylor.url()
    assert client.get("/inbox/").context["unread"] == 0


def test_a_refusal_to_sign_heads_the_case(as_, taylor):
    version = taylor.draft().complete().file.contents.version
    drafting.decline_to_sign(taylor.officer, taylor.case, TODAY, version=version, reason="No")
    page = text_of(as_(taylor.officer).get(taylor.url()))
    assert "Application in draft The International & Great Northern Railroad declined to sign" in page
    assert "Decline to sign" not in page


def test_a_running_penalty_stays_on_the_railroads_desk_until_the_permit(as_, taylor):
    words = "Taylor, I. & G. N. × M. K. & T.35 weeks overdue, a penalty of up to $17,500 so far"
    taylor.passed()
    assert words in text_of(as_(taylor.officer).get("/desk/"))
    taylor.issue()
    assert "so far" not in text_of(as_(taylor.officer).get("/desk/"))


def test_an_awaited_officer_is_asked_to_sign_and_told_what(taylor):
    taylor.draft().complete().sign(taylor.officer)
    asked = taylor.officers[1].notices.latest("pk")
    assert (asked.subject, asked.path) == ("Your signature is needed: Case 1, Taylor", taylor.url("sign"))
    assert "It is signed by the International & Great Northern" in asked.body
    assert "plan.pdf" in asked.body


@pytest.mark.parametrize(
    ("query", "address"),
    [
        ("/plants/?q=Tower+15", "/plants/15/"),
        ("/plants/?q=15", "/plants/15/"),
        ("/crossings/?q=Hearne,+Texas&as_of=7/1/1903", "/crossings/15/?as_of=1903-07-01"),
    ],
)
def test_a_box_that_finds_one_record_goes_to_it(as_, db, query, address):
    assert as_(None).get(f"{query}&go=").url == address


OVERDUE = "/desk/crossings-past-an-orders-deadline/"


def overdue_items(client, url=OVERDUE):
    context = client.get(url).context
    return [(item.title, item.detail) for item in context["page"]], context["page"].has_next()


@mock.patch("commission.desks.ITEMS_ON_A_PAGE", 2)
def test_an_overdue_crossings_penalty_counts_a_road_that_was_bound_later(as_, cast):
    """Its row comes long after the crossing's first, for it has fewer weeks."""
    first, *_ = Obligations(Roster(TODAY), state="overdue", sort="-weeks")[:1]
    crossing = first.crossing
    vary(cast.clerk, crossing.list_number, "amend", on=jan(4), railroads=[first.railroad])
    vary(cast.clerk, crossing.list_number, "amend", on=feb(1), railroads=list(crossing.railroads.all()))
    rows = Obligations(Roster(TODAY), crossings=[crossing.pk])[:]
    assert first.exposure < per_crossing(rows) < 2 * first.exposure
    (title, detail), _ = overdue_items(as_(cast.clerk))[0]
    assert (title, f"up to {dollars(per_crossing(rows))} in all" in detail) == (str(crossing), True)


@mock.patch("oversight.obligations.USUAL_MOST_AT_A_CROSSING", 1)
@mock.patch("commission.desks.ITEMS_ON_A_PAGE", 5)
def test_a_trays_own_pages_are_read_one_at_a_time_and_leave_nothing_out(as_, cast):
    clerk = as_(cast.clerk)
    overdue = {str(row.crossing) for row in Obligations(Roster(TODAY), state="overdue")}
    assert "(more than 5)" in text_of(clerk.get(OVERDUE))
    titles = []
    for page in range(1, 10):
        items, has_next = overdue_items(clerk, f"{OVERDUE}?page={page}")
        titles += [title for title, _ in items]
        if not has_next:
            break
    assert set(titles) == overdue
    assert f"deadline {len(titles)}" in text_of(clerk.get(f"{OVERDUE}?page=99"))
