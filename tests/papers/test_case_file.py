import io
import re
from unittest import mock

import pypdf
from pypdf.actions import JavaScript
from pypdf.annotations import Link

from commission.case_file import binding
from correspondence.acts import requests
from correspondence.acts.messages import send_message
from downloads import prepared_files
from office.documents import store
from permits.acts import decisions
from previews.rendering import render_waiting
from tests.support.cast import TODAY
from tests.support.files import damaged_pdf, pdf_pages, picture, written_pdf
from tests.support.matter import BAD
from tests.support.pages import text_of
from tests.support.plans import crossing_plan


def case_file(client, matter):
    response = client.get(matter.url() + "case-file.pdf")
    assert (response.status_code, response["Content-Type"]) == (200, "application/pdf")
    return response.getvalue()


def test_it_holds_the_whole_case_and_its_contents_page_is_right(taylor, cast, as_):
    taylor.draft().complete().with_tables(crossing_plan()).sign().lodge()
    asked = requests.ask_for_information(cast.clerk, taylor.case, text="The #south *profile* 信", due_on=TODAY)
    profile = store(taylor.officer, "south.pdf", written_pdf("Level for a mile", "Then a falling grade"))
    requests.answer_request(taylor.officer, asked, TODAY, text="Here it is", documents=[profile])
    decisions.approve_plan(cast.clerk, taylor.case, TODAY, reasons="A sound plan")
    taylor.draft("petition").complete().sign().lodge().inspect(BAD, TODAY).reinspect(TODAY).issue(TODAY)

    client = as_(taylor.officer)
    client.get(taylor.url() + "case-file.pdf")
    prepared_files.make_waiting()
    pages = pdf_pages(case_file(client, taylor))
    whole = " ".join(pages)
    for words in (
        "Application for plan approval, version 1",
        "Petition for inspection, version 1",
        "Officer mkt, general manager Signed on 7 March 1904",
        "Locking proved for the routes as typed",
        "A sound plan",
        "Derail 4 sticks",
        "The #south *profile*",
        "Permit 31, for tower 31",
        "Tower 31, Taylor",
    ):
        assert words in whole
    parts = ("Docket", "Filings", "Findings and decisions", "Visits", "Correspondence", "Permit", "Enclosures")
    contents = pages[0].partition("Contents")[2]
    for part in parts:
        assert part in pages[int(re.search(rf"{part} [. ]+(\d+)", contents)[1]) - 1]
    first = int(re.search(r"south\.pdf Enclosure \d+, page (\d+)", whole)[1])
    assert "Level for a mile" in pages[first - 1]
    assert "Then a falling grade" in pages[first]
    assert pages[-1].count(f"Page {len(pages)} of {len(pages)}") == 1


def test_a_damaged_paper_is_listed_and_the_others_are_enclosed(attach, taylor, as_):
    attach("torn.pdf", damaged_pdf())
    attach("tower.png", picture())
    content = case_file(as_(taylor.officer), taylor)
    pages = pdf_pages(content)
    assert "torn.pdf Enclosure 1. It cannot be shown" in " ".join(pages)
    assert "Enclosure 2: tower.png" in pages[-1]
    assert len(pypdf.PdfReader(io.BytesIO(content)).pages[-1].images) == 1


def test_no_script_or_link_of_a_paper_comes_with_it(attach, taylor, as_):
    writer, lively = pypdf.PdfWriter(clone_from=io.BytesIO(written_pdf("Plain words"))), io.BytesIO()
    writer.add_open_action(JavaScript("app.alert('lively')"))
    writer.add_annotation(0, Link(rect=(0, 0, 99, 99), url="https://example.com/lively"))
    writer.add_attachment("lively.exe", b"lively")
    writer.write(lively)
    assert lively.getvalue().count(b"lively") >= 3
    attach("plan.pdf", lively.getvalue())
    content = case_file(as_(taylor.officer), taylor)
    book = pypdf.PdfReader(io.BytesIO(content))
    assert "Plain words" in pdf_pages(content)[-1]
    assert (b"lively" in content, "/Annots" in book.pages[-1], dict(book.attachments)) == (False, False, {})
    assert b"pdfaid" not in content


def test_each_party_gets_only_what_it_may_read_and_a_change_makes_a_new_file(attach, taylor, cast, as_):
    first, second = (as_(officer) for officer in taylor.officers)
    before = case_file(first, taylor)
    assert case_file(first, taylor) == before
    secret = store(cast.clerk, "secret.pdf", written_pdf("Okapi"))
    road = taylor.officer.railroads.get()
    send_message(cast.clerk, taylor.case, TODAY, text="Quagga", documents=[secret], only_with=road)
    ours, theirs, clerks = (" ".join(pdf_pages(case_file(each, taylor))) for each in (first, second, as_(cast.clerk)))
    assert [("Quagga" in each, "Okapi" in each) for each in (ours, theirs)] == [(True, True), (False, False)]
    assert "messages that not every party may read" in clerks


def test_a_large_one_is_made_by_the_worker_with_progress(attach, taylor, as_):
    attach("book.pdf", written_pdf(*(f"Leaf {number}" for number in range(1, 71))))
    render_waiting()
    client, seen = as_(taylor.officer), []
    progress = client.get(taylor.url() + "case-file.pdf", headers={"Accept": "text/html"}).url
    assert "waiting its turn" in text_of(client.get(progress))

    def typeset_while_watched(*args, **options):
        seen.append(text_of(client.get(progress)))
        return typeset(*args, **options)

    typeset = binding.typeset
    with mock.patch.object(binding, "typeset", typeset_while_watched):
        prepared_files.make_waiting()
    assert "33% is done" in seen[0]
    assert "Download the file" in text_of(client.get(progress))
    assert "Leaf 70" in pdf_pages(case_file(client, taylor))[-1]


def test_a_failure_is_said_and_can_be_tried_again(attach, taylor, as_):
    client = as_(taylor.officer)
    with mock.patch.object(binding, "SECONDS_TO_BIND", 0.001):
        failed = client.get(taylor.url() + "case-file.pdf", follow=True)
    assert (failed.status_code, "could not be made" in text_of(failed)) == (500, True)
    assert "The case holds no paper" in " ".join(pdf_pages(case_file(client, taylor)))


def test_a_paper_past_the_limit_of_pages_is_listed(attach, taylor, as_):
    attach("long.pdf", written_pdf("One", "Two", "Three"))
    with mock.patch.object(binding, "MOST_PAGES", 2):
        assert "It would make this file too large" in " ".join(pdf_pages(case_file(as_(taylor.officer), taylor)))
