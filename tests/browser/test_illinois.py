"""A new Illinois office, from its first administrator to a disagreement in its first reports."""

import re
from datetime import date, timedelta

from office.dates import long_date, long_month
from tests.browser.errands import attach_everything, choose_password, open_crossing, sign
from tests.support.files import pdf_text

START_OPTIONS = ["--empty", "--rulebook", "il-1905"]


def invite(administrator, visit, name, role, railroad=None):
    administrator.go("/people/invite/").type("Name", name).type("Email address", f"{name.split()[-1]}@example.com")
    administrator.tick(re.compile(rf"^\s*{role}"), under="Role")
    if railroad:
        administrator.tick("Officer", under="title").tick(railroad)
    link = re.search(r"http\S+/invitation/\S+", administrator.press("Send the invitation").main.inner_text())[0]
    return choose_password(visit().go(link)).press("Save it and sign in")


def approve(clerk, button):
    return clerk.follow(button).tick("First Commissioner").tick("Third Commissioner").press(button)


def test_from_citation_to_permit_to_a_disagreement_in_reports(visit, office):
    # The story needs a month to end, so the office starts some way behind the real date.
    [(today,)] = office.sql("UPDATE office_office SET days_behind = 70 RETURNING books_opened_on - 70")
    next_month = date(today.year, today.month, 28) + timedelta(4)
    administrator = choose_password(visit().go(office.setup_link).type("Your name", "Administrator"))
    administrator.type("Your email", "admin@example.com").press("Create the account").follow("Name them")
    administrator.type("Commissioners", "First Commissioner\nSecond Commissioner\nThird Commissioner").press("Save")
    assert "Railroad and Warehouse Commission of Illinois" in administrator.page.title()
    clerk = invite(administrator, visit, "The clerk", "Clerk")
    engineer = invite(administrator, visit, "The engineer", "Consulting engineer")
    for name in ("North", "South"):
        clerk.go("/railroads/add/").type("Name", f"Practice {name} Road").type("Code", name).type("Abbreviation", name)
        clerk.press("Add the railroad")
    clerk.go("/crossings/add/").type("Location", "Practiceville").tick("Practice North").tick("Practice South")
    clerk.press("Add the crossing")
    officer = invite(administrator, visit, "The officer", "Railroad officer", "Practice North")

    clerk.follow("Cite the railroads").type("Why is it believed", "Two near collisions.")
    clerk.type("Day of the hearing", long_date(today)).type("Time", "10:00").press("Issue the citation")
    citation = clerk.sees("Hearing set").look("citation").page.url
    engineer.go(citation).follow("Record the view").type("Who viewed", "The engineer.").press("Record the view")
    clerk.follow("Record or continue").follow("Record it as held").type("Minutes", "Both were heard.").press("Record")
    clerk.follow("Go to case 1").follow("Order protection").type("Switches, signals", "Four derails and homes.")
    clerk.main.get_by_label("Kind of machine").select_option("Mechanical")
    for purpose in ("Building", "Operation and upkeep"):
        clerk.type(f"{purpose}: share of the North", "1/3").type(f"{purpose}: share of the South", "2/3")
    clerk.look("order-protection").press("Issue the order").sees(long_date(today + timedelta(90)), "33 1/3%")

    open_crossing(officer, "Practiceville").follow("Apply for plan approval").press("Start the application")
    case = officer.page.url
    officer.follow("Particulars").tick("in figures").tick("shows the grade").press("Save")
    attach_everything(officer)
    sign(officer, case)
    engineer.go("/desk/").follow("Report on it").tick("Yes").type("What did", "It is sound.").press("Send the report")
    approve(clerk.go(case), "Approve the plan").sees("By Commissioners First Commissioner and Third")

    officer.go(case).follow("Petition for inspection").press("Start the petition").follow("Particulars")
    officer.type("Scale", "100").type("Number of functions", "12").type("working levers", "12").type(
        "Installed by", "X"
    )
    officer.main.get_by_label("Kind of machine").select_option("Mechanical")
    officer.tick("complete and connected").tick("held for a full stop").look("declarations").press("Save")
    attach_everything(officer)
    sign(officer, case)
    clerk.go(case).follow("Set ").type("Day of the inspection", long_date(today)).type("Time", "10:00").press("Set the")
    engineer.go(case).follow("Log the inspection").type("Who attended", "Both roads")
    engineer.tick("Yes", under="Well constructed").tick("Yes", under="Suitable").tick(
        "Yes", under="Complete, connected"
    ).press("Log the")
    approve(clerk.go(case), "Issue the permit").sees("is issued for tower 1", "Order the plant discontinued")
    certificate = clerk.main.get_by_role("link", name="Open the permit").get_attribute("href")
    assert "Third Commissioner, Commissioner" in pdf_text(clerk.page.request.get(certificate).body())

    clerk.go(case).follow("Fees, deposits").follow("Engineer’s fee").type("What was it", "Plan and inspection")
    clerk.type("Days worked", "3").press("Enter it").follow("Render a bill").press("Render a bill").look("account")
    officer.go("/desk/").sees("North: $7.50 to pay")

    clerk.go("/office/calendar/").type("New date", long_date(next_month)).press("Move the calendar")
    for road, condition in (("North", "Good"), ("South", "Unsafe")):
        clerk.go("/plants/1/paper-report/").tick(f"Practice {road}").type("Month", long_month(today))
        clerk.tick(re.compile(rf"^\s*{condition}")).type("Number of failures", "0").type("What failed", "A derail.")
        clerk.type("towermen", "2").type("Maintained by", "X").type("Who signed", "Its officer")
        clerk.main.get_by_label("How it is worked").select_option("Day and night")
        clerk.type("Date filed", long_date(next_month)).press("Enter")
    engineer.go("/desk/").sees("Examinations to make", f"the disagreement in reports for {long_month(today)}")
    engineer.look("engineers-desk").follow("Log the examination").type("Who attended", "No one")
    engineer.tick("Yes", under="Well constructed").tick("Yes", under="Suitable").tick(
        "Yes", under="Complete, connected"
    ).press("Log the")
    engineer.sees("Inspection after the disagreement in reports")
    assert "Examinations" not in engineer.go("/desk/").main.inner_text()
