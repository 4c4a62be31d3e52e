"""Plans in Chromium, with their proofs run by the Celery worker."""

from playwright.sync_api import expect

from tests.browser.errands import IGN, MKT, attach_everything, open_crossing, sign
from tests.support.files import picture
from tests.support.plans import toml_of, unopposed


def click(person, name, role="button"):
    """For what changes the page in place."""
    person.main.get_by_role(role, name=name).click()
    return person


def file_it(first, second, case):
    sign(first, case)
    sign(second, case)


def pass_inspection(clerk, inspector, case):
    clerk.go(case).follow("Set ").type("Day of the inspection", "7 March 1904").type("Time", "10:00")
    clerk.press("Set the inspection")
    inspector.go(case).follow("Log the inspection").type("Who attended", "Both roads")
    for finding in ("Built to", "Works", "Staffed"):
        inspector.tick("Yes", under=finding)
    inspector.press("Log the inspection").sees("The plant passed")


def test_a_faulty_sheet_is_caught_mended_and_permitted(visit):
    first, second, clerk, inspector = visit(IGN), visit(MKT), visit("Clerk"), visit("Inspector", phone=True)
    open_crossing(first, "Taylor").follow("Apply for plan approval").press("Start the application")
    case = first.page.url
    first.follow("Plan tables").follow("Start from a standard crossing").type("Scale", "100")
    first.type("Approaches, row 1, Derail", "350").press("Save and check")
    first.sees("Locking proved for the routes as typed", "350 ft", "at least 400 ft").look("findings")
    attach_everything(first.go(case))
    file_it(first, second, case)
    clerk.go(case).follow("Approve the plan").press("Approve the plan").sees("Rule 15 (derail) is not met")
    clerk.look("variance").type("Reason for a variance", "All trains stop for water.").press("Approve the plan")

    first.go(case).follow("Petition for inspection").press("Start the petition").follow("Plan tables")
    first.attach("Upload the tables", "as-built.toml", toml_of(unopposed())).press("Save and check")
    first.tick("International", under="Which railroad is “A”").tick("Missouri", under="Which railroad is “B”")
    first.press("Save and check").sees("Locking faulty", "Two trains can be signalled into a collision")
    first.follow("Replay fault 1")
    for step in range(1, 7):
        click(first, "Next move", "link").sees(f"Move {step} of 6")
    first.sees("Signalled: A eastward, B southward").look("fault-replayed")
    click(first, "Lever 3, derail").sees("Derail 3 is refused: home signal 2, reversed, locks it reversed.")
    expect(first.main.locator(".marked")).to_contain_text("Lever 2, home")

    first.go(case).follow("Particulars").type("Scale", "100").type("Installed by", "The builder").press("Save")
    attach_everything(first)
    file_it(first, second, case)
    pass_inspection(clerk, inspector, case)
    clerk.go(case + "issue/").sees("has a known fault, so no permit can issue (Rule 26)")
    clerk.go(case).follow("Return for amendment").type("Reasons", "Oppose the derails.").press("Return for amendment")

    first.go(case).follow("Amend the filing").press("Amend the filing").follow("Plan tables")
    first.type("Locking, row 13, Lever", "3").type("Locking, row 13, Locks", "9")
    expect(first.main.get_by_label("Locking, row 14, Lever")).to_be_empty()
    first.press("Save and check").sees("Locking proved for the routes as typed").follow("Lever frame")
    click(click(first, "Lever 3, derail"), "Lever 9, derail").sees("derail 3, reversed, locks it normal")
    plan = first.follow("Findings").page.url
    file_it(first, second, case)
    for page in ("", "frame/", "tables/", "changes/", "test-sheet/"):
        inspector.go(plan + page).look(f"plan-{page[:-1]}")
    pass_inspection(clerk, inspector, case)
    clerk.go(case).follow("Issue the permit").press("Issue the permit").sees("is issued for tower 31")
    open_crossing(clerk, "Taylor").follow("Shares of the cost").sees("6 of 12 levers")


def test_a_half_filled_checklist_survives_a_reload_and_a_dropped_connection(visit):
    inspector = visit("Inspector", phone=True).go("/cases/9/inspection/log/").sees("As approved", "350 ft")
    derail = inspector.main.get_by_label("Derail,").first
    inspector.main.get_by_text("Checklist:").click()
    inspector.type("Who attended", "No one").tick("In order", under="Rule 9.").type("Derail,", "452")
    inspector.attach("Photographs", "derail.jpg", picture("JPEG")).look("checklist")

    inspector.page.reload()
    inspector.sees("What you had filled in on this device is restored")
    expect(derail).to_have_value("452")
    expect(inspector.main.get_by_label("Photographs")).to_have_value("C:\\fakepath\\derail.jpg")

    inspector.page.context.set_offline(True)
    for finding in ("Built to", "Works", "Staffed"):
        inspector.tick("Yes", under=finding)
    click(inspector, "Log the inspection").sees("The office cannot be reached, so this waits on the device")
    inspector.page.context.set_offline(False)
    click(inspector.go("/device/").sees("The plant passed"), "Clear")
    inspector.page.wait_for_timeout(200)
    assert inspector.page.evaluate("localStorage.length") == 0
    inspector.go("/cases/9/").follow("7 March 1904").sees("measured 452 ft", "In order", "derail.jpg").look(
        "checklist-logged"
    )


def test_a_refused_file_is_not_forgotten_at_the_next_save(visit):
    officer = visit(IGN).go("/crossings/19/apply/").press("Start the application").follow("Plan tables")
    spoilt = toml_of(unopposed()) + b'[[diamonds]]\ntrack = "A"'
    officer.follow("Start from a standard crossing").attach("Upload the tables", "new.toml", spoilt)
    officer.press("Save and check").sees("“diamonds” is not known")
    officer.press("Save and check").sees("“new.toml” was refused").look_at_both_widths("refused-file")
    officer.tick("Go on without").press("Save and check").sees("The plan tables are saved")
