"""A clerk and the railroads work a case together, against a real worker."""

import base64
import re

from playwright.sync_api import expect

from tests.browser.errands import IGN, MKT
from tests.support.files import damaged_pdf, pdf_pages, written_pdf
from tests.support.running import wait_for

MOST_PAGE_LOADS = 30
DROP = """(zone, [name, content]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([Uint8Array.from(atob(content), (each) => each.charCodeAt(0))], name));
    zone.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true, cancelable: true}));
}"""


def become(person, account):
    person.page.locator("summary", has_text="Switch").click()
    person.page.get_by_label("Become").select_option(label=account)
    with person.page.expect_navigation():
        person.page.get_by_role("button", name="Switch").click()
    return person


def attach_each_paper(officer):
    for chooser in officer.main.locator("input[type=file]").all()[:-1]:
        name = f"{chooser.get_attribute('name')}.pdf"
        chooser.set_input_files({"name": name, "mimeType": "application/pdf", "buffer": written_pdf(name)})


def sign_for_both(person):
    person.tick("I have read this version").press("Sign")
    become(person, MKT).follow("Check and sign").tick("I have read this version").press("Sign and file")


def drop(person, label, name, content):
    person.main.get_by_label(label).evaluate(DROP, [name, base64.b64encode(content).decode()])


def is_drawn(image):
    expect(image).to_be_visible()
    wait_for(
        lambda: image.evaluate("(image) => image.complete && image.naturalWidth > 100 && !image.src.endsWith('svg')")
    )


def test_the_readmes_walk_to_a_permit_takes_at_most_30_page_loads(visit):
    person, loads = visit(), []
    person.page.on(
        "response", lambda got: got.request.is_navigation_request() and got.status != 302 and loads.append(got.url)
    )
    person.go("/").follow("sign in with one click").press(IGN).follow("Apply : Taylor").type("Scale", "100")
    attach_each_paper(person)
    sign_for_both(person.look_at_both_widths("start-application").press("Start the application"))
    become(person, "Clerk").follow("Approve the plan").press("Approve the plan")

    become(person, IGN).follow("Petition for inspection").type("Scale", "100").type("Installed by", "The builder")
    person.type("Number of functions", "14").type("working levers", "12")
    person.main.get_by_label("Kind of machine").select_option("Mechanical")
    attach_each_paper(person)
    sign_for_both(person.look("start-petition").press("Start the petition"))
    become(person, "Clerk").follow("Set the inspection").type("Day of the inspection", "7 March 1904")
    person.type("Time", "10:00").press("Set the inspection")

    become(person, "Inspector").follow("Log the inspection").type("Who attended", "Both roads")
    person.tick("Yes", under="Built to").tick("Yes", under="Works").tick("Yes", under="Staffed").press("Log the")
    become(person, "Clerk").follow("Issue the permit").press("Issue the permit").sees("for tower 31")
    assert 20 < len(loads) <= MOST_PAGE_LOADS, loads


def test_a_missing_profile_is_asked_for_sent_and_approved_with_no_new_signature(visit, office):
    signatures = office.sql("SELECT * FROM permits_signature")
    ((number, road),) = office.sql(
        "SELECT number, abbreviation FROM permits_case c JOIN crossings_party p USING (crossing_id) "
        "JOIN crossings_railroad r ON r.id = p.railroad_id WHERE stage = 'application-filed' ORDER BY p.id LIMIT 1"
    )
    clerk, officer = visit("Clerk"), visit(f"Officer of the {road}", phone=True)
    clerk.go(f"/cases/{number}/").follow("Make an internal note").type("Your note", "The south mile is not drawn.")
    clerk.look("internal-note").press("Save the internal note").follow("Request information")
    clerk.type("What does the Commission need", "The profile south of the crossing.").press("Send the request")
    wait_for(lambda: any("The profile south of the crossing." in mail for mail in office.mail()))

    officer.go("/desk/").sees("Requests for information to answer").look("desk-with-request").follow("Answer : Case")
    officer.type("Your answer", "It is attached.")
    drop(officer, "Attachments", "notes.txt", b"Not a paper")
    officer.sees("“notes.txt” is not a PDF")
    drop(officer, "Attachments", "south-profile.pdf", written_pdf("Level for half a mile", "Then a vermilion trestle"))
    officer.sees("Keep south-profile.pdf").look("answer").press("Send the answer").sees("Your answer is sent")

    clerk.go("/desk/").look("clerks-desk").follow("Read the answer").follow("Accept the answer").press("Accept the")
    clerk.sees("No railroad can see this", "Sent on request").look_at_both_widths("case-with-correspondence")
    clerk.follow("Approve the plan").main.get_by_role("link", name="south-profile.pdf", exact=True).click()
    viewer = clerk.main.get_by_role("region", name="The paper being read")
    is_drawn(viewer.get_by_role("img", name="Page 1 of south-profile.pdf"))
    clerk.main.get_by_label(re.compile("^Reason for")).first.fill("The ground allows no more.")
    viewer.get_by_role("link", name="Next").click()
    is_drawn(viewer.get_by_role("img", name="Page 2 of south-profile.pdf"))
    clerk.look_at_both_widths("decision-with-viewer").press("Approve the plan").sees("The plan is approved")
    assert office.sql("SELECT * FROM permits_signature") == signatures

    officer.go("/search/?q=vermilion").follow("south-profile.pdf, page 2").sees("Page 2 of 2").look("viewer")
    assert "south mile" not in officer.go(f"/cases/{number}/").look("case-as-a-railroad").main.inner_text()


def test_an_upload_shows_its_progress_and_the_form_waits_for_it(visit):
    officer = visit(IGN).go("/crossings/19/apply/")
    network = officer.page.context.new_cdp_session(officer.page)
    slow = {"offline": False, "latency": 0, "downloadThroughput": -1, "uploadThroughput": 200_000}
    network.send("Network.emulateNetworkConditions", slow)
    officer.attach(re.compile("^Plan$"), "large.pdf", written_pdf("Plan") + b"\n" * 900_000)
    bar = officer.main.get_by_role("progressbar", name="Sending large.pdf")
    wait_for(lambda: 0 < bar.evaluate("(bar) => bar.value") < 1)
    officer.press("Start the application").sees("The draft is started", "large.pdf")


def test_a_file_that_could_not_be_sent_ahead_goes_with_the_form(visit):
    officer = visit(IGN).go("/crossings/19/apply/")
    officer.page.route("**/uploads/*", lambda route: route.abort())
    officer.attach(re.compile("^Plan$"), "plan.pdf").press("Start the application").sees("plan.pdf")


def test_thumbnails_come_by_themselves_and_a_large_file_is_made_by_the_worker(visit):
    officer = visit(IGN).go("/crossings/19/apply/")
    officer.attach(re.compile("^Plan$"), "book.pdf", written_pdf(*(f"Leaf {number}" for number in range(1, 81))))
    officer.attach("Other papers", "torn.pdf", damaged_pdf()).press("Start the application")
    is_drawn(officer.main.get_by_role("link", name="Read book.pdf").locator("img"))
    officer.main.get_by_role("link", name="Read torn.pdf").click()
    officer.sees("This paper cannot be shown").look("cannot-be-shown").page.keyboard.press("Escape")
    officer.main.get_by_role("link", name="Read book.pdf").click()
    officer.main.get_by_role("link", name="Last").click()
    is_drawn(officer.main.get_by_role("img", name="Page 80 of book.pdf"))
    officer.look("dialog").main.get_by_role("button", name="Close").click()

    officer.follow("Download it as one PDF").sees("It is ready")
    with officer.page.expect_download() as download:
        officer.main.get_by_role("link", name="Download the file").click()
    pages = pdf_pages(download.value.path().read_bytes())
    assert "Leaf 80" in pages[-1]
    assert "torn.pdf Enclosure 2. It cannot be shown" in " ".join(pages)


def test_a_message_is_written_in_the_case_without_javascript(visit):
    officer = visit("Officer of the G. C. & S. F.", javascript=False).go("/cases/1/")
    officer.main.get_by_text("Write a message").click()
    officer.type("Your message", "Will a tracing do?").attach("Attachments", "tracing.docx", b"PK\x03\x04")
    officer.press("Send the message").sees("“tracing.docx” is not a PDF")
    officer.press("Send the message").sees("Your message is sent", "Will a tracing do?")
    visit("Clerk").follow("Read : Case 1").sees("New", "Will a tracing do?").look("thread")
