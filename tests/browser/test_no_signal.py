"""An inspector's phone, with a real browser profile that outlasts the browser and a line that goes dead."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import launch_options
from tests.support.files import phone_photograph
from tests.support.running import scratch_folder, wait_for
from tests.support.signal import Signal
from tests.support.visitor import Visitor

NEW_VISITS = """
    SELECT tower, to_char(visited_on, 'DD Mon'), (SELECT count(*) FROM permits_visit_photographs WHERE visit_id = v.id)
    FROM permits_visit v JOIN permits_permit p ON p.id = permit_id JOIN crossings_plant plant ON plant.id = plant_id
    WHERE attended = 'The towerman' ORDER BY tower"""
HOLDINGS = """async () => ({
    copies: await caches.keys(),
    kept: Object.keys(localStorage),
})"""


class Phone:
    def __init__(self, browser, profile, line):
        self.browser, self.profile, self.line = browser, profile, line
        self.visitor, self.complaints = None, []

    def new_context(self, **options):
        return self.browser.browser_type.launch_persistent_context(self.profile, **launch_options(), **options)

    def open_browser(self):
        self.close_browser()
        self.visitor = Visitor(self, self.line.address, phone=True)
        return self.visitor

    def close_browser(self):
        if self.visitor:
            self.complaints += self.visitor.complaints
            self.visitor.page.context.close()


@pytest.fixture
def phone(browser, office, visit):
    with scratch_folder() as place, Signal(office.port) as line:
        phone = Phone(browser, place / "profile", line)
        yield phone
        phone.close_browser()
    assert phone.complaints == []


def click(person, name):
    person.page.get_by_role("button", name=name).first.click()
    return person


def take_a_round(phone, *stops):
    inspector = phone.open_browser().go("/sign-in/").press("Inspector").go("/rounds/plan/")
    for stop in stops:
        inspector.main.get_by_role("checkbox", name=stop).check()
    inspector.press("Make the round")
    return click(inspector, "Take the round along").sees("You can go without signal")


def fill_in(inspector, colour="olive"):
    inspector.type("Who attended", "The towerman")
    for finding in ("Built to", "Works", "Staffed"):
        inspector.tick("Yes", under=finding)
    return inspector.attach("Photographs", "IMG_1.HEIC", phone_photograph(colour=colour))


def sign_out(person):
    person.page.get_by_role("button", name="Sign out").click()


def test_a_round_is_made_with_no_signal_and_each_visit_is_sent_once(phone, office, visit):
    take_a_round(phone, "Tower 15, Hearne", "Tower 901").look("round")
    phone.line.is_up = False

    inspector = phone.open_browser().go("/desk/").sees("On this device").follow("Round of 7 March 1904")
    inspector.follow("Tower 901").sees("Open defects", "north derail", "Past visits").look("briefing-copy")
    inspector.page.go_back()
    fill_in(inspector.follow("Log the visit : Tower 901")).type("Caption of IMG_1.HEIC", "The north derail")
    inspector.tick("Repaired", under="north derail").look("visit-form").press("Log the visit")
    fill_in(inspector.follow("Round of").follow("Log the visit : Tower 15"), "navy").press("Log the visit")
    inspector = phone.open_browser().go("/device/").sees("Visit to Tower 15", "Visit to Tower 901").look("queue")
    expect(inspector.page.get_by_text("2 forms on this device, not yet sent")).to_be_visible()
    assert office.sql(NEW_VISITS) == []

    visit("Clerk").go("/office/calendar/").type("New date", "9 March 1904").press("Move the calendar")
    phone.line.dies_after, phone.line.is_up = b"POST /plants/", True
    click(inspector, "Send now")
    wait_for(lambda: inspector.page.wait_for_timeout(50) or phone.line.lost_an_answer.is_set())
    assert office.sql(NEW_VISITS) == [(901, "07 Mar", 1)]
    expect(inspector.main.get_by_text("Waiting to be sent")).to_have_count(2)

    phone.line.is_up = True
    inspector.go("/device/").sees("Nothing waits").look("queue-sent")
    assert office.sql(NEW_VISITS) == [(15, "07 Mar", 1), (901, "07 Mar", 1)]
    inspector.follow("See it").sees("The north derail", "Defects answered for")


def test_a_visit_whose_upload_is_cut_waits_and_is_sent_whole(phone, office):
    inspector = fill_in(phone.open_browser().go("/sign-in/").press("Inspector").go("/plants/15/visit/"))
    phone.line.dies_during = b"POST /plants/"
    click(inspector, "Log the visit").sees("The office has not confirmed this, so it waits on the device")
    assert office.sql(NEW_VISITS) == []
    phone.line.is_up = True
    phone.open_browser().go("/device/").sees("The visit is logged", "Nothing waits")
    assert office.sql(NEW_VISITS) == [(15, "07 Mar", 1)]


def test_nothing_is_lost_when_the_sign_in_has_ended_or_the_case_has_moved_on(phone, office, visit):
    inspector = take_a_round(phone, "Tower 15, Hearne", "Case 9")
    phone.line.is_up = False
    fill_in(inspector.follow("Log the visit : Tower 15")).press("Log the visit")
    fill_in(inspector.follow("Round of").follow("Log the visit : Inspection for Case 9")).press("Log the inspection")

    with office.connect() as database:
        database.execute("DELETE FROM django_session")
    clerk = visit("Clerk").go("/cases/9/withdraw/").type("Why is it withdrawn?", "Practice").press("Withdraw")
    phone.line.is_up = True
    click(inspector, "Send now")
    expect(inspector.page.get_by_text("Your sign-in has ended")).to_be_visible()
    inspector.page.get_by_role("link", name="Sign in").click()
    inspector.press("Inspector").sees("Needs you", "Nothing is lost: give it to the clerks").look("queue-refused")
    assert office.sql(NEW_VISITS) == [(15, "07 Mar", 1)]

    click(inspector, "Give it to the clerks as a note").sees("It is with the clerks")
    clerk.go("/cases/9/").sees("made with no signal", "The towerman", "IMG_1.HEIC")


def test_a_refused_visit_is_corrected_on_its_own_form(phone, office):
    inspector = take_a_round(phone, "Tower 15, Hearne")
    phone.line.is_up = False
    fill_in(inspector.follow("Log the visit")).attach("Photographs", "torn.jpg", b"\xff\xd8\xff torn")
    inspector.press("Log the visit")
    phone.line.is_up = True
    click(inspector, "Send now").sees("Needs you", "torn.jpg").follow("Open and correct it")
    click(inspector.sees("The office did not take this yet"), "Remove torn.jpg")
    inspector.attach("Photographs", "good.webp", phone_photograph("WEBP")).press("Log the visit")
    inspector.sees("The towerman", "good.webp").go("/device/").sees("Nothing waits")
    assert [row[:2] for row in office.sql(NEW_VISITS)] == [(15, "07 Mar")]


def test_signing_out_warns_of_what_is_unsent_and_clears_the_device(phone, office):
    inspector = take_a_round(phone, "Tower 901")
    phone.line.is_up = False
    fill_in(inspector.follow("Log the visit")).press("Log the visit").sees("Waiting to be sent")
    warnings = []
    inspector.page.once("dialog", lambda dialog: (warnings.append(dialog.message), dialog.dismiss()))
    with inspector.page.expect_event("dialog"):
        sign_out(inspector)
    inspector.sees("Waiting to be sent")
    assert "Visit to Tower 901" in warnings[0]

    inspector.page.once("dialog", lambda dialog: dialog.accept())
    sign_out(inspector)
    inspector.sees("This device is cleared")
    assert inspector.page.evaluate(HOLDINGS) == {"copies": [], "kept": ["signing out"]}
    phone.line.is_up = True
    inspector = phone.open_browser().go("/plants/901/")
    expect(inspector.page.get_by_role("link", name="Sign in", exact=True)).to_be_visible()
    assert office.sql(NEW_VISITS) == []


def test_a_second_person_sees_nothing_of_the_firsts_round(phone, office):
    inspector = take_a_round(phone, "Tower 901")
    phone.line.is_up = False
    fill_in(inspector.follow("Log the visit")).press("Log the visit")
    phone.close_browser()
    with office.connect() as database:
        database.execute("DELETE FROM django_session")
    phone.line.is_up = True

    second = phone.open_browser().go("/sign-in/").press("Officer of the T. & P.").go("/device/").sees("Nothing waits")
    assert "901" not in second.page.inner_text("body")
    assert "Round of" not in second.page.inner_text("body")
    assert second.page.evaluate(HOLDINGS)["copies"] == []
    with second.page.expect_navigation():
        sign_out(second)

    second.go("/sign-in/").press("Inspector").go("/device/").sees("Visit to Tower 901", "Nothing waits")
    assert office.sql(NEW_VISITS) == [(901, "07 Mar", 1)], "What the first had not sent has waited for them."
