"""Drawing a track in the browser."""

import pytest
from playwright.sync_api import expect

from tests.browser.hand import start_drawing

MAIN, CROSSED = "I. & G. N. main", "M. K. & T. main"


@pytest.fixture
def hand(visit):
    return start_drawing(visit)


def test_double_track_with_a_wye_is_drawn_designed_and_proved_and_a_deleted_lock_is_caught(hand):
    officer = hand.officer.look("editor-empty")
    hand.click("Double track").click("Add a crossover or a wye")
    wye = {"From track": MAIN, "From (ft)": "2700", "To track": CROSSED, "To (ft)": "2700", "Length (ft)": "500"}
    hand.fill("New crossover or wye", wye).click("Add the connection").click("Design the locking")
    officer.sees("Locking proved safe from the track").look_at_both_widths("editor")
    officer.press("Save and check").sees("Locking proved safe from the track", "8 routes").look("track-findings")
    assert hand.actions + 1 < 40

    officer.follow("Change the drawing")
    hand.settled().main.get_by_text("The locking sheet:").click()
    row = officer.main.get_by_role("button", name="2 locks").first
    locks = row.inner_text().partition("locks ")[2].split()
    row.click()
    expect(officer.main.get_by_role("form", name="The chosen thing")).to_be_visible()
    hand.fill("The chosen thing", {"Locks": " ".join(term for term in locks if term != "16")}).click("Change it")
    officer.sees("Locking faulty").press("Save and check").sees("Two trains can be signalled into a collision")
    officer.follow("Replay fault 1")
    while "The trains meet here" not in officer.main.inner_text():
        heading = officer.main.locator(".scene h2").inner_text()
        officer.main.get_by_role("link", name="Next move").click()
        expect(officer.main.locator(".scene h2")).not_to_have_text(heading)
    expect(officer.main.locator("svg .lit").first).to_be_attached()
    officer.look_at_both_widths("track-replay")


def test_things_are_dragged_undone_and_kept_over_a_reload(hand):
    officer = hand.click("Single crossing").officer
    hand.drag(officer.main.locator("svg [data-kind=fitting][data-row='3'] circle").first, 30, 0)
    dragged = hand.tables["fittings"][2]["at_ft"]
    assert 2600 < int(dragged) < 3000
    officer.sees("Rule 15", "Fails").look("editor-dragged")
    hand.drag(officer.main.locator("svg [data-kind=track][data-row='2'] text"), 12, 0)
    assert hand.tables["tracks"][1]["offset"] == "12"

    officer.page.reload()
    officer.sees("is restored", "Fails")
    assert hand.settled().tables["fittings"][2]["at_ft"] == dragged
    hand.click("Undo").click("Undo").officer.sees("Nothing that is drawn fails a rule")
    hand.click("Redo").officer.sees("Fails")


def test_it_can_all_be_done_by_keyboard_and_a_mistake_is_marked(hand):
    officer = hand.officer
    officer.tab_to("Junction").press("Enter")
    officer.sees("Routes 4").tab_to("Add a signal").press("Enter")
    officer.tab_to("At (ft)").type("9000\n")
    officer.sees("past the end")
    expect(officer.main.locator("svg [data-kind=flag]")).to_contain_text("Fittings, row 10")
    officer.look("editor-mistake").tab_to("Remove it").press("Enter")
    officer.sees("Removed: home").tab_to("Change or remove")
    officer.page.keyboard.type("lever 2", delay=150)  # Slowly, so that the office answers in the middle of the word.
    expect(officer.main.get_by_label("Description")).to_be_visible()
    hand.settled().officer.tab_to("Description").type("Junction home\n")
    officer.sees("Changed: lever 2 (home) Junction home").tab_to("Design the locking").press("Enter")
    officer.sees("Locking proved safe from the track")


def test_nothing_typed_is_lost_to_a_refused_save_a_reload_or_an_unpressed_button(hand):
    officer = hand.click("Single crossing").click("Add a track").fill("New track", {"Name": "Half typed"}).officer
    officer.main.get_by_label("Change or remove").select_option("fittings-3")
    hand.fill("The chosen thing", {"At (ft)": "9000"})
    officer.press("Save and check").sees("9000 ft is past the end")
    hand.settled().click("Undo").officer.sees("Nothing that is drawn fails a rule")
    expect(officer.main.locator("#track-name")).to_have_value("Half typed")


def test_the_tables_page_designs_a_locking_with_scripts_on_too(hand):
    officer = hand.officer.go(hand.page.url.replace("/track/", "/tables/?start=single"))
    officer.press("Design the locking from the track").sees("Locking proved safe from the track")


def test_an_undo_that_the_office_does_not_answer_changes_nothing(hand):
    designed = hand.click("Single crossing").click("Design the locking").tables
    hand.page.route("**/track/edit/", lambda asked: asked.abort())
    hand.click("Undo").officer.sees("that was not done", "Locking proved")
    assert hand.tables == designed
    hand.page.unroute("**/track/edit/")
    hand.click("Undo").officer.sees("Undone.", "No locking yet")
    assert hand.click("Redo").tables == designed


def test_a_change_that_the_office_did_not_answer_goes_with_the_next_save(hand):
    hand.click("Single crossing").main.get_by_label("Change or remove").select_option("fittings-3")
    hand.fill("The chosen thing", {"At (ft)": "9000"})
    hand.page.route("**/track/edit/", lambda asked: asked.abort())
    hand.click("Change it").click("Save and check").officer.sees("that was not done")
    hand.page.unroute("**/track/edit/")
    hand.officer.press("Save and check").sees("9000 ft is past the end")


def test_the_form_of_one_thing_cannot_be_used_while_another_is_being_chosen(hand):
    things = hand.click("Single crossing").main.get_by_label("Change or remove")
    things.select_option("fittings-1")
    form = hand.settled().main.get_by_role("form", name="The chosen thing")
    before, held = hand.tables["fittings"], []
    hand.page.route("**/track/edit/", lambda asked: asked.continue_() if held else held.append(asked))
    with hand.page.expect_request("**/track/edit/"):
        things.select_option("fittings-3")
    expect(form.locator(":is(input, select, button):enabled")).to_have_count(0)
    held[0].continue_()
    after = hand.fill("The chosen thing", {"At (ft)": "2650"}).click("Change it").tables["fittings"]
    assert after == [*before[:2], {**before[2], "at_ft": "2650"}, *before[3:]]


def test_a_choice_that_the_office_does_not_answer_is_put_back(hand):
    things = hand.click("Single crossing").main.get_by_label("Change or remove")
    things.select_option("fittings-1")
    hand.settled().page.route("**/track/edit/", lambda asked: asked.abort())
    things.select_option("fittings-3")
    hand.officer.sees("that was not done")
    expect(things).to_have_value("fittings-1")
    expect(hand.main.get_by_role("button", name="Remove it")).to_be_enabled()


def test_what_is_typed_for_the_chosen_thing_outlasts_a_reload_and_an_undo(hand):
    before = hand.click("Single crossing").click("Design the locking").tables
    hand.main.get_by_label("Change or remove").select_option("levers-1")
    hand.fill("The chosen thing", {"Description": "Half typed"}).page.reload()
    expect(hand.main.get_by_label("Description")).to_have_value("Half typed")
    assert hand.click("Undo").tables == before
    assert hand.click("Redo").tables["levers"][0]["description"] == "Half typed"


def test_a_double_click_adds_one_overpass_and_the_headline_says_what_fails(hand):
    officer = hand.click("Double track").officer
    officer.main.get_by_label("Change or remove").select_option(label="diamond on I. & G. N. second at 3000 ft")
    hand.settled().click("Remove it").click("Design the locking")
    officer.sees("Locking undecided", "groups that meet nowhere")
    fittings = len(hand.tables["fittings"])

    hand.click("Add a signal, derail, switch, diamond or overpass")
    place = {"Track": "I. & G. N. second", "At (ft)": "3000", "Meets": CROSSED, "Meets at (ft)": "3015"}
    hand.fill("New fitting", {"Kind": "overpass", **place})
    officer.main.get_by_role("button", name="Add the fitting").dblclick()
    assert len(hand.settled().tables["fittings"]) == fittings + 1

    officer.main.get_by_label("Change or remove").select_option("fittings-3")
    hand.settled().click("Remove it").click("Design the locking")
    officer.sees("Locking proved from the track, but an approach has no derail").look_at_both_widths("editor-overpass")
    officer.press("Save and check").sees("There is no derail for").look_at_both_widths("findings-not-safe")
