"""The Ohio demo, on the real date."""

from datetime import date, timedelta

import pytest

from office.dates import long_date
from tests.browser.test_no_signal import Phone, click
from tests.support.rewinding import Rewindable
from tests.support.running import RunningOffice, run, scratch_folder, wait_for
from tests.support.signal import Signal

pytestmark = pytest.mark.xdist_group("ohio")
MAINTAINER = "Maintainer of the Practice Northern"
FIRST, SECOND = "Officer of the Practice Northern", "Officer of the Example & Western"
TYPED = ("How each applicant", "Operating division", "The tracks", "The change, in full", "The reason", "Changes in")
TYPED += ("Whether safety", "Whether the result")


@pytest.fixture(scope="module")
def ohio():
    with scratch_folder() as place, RunningOffice(place / "ohio", "--demo", "--rulebook", "oh-4907") as running:
        yield Rewindable(running)


@pytest.fixture
def office(ohio):
    return ohio.rewound()


def row(person, name):
    return person.main.get_by_role("group", name=name)


def sign(maintainer):
    return maintainer.tick("made these tests").press("Record the tests")


def test_the_demo_is_of_today_and_shows_it_all(visit, office):
    assert office.sql("SELECT days_behind FROM office_office") == [(0,)]
    public = visit().go("/").sees("Each circle counts").look_at_both_widths("ohio-front")
    with public.page.expect_navigation():
        public.main.locator(".cluster circle").first.click()
    public.sees("Show all of it").look("ohio-closer").go("/accidents/").sees("2 accidents")
    clerk = visit("Clerk").go("/desk/").look("ohio-desk")
    clerk.sees("The 20 days to approve the plan end", "Protests to read", "Complaints and motions", "Signal failure")
    clerk.go("/tests/").look_at_both_widths("ohio-due").go("/plants/6/apparatus/from-plan/").sees("Mechanical locking")
    assert run("verify", "--data", office.folder.root)[0] == 0


def test_from_an_overdue_test_to_a_failure_a_repair_and_a_retest(visit):
    maintainer = visit(MAINTAINER, phone=True).go("/desk/").sees("Tests overdue").look("ohio-maintainer")
    maintainer.follow("Record tests").sees("Tower 1, Practice Junction", "Overdue")
    rod = row(maintainer, "Switch 3 lock rod")
    rod.get_by_label("Failed").check()
    rod.get_by_text("Work done").click()
    rod.get_by_label("How it was left").select_option("Out of service")
    row(maintainer, "Switch 3 point detector").get_by_label("Passed").check()
    sign(maintainer.look("record-tests")).sees("2 tests recorded", "Switch 3 lock rod failed").look("plant-tests")

    maintainer.go("/defects/?tower=1").follow("Switch 3 lock rod").follow("Report the repair")
    maintainer.type("What was done", "A new lock rod").tick("The piece was replaced").press("Report the repair")
    maintainer.sees("Its retest is now due").follow("Record the retest").sees("Retest due")
    row(maintainer, "Switch 3 lock rod").get_by_label("Passed").check()
    sign(maintainer).follow("Switch 3 lock rod").sees("Passed", "Replaced", "Failed").look("piece")
    assert "Tests overdue" not in maintainer.go("/desk/").main.inner_text()

    inspector = visit("Inspector").go("/defects/?tower=1").follow("Switch 3 lock rod").follow("Verify the repair")
    inspector.type("How do you know", "Seen working").press("Verify the repair").sees("Repair verified")


def test_a_maintainer_records_tests_with_no_signal(browser, office, visit):
    with scratch_folder() as place, Signal(office.port) as line:
        phone = Phone(browser, place / "profile", line)
        maintainer = phone.open_browser().go("/sign-in/").press(MAINTAINER).go("/plants/3/tests/")
        click(maintainer, "Take the tests along").sees("You can go without signal")
        line.is_up = False
        maintainer = phone.open_browser().go("/device/").follow("Tests at Tower 3").follow("Record tests")
        row(maintainer, "Cable A").get_by_label("Reading, in ohms").fill("150 k")
        click(maintainer.tick("made these tests"), "Record the tests").sees("It fails, and must be out of service")
        row(maintainer, "Cable A").get_by_label("Reading, in ohms").fill("12 volts")
        click(maintainer, "Record the tests").sees("“12 volts” cannot be judged")
        row(maintainer, "Cable A").get_by_label("Reading, in ohms").fill("12 megohms")
        row(maintainer, "Relay 2TR").get_by_label("Passed").check()
        maintainer.type("Day of the tests", "31 February 2020")
        sign(maintainer).sees("Waiting to be sent")
        maintainer.follow("Change it").sees("This waits on the device").go("/device/").sees("Waiting to be sent")

        line.is_up = True
        click(maintainer, "Send now").sees("Needs you", "Day of the tests").follow("Open and correct it")
        maintainer.sees("did not take this yet").type("Day of the tests", long_date(date.today()))
        sign(maintainer).sees("2 tests recorded").go("/device/").sees("Nothing waits")
        phone.close_browser()
    assert phone.complaints == []


def test_from_application_through_protest_to_discontinuance(visit, office):
    first = visit(FIRST).go("/plants/1/").follow("Is an application needed?").follow("Discontinue the plant")
    first.tick("None of these").press("Tell me").sees("An application is needed").look("guide")
    first.go("/plants/1/").follow("Apply to discontinue or change it").tick("Discontinue the plant")
    for label in TYPED:
        first.type(label, "Practice words")
    for label in ("About when the work begins", "About when it is complete"):
        first.type(label, long_date(date.today() + timedelta(90)))
    first.attach("Prints", "print.pdf").sees("Keep print.pdf").look("apply").press("Save it for signing")
    url = first.page.url
    first.follow("Sign the application").tick("I have read").press("Sign the application")
    second = visit(SECOND).go("/desk/").follow("Read and sign").tick("I have read").press("Sign the application")
    second.sees("It is signed, and filed")
    clerk = visit("Clerk").go(url).follow("Give public notice").press("Give public notice")

    public = visit(phone=True).go("/changes/").look("notices").go(url).look("notice").follow("Protest against it")
    public.type("Your name", "A practice shipper").type("Your email", "shipper@example.com")
    public.type("Your interest", "We ship there").type("The grounds", "Trains will be slower").tick("I certify")
    public.look("protest").press("File the protest").sees("A clerk reads it before it is shown", "None is shown")
    clerk.go(url).follow("Show it or set it aside").tick("Show it to everyone").press("Save")
    public.go(url).sees("Trains will be slower")

    with (
        office.connect() as database
    ):  # An office on the real date cannot be moved on, so the application is moved back.
        dates = ", ".join(f"{each} = {each} - 50" for each in ("filed_on", "noticed_on", "closes_on"))
        database.execute(f"UPDATE plant_changes_changeapplication SET {dates} WHERE number = %s", [url.split("/")[-2]])
    clerk.go(url).follow("Decide the application").tick("Grant it").type("Reasons", "Few trains pass")
    clerk.type("Conditions", "Stop signs are put up").type(
        "A grant takes effect on", long_date(date.today() + timedelta(2))
    )
    clerk.press("Record the decision").sees("Granted, and still to take effect").look("granted")
    public.go("/plants/1/").sees("Yes, under")
    with office.connect() as database:
        dates = "decided_on = decided_on - 3, effective_on = effective_on - 3"
        database.execute(f"UPDATE plant_changes_changeapplication SET {dates} WHERE number = %s", [url.split("/")[-2]])
    wait_for(
        lambda: office.sql("SELECT retired_on FROM crossings_plant WHERE tower = 1") != [(None,)]
    )  # By the worker.
    public.go(url).sees("Granted, and in effect", "Stop signs are put up").go("/crossings/1/").sees(
        "Every train must stop"
    )
