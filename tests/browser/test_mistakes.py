"""Bringing in the past, and putting mistakes right, as a clerk does it."""

import re

from playwright.sync_api import expect

from tests.browser.errands import IGN, open_crossing
from tests.support.running import wait_for

SOURCE = "Practice: a test of the form."


def move_calendar(clerk, to):
    clerk.go("/office/calendar/").type("New date", to).press("Move the calendar")
    return clerk.tick("Yes, move it").press("Move the calendar").sees(f"Today is now {to}")


def test_tower_730_typed_for_37_is_put_right_in_one_form(visit):
    clerk = visit("Clerk").go("/plants/").follow("Enter a permit of the past").look_at_both_widths("past-permit")
    clerk.type("Date of the permit", "15 February 1904").pick("vernon", "Vernon", under="choose its crossings")
    clerk.type("Source", SOURCE).type("Tower number", "730").page.reload()
    clerk.sees("is restored").press("Enter the permit").sees("Tower 730 is far from any number in use")
    clerk.look("far-tower").tick("I have checked").press("Enter the permit").sees("Tower 730, Vernon", "Not known")

    clerk.follow("Correct this permit").type("Tower number", "37").type("Reason", "Mistyped.")
    clerk.press("Make the correction").sees("Tower 37, Vernon", "15 February 1904").look_at_both_widths("tower-37")
    public = open_crossing(visit(), "Vernon").sees("Tower 37 protects the crossing", "of 15 February 1904")
    assert public.page.request.get("/plants/730/").status == 404


def test_a_permit_issued_at_the_wrong_crossing_is_struck_out(visit, office):
    (crossing,) = office.sql("SELECT id FROM crossings_crossing WHERE list_number = 19")[0]
    clerk, public = visit("Clerk"), visit(phone=True)

    def exposure():
        return public.page.request.get(f"/api/v1/compliance/?crossing={crossing}").json()["results"]

    before = exposure()
    for paper, day in (("application", "4 January 1904"), ("petition", "1 February 1904")):
        clerk.go(f"/crossings/{crossing}/paper-{paper}/").type("Date filed", day)
        for box in clerk.main.get_by_role("group", name="Is anything not known").get_by_role("checkbox").all():
            box.check()
        clerk.look(f"old-{paper}").press(f"Enter the {paper}").sees("Who signed is not known")
        if paper == "application":
            clerk.follow("Approve").type("Date of approval", "11 January 1904").press("Approve")
    clerk.follow("Set the inspection").type("Day of", "2 February 1904").tick("Someone who has no account")
    clerk.press("Set the inspection").go(f"{clerk.page.url}inspection/log/").tick("not known to survive")
    clerk.type("Who attended", "Not known")
    for finding in ("Built to", "Works rel", "Staffed"):
        clerk.tick("Yes", under=finding)
    clerk.press("Log the inspection").follow("Issue the permit").type("Date of the permit", "3 February 1904")
    clerk.press("Issue the permit").sees("nobody is mailed")
    number = re.search(r"/permits/(\d+)/", clerk.page.url)[1]
    assert exposure() != before

    clerk.follow("Strike it out").sees("What will change", "exposure today").look_at_both_widths("strike-out")
    clerk.type("What was the mistake", "It was for another crossing.").press("Strike it out").sees("It is struck out")
    assert exposure() == before
    public.go(f"/check/{number}/?edition=1").sees("This permit is void", "It was for another crossing").look("void")
    clerk.go(f"/permits/{number}/").follow("Restore it").sees("Restored").look("restore")


def test_galveston_gains_a_road_and_reads_as_before_on_the_last_day_of_1903(visit, office):
    clerk, public = open_crossing(visit("Clerk"), "Galveston"), visit()
    then = f"{clerk.page.url.partition('?')[0]}?as_of=1903-12-31"
    before = public.go(then).main.inner_text()

    clerk.follow("Record that a railroad joined")
    (road,) = office.sql("SELECT name FROM crossings_railroad WHERE name LIKE 'Cane Belt%'")[0]
    clerk.main.get_by_label("Railroad").select_option(label=road)
    clerk.type("Date it joined", "1 March 1904").type("Order or paper", SOURCE).look("join").press("Record it")
    clerk.sees(f"The {road} joins the crossing").look_at_both_widths("galveston")
    assert public.go(then).main.inner_text() == before


def test_tower_25_goes_into_tower_26_and_no_train_need_stop(visit):
    clerk = move_calendar(visit("Clerk"), "21 June 1927").sees("23 years and 3 months later").look("desk-1927")
    clerk.go("/plants/25/").follow("Hand its crossings").pick("26", "Tower 26", under="Tower that takes over")
    clerk.type("Date of the change", "21 June 1927").type("Order or paper", SOURCE).look_at_both_widths("merge-plant")
    clerk.press("Merge the plant").sees("Tower 25 is merged into tower 26").look("tower-26")

    public = visit().go("/plants/26/").follow("Houston, T. & N. O. × I. & G. N.")
    public.sees("Trains may cross without stopping", "Tower 26 protects the crossing")
    public.go(f"{public.page.url}?as_of=1927-06-20").sees("Trains may cross", "Tower 25 protects the crossing")


def test_twenty_years_on_no_page_is_endless_and_the_calendar_can_go_back(visit, office):
    move_calendar(visit("Clerk"), "21 June 1927")
    officer = visit(IGN)
    wait_for(lambda: office.sql("SELECT 1 FROM oversight_reminderday WHERE day = '1927-06-21'"))
    for page in ("desk", "inbox", "reports"):
        officer.go(f"/{page}/").look_at_both_widths(f"{page}-1927-officer")
        assert officer.page.evaluate("document.documentElement.scrollHeight") < 6_000, page

    administrator = visit("Administrator").go("/office/calendar/back/").sees("It can go back 23 years")
    administrator.type("What was the mistake", "The year.").look("calendar-back").press("Take the calendar back")
    administrator.sees("Today is now 7 March 1904")


def test_a_doubtful_crossing_is_merged(visit, office):
    (doubtful,) = office.sql("SELECT min(id) FROM crossings_crossing WHERE is_doubtful")[0]
    clerk = visit("Clerk").go(f"/crossings/{doubtful}/").follow("Merge it into").look("merge-choose").follow("Sherman")
    clerk.type("What was the mistake", SOURCE).look_at_both_widths("merge").press("Merge them")
    visit().go(f"/crossings/{doubtful}/").sees("Sherman", "is merged into it").look("merged")


def test_a_picker_keeps_what_is_chosen_and_works_without_scripts(visit):
    clerk = visit("Clerk").go("/hearings/add/").pick("taylor", "Taylor", under="Crossings")
    clerk.main.get_by_role("searchbox").fill("waco")
    clerk.main.get_by_role("button", name="Tick all these").click()
    expect(clerk.main.locator(".chosen input:checked")).not_to_have_count(1)
    clerk.look_at_both_widths("picker")

    plain = visit("Clerk", javascript=False).go("/permits/past/").type("Date of the permit", "15 February 1904")
    plain.type("Source", SOURCE).type("Find by place", "Vernon").press("Enter the permit")
    plain.sees("Choose among those found").tick("list number 66").press("Enter the permit").sees(
        "The permit is entered"
    )
