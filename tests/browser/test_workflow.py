"""Cases carried through in Chromium, against gunicorn, PostgreSQL and a Celery worker."""

import re

from playwright.sync_api import expect

from tests.browser.errands import IGN, MKT, attach_everything, open_crossing, sign
from tests.support.files import pdf_text, picture
from tests.support.running import run, wait_for


def petition(first, second):
    first.follow("Petition for inspection").press("Start the petition").follow("Particulars")
    first.type("Scale", "100").type("Number of functions", "14").type("working levers", "12")
    first.main.get_by_label("Kind of machine").select_option("Mechanical")
    first.type("Installed by", "Union Switch & Signal").press("Save")
    attach_everything(first)
    case = first.page.url
    sign(first, case)
    sign(second, case)
    second.sees("Awaiting an inspection date")
    return case


def inspect(clerk, inspector, case, *, defect=None, repaired=None):
    clerk.go(case).follow("Set ").type("Day of the inspection", "7 March 1904").type("Time", "10:00")
    clerk.press("Set the inspection").sees("Inspection set for 7 March 1904 at 10:00 a.m.")
    number = case.split("/")[-2]
    inspector.go("/desk/").follow(f"Log the inspection : Case {number}, Taylor").type("Who attended", "Both roads")
    inspector.tick("Yes", under="Built to").tick("No" if defect else "Yes", under="Works").tick("Yes", under="Staffed")
    if repaired:
        inspector.tick("Repaired", under=repaired)
    if defect:
        inspector.attach("Photographs", "derail.jpg", picture("JPEG")).press("Log the inspection")
        inspector.sees("Name the defects", "Keep derail.jpg").look("log-inspection").type("Defects, one", defect)
    inspector.press("Log the inspection")


def test_taylor_from_application_to_tower_31_to_cancellation_and_back(visit, office):
    first, second = visit(IGN), visit(MKT, javascript=False)
    clerk, inspector, public = visit("Clerk"), visit("Inspector", phone=True), visit()
    open_crossing(public, "Taylor").sees("Yes. Every train must stop.")

    open_crossing(first, "Taylor").follow("Apply for plan approval").press("Start the application")
    case = first.page.url
    first.follow("Particulars").type("Scale", "100").press("Save")
    attach_everything(first)
    sign(first, case)
    first.sees("It now awaits the Missouri, Kansas & Texas")
    wait_for(lambda: any("To: mkt@" in mail and "Taylor" in mail and "signed by" in mail for mail in office.mail()))
    sign(second, case)

    clerk.go("/desk/").follow("Case 18, Taylor").follow("Approve the plan").press("Approve the plan")

    petition(first.go(case), second)
    inspect(clerk, inspector, case, defect="The east derail does not close.")
    clerk.go(case + "issue/").sees("favourable on all three findings (Rule 5)")
    clerk.go(case).sees("Repairs needed").follow("7 March 1904").sees("derail.jpg").look("failed-inspection")
    first.go(case).follow("Report the repairs").type("What has been repaired", "The derail.").press(
        "Report the repairs"
    )
    inspect(clerk, inspector, case, repaired="The east derail does not close")
    clerk.go(case).follow("Issue the permit").look("issue").press("Issue the permit").sees("is issued for tower 31")
    first_permit = clerk.page.url
    certificate = clerk.main.get_by_role("link", name="Open the permit").get_attribute("href")
    assert "Tower 31, Taylor" in pdf_text(public.page.request.get(certificate).body())
    open_crossing(public, "Taylor").sees("No. Trains may cross without stopping.", "Tower 31")

    clerk.follow("Cancel the permit").type("Grounds", "The tower was left unstaffed.").press("Cancel the permit")
    open_crossing(public, "Taylor").sees("Yes. Every train must stop.", "was cancelled on 7 March 1904")

    case = petition(open_crossing(first, "Taylor"), second)
    inspect(clerk, inspector, case)
    clerk.go(case).follow("Issue the permit").press("Issue the permit").sees("is issued for tower 31")
    assert clerk.page.url != first_permit
    open_crossing(public, "Taylor").sees("No. Trains may cross without stopping.", "Tower 31").look("taylor")
    public.go(first_permit.replace("/permits/", "/check/")).sees("No. It was cancelled", "is in force there instead")
    wait_for(lambda: office.sql("SELECT count(*) FROM office_notice WHERE mailed_at IS NULL") == [(0,)])
    status, said = run("verify", "--data", office.folder.root)
    assert status == 0, said


def test_fort_worth_cannot_be_filed_with_three_of_four_signatures(visit):
    officers = [visit(f"Officer of the {road}") for road in ("T. & P.", "H. & T. C.", "M. K. & T.")]
    first = open_crossing(officers[0], "Fort Worth").sees("list number 10")
    first.follow("Apply for plan approval").press("Start the application")
    case = first.page.url
    first.follow("Particulars").type("Scale", "50").press("Save")
    attach_everything(first)
    for officer in officers:
        sign(officer, case)
    first.go(case).sees("Signature awaited", "File with the Commission: why you cannot yet").look("fort-worth")
    first.go(case + "file/").sees("The Gulf, Colorado & Santa Fe Railway has not signed", "Rule 3")
    assert first.main.get_by_role("button").count() == 0


def test_a_forfeiture_dated_back_changes_the_register_from_that_date(visit):
    clerk = open_crossing(visit("Clerk"), "Hearne").follow("Permit 15").follow("Record a forfeiture")
    clerk.type("Date of the change", "Nov. 2, 1903").type("What was changed", "A derail was moved.")
    clerk.press("Record the forfeiture").sees("forfeited from 2 November 1903")
    public = open_crossing(visit(), "Hearne").sees("Yes. Every train must stop.")
    public.type("as of", "1 November 1903").press("Show").sees("No. Trains may cross without stopping.")
    public.type("as of", "2 November 1903").press("Show").sees("Yes. Every train must stop.", "was forfeited")
    public.go("/plants/?as_of=1903-12-31").sees("29 plants, with 669 functions and 619 working levers")


def test_an_oversized_file_holds_the_form_back_until_it_is_replaced(visit, tmp_path):
    with (tmp_path / "huge.pdf").open("wb") as huge:
        huge.truncate(51 * 2**20)
    officer = visit("Officer of the G. C. & S. F.").go("/cases/1/").follow("Plan")
    officer.main.get_by_label("Plan", exact=True).set_input_files(tmp_path / "huge.pdf")
    officer.sees("“huge.pdf” is larger than the limit of 50 MB")
    officer.main.get_by_role("button", name="Save").click()
    expect(officer.main.get_by_label("Plan", exact=True)).to_be_focused()
    officer.attach(re.compile("^Plan$"), "small.pdf").press("Save").sees("The draft is saved", "small.pdf")
