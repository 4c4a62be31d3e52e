"""Importing with the real worker, exporting, searching, and the front page's date control."""

from playwright.sync_api import expect

from tests.exchange.conftest import PRINTED


def test_the_printed_table_then_a_long_one(visit):
    clerk = visit("Clerk").go("/plants/").follow("Import a table").look("import")
    clerk.attach("File", "plants.tsv", PRINTED.encode("cp1252")).press("Preview it")
    clerk.sees("0 new, 0 changed, 30 unchanged", "Western Windows code page").look("import-unchanged")

    clerk.follow("Import another file").tick("Traffic returns")
    clerk.type(
        "Or paste the cells", "Railroad\tLocation\tTrains\tFiled\nGHSA\tEagle Lake\t10\t2/1/04\nXYZ\tWaco\tten\t2/30/04"
    )
    clerk.press("Preview it").sees("2 with errors", "Which crossing does row 2 mean?").look("import-errors")
    visit("Clerk", phone=True).go(clerk.page.url).look("import-errors")

    table = "Location,Railroads\n" + "".join(f"Practice siding {at},H. & T. C. / T. & P.\n" for at in range(2500))
    clerk.go("/import/?kind=crossings").attach("File", "sidings.csv", table.encode()).press("Preview it")
    clerk.sees("2,500 new").press("Enter all of it").sees("All of it was entered in the register")
    clerk.go("/crossings/?q=siding").sees("2,500 crossings")
    clerk.follow("CSV").sees("It is ready").look_at_both_widths("download")
    with clerk.page.expect_download() as download:
        clerk.main.get_by_role("link", name="Download the file").click()
    assert len(download.value.path().read_text().splitlines()) == 2501

    clerk.go("/docket/").main.get_by_role("link", name="Take back").nth(0).click()
    clerk.sees("This concerns many records").look_at_both_widths("long-revision").press("See what will change")
    clerk.sees("2,492 more of the same kind").look_at_both_widths("long-revision-preview")
    clerk.type("What was the mistake?", "The wrong file")
    clerk.press("Take it back").sees("Take this back").look_at_both_widths("long-revision-done")
    clerk.go("/crossings/?q=siding").sees("Nothing matches")


def test_the_date_control_and_search(visit):
    reader = visit().go("/")
    reader.main.get_by_text("The map as a table").click()
    reader.main.get_by_role("slider").fill("18")
    reader.sees("On 31 July 1903, 19 of").look("front-1903")
    expect(reader.main.locator("#map-table")).to_have_attribute("open", "")
    reader.main.get_by_role("slider").fill("23")
    reader.main.get_by_role("button", name="Play").click()
    reader.sees("On 7 March 1904, 31 of")
    reader.page.get_by_role("searchbox").fill("tower 17")
    reader.page.keyboard.press("Enter")
    reader.sees("Tower 17, Rosenberg")
    visit(javascript=False).go("/").follow("Earlier").sees("On 29 February 1904")
