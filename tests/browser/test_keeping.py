"""What was typed survives a reload, the Back button and an ended sign-in."""

from playwright.sync_api import expect

from tests.browser.errands import IGN
from tests.support.files import picture

REPORT = "/crossings/19/accident/"


def holds(person, label, text):
    expect(person.main.get_by_label(label).first).to_have_value(text)


def test_typed_plan_tables_come_back_after_a_reload_and_are_forgotten_once_saved(visit):
    officer = visit(IGN).go("/crossings/19/apply/").press("Start the application")
    officer.follow("Plan tables").follow("Start from a standard crossing").type("Approaches, row 1, Derail", "455")
    officer.main.get_by_label("Machine").select_option("electrical")
    for row, locked in ((14, "8"), (15, "9"), (16, "11")):  # The last two are rows that typing has added.
        officer.type(f"Locking, row {row}, Lever", "2").type(f"Locking, row {row}, Locks", locked)
    officer.page.reload()
    officer.sees("What you had filled in on this device is restored").look("tables-restored")
    holds(officer, "Approaches, row 1, Derail", "455")
    holds(officer, "Machine", "electrical")
    holds(officer, "Locking, row 16, Locks", "11")
    officer.press("Save and check").sees("The plan tables are saved")
    officer.follow("Change the tables")
    holds(officer, "Approaches, row 1, Derail", "455")
    officer.follow("Start from a standard crossing")
    holds(officer, "Approaches, row 1, Derail", "")


def test_any_form_comes_back_after_a_reload(visit):
    clerk = visit("Clerk").go("/crossings/add/").type("Location", "Practice siding").tick("Texas & Pacific")
    clerk.page.reload()
    holds(clerk.sees("is restored"), "Location", "Practice siding")
    expect(clerk.main.get_by_label("Texas & Pacific").first).to_be_checked()
    holds(clerk.go("/").go("/crossings/add/"), "Location", "")


def test_back_and_send_again_keeps_the_date_and_files_no_second_accident(visit, office):
    officer = visit(IGN).go(REPORT).type("Day of the accident", "2 March 1904").type("What happened", "Practice.")
    officer.press("Send the report").page.go_back()
    holds(officer, "Day of the accident", "2 March 1904")
    officer.type("What happened", "Practice, in more words.").press("Send the report")
    officer.sees("This may be reported already").look_at_both_widths("likely-duplicate")
    assert office.sql("SELECT count(*) FROM oversight_accident WHERE crossing_id = 19") == [(1,)]
    officer.tick("I have checked").press("Send the report").sees("The report is in")


def test_a_form_outlasts_its_sign_in(visit, office):
    officer = visit(IGN).go(REPORT).type("What happened", "Practice, at length.")
    officer.attach("Photographs", "wreck.png", picture())
    office.sql("DELETE FROM django_session RETURNING 1")
    officer.press("Send the report").sees("nothing was filed").look("sign-in-ended")
    officer.press(IGN).sees("Nothing was filed", "Keep wreck.png").look("form-returned")
    officer.press("Send the report").sees("The report is in", "Practice, at length.")
