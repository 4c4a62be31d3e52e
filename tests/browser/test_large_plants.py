"""The pages that wait while the worker designs and proves a large plant."""

import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from benchmarks.terminal import terminal
from interlocking.plans.building import build_plan
from interlocking.plans.writing import as_toml
from tests.browser.hand import start_drawing

PROGRESS = "**/errands/**"
DESIGNING = "takes a while to design"


@pytest.fixture
def hand(visit):
    """At the plan tables, with a large plant's file chosen."""
    hand = start_drawing(visit)
    hand.officer.go(hand.page.url.replace("/track/", "/tables/"))
    hand.officer.attach("Upload the tables", "terminal.toml", as_toml(build_plan(terminal(5))))
    return hand


@pytest.fixture
def editor(hand):
    hand.officer.press("Save and check").follow("Change the drawing").sees("No locking yet")
    return hand.settled()


@contextmanager
def a_slow_worker(hand):
    still_waiting = '<div data-part data-state="waiting" data-refresh="again">It is waiting its turn.</div>'
    hand.page.route(PROGRESS, lambda asked: asked.fulfill(content_type="text/html", body=still_waiting))
    yield
    hand.page.unroute(PROGRESS)


def test_a_form_is_sent_again_once_its_design_is_made(hand):
    officer = hand.officer
    with a_slow_worker(hand):
        officer.press("Design the locking from the track").sees("Not saved yet").look_at_both_widths("tables-waiting")
        hand.page.get_by_role("banner").get_by_role("searchbox").fill("Taylor")  # No part of the form.
    expect(hand.page.locator(".done")).to_contain_text("The plan tables are saved")

    officer.follow("Change the drawing").sees("Locking proved")
    rows = len(hand.settled().tables["locking"])
    officer.main.get_by_label("Change or remove").select_option("locking-1")
    hand.click("Remove it").officer.sees("Locking faulty")
    hand.click("Design the locking").officer.sees(f"The locking is designed, in {rows} rows", "Locking proved")


def test_a_form_that_is_changed_meanwhile_says_that_it_will_wait(hand):
    with a_slow_worker(hand):
        hand.officer.press("Design the locking from the track").attach("Upload the tables", "other.toml", b"other")
    hand.officer.sees("It is ready.", "it will not be sent again by itself")
    expect(hand.main).not_to_contain_text("Keep this page open")


def test_a_waiting_form_says_when_it_cannot_follow_the_work(hand):
    hand.page.route(PROGRESS, lambda asked: asked.abort())
    hand.officer.press("Design the locking from the track").sees("The office does not answer")
    hand.page.context.clear_cookies(name=re.compile("^sessionid"))
    hand.page.unroute(PROGRESS)
    hand.officer.sees("Your sign-in has ended", "Press “Send it again now”.").look("tables-waiting-signed-out")
    expect(hand.main.get_by_text("Keep this page open")).to_be_hidden()


def test_the_editor_says_when_it_cannot_follow_a_design(editor):
    with a_slow_worker(editor):
        editor.click("Design the locking").officer.sees(DESIGNING)
        editor.page.context.clear_cookies(name=re.compile("^sessionid"))
    editor.officer.sees("Your sign-in has ended").look("editor-signed-out")


def test_a_design_is_not_laid_over_a_drawing_that_has_changed_meanwhile(editor):
    with a_slow_worker(editor):
        editor.click("Design the locking").officer.sees(DESIGNING).look("editor-designing")
        editor.click("Add a track").fill("New track", {"Name": "Spur", "Length (ft)": "500"}).click("Add the track")
    with editor.page.expect_response(lambda got: "/errands/" in got.url and 'data-state="ready"' in got.text()):
        editor.officer.sees("The drawing has changed, so design its locking again.")
    assert (editor.settled().tables["tracks"][-1]["name"], editor.tables["locking"]) == ("Spur", [])


def test_a_design_arrives_without_disturbing_what_is_being_typed(editor):
    box = editor.main.get_by_role("form", name="The chosen thing").get_by_label("Description")
    with a_slow_worker(editor):
        editor.click("Design the locking").main.get_by_label("Change or remove").select_option("levers-1")
        box.fill("East home")
        box.press("Home")
        editor.settled().officer.sees(DESIGNING)
    editor.officer.sees("The locking is designed")
    assert "description" not in editor.settled().tables["levers"][0]
    editor.page.keyboard.type("Far \n")
    editor.officer.sees("Changed: lever 1")
    assert editor.settled().tables["levers"][0]["description"] == "Far East home"


def test_a_design_outlasts_a_reload_and_a_save_asks_before_it_drops_one(editor):
    with a_slow_worker(editor):
        editor.click("Design the locking").click("Save and check").officer.sees("Not saved: the locking is still being")
        editor.page.reload()
    editor.officer.sees("The locking is designed", "Locking proved")


def test_saving_again_goes_on_without_the_design(editor):
    with a_slow_worker(editor):
        editor.click("Design the locking").click("Save and check").officer.press("Save and check")
    expect(editor.page.locator(".done")).to_contain_text("The plan tables are saved")
