"""The calendar far ahead: taking it back, and pages that stay short."""

import re
from datetime import date

import pytest

from crossings.acts.crossings import add_crossing
from mistakes.calendar import take_calendar_back
from office.calendar import move_calendar, today
from office.dates import span_in_words
from office.models import Notice
from office.refusals import Refusal
from oversight.reminders import send_reminders
from permits.acts.endings import cancel_permit
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.matter import BAD, seeded_permit
from tests.support.oversight import listed, road
from tests.support.pages import Form, problems, submit, text_of

LATER = date(1927, 6, 21)
BACK = "/office/calendar/back/"


@pytest.mark.parametrize(
    ("last", "words"),
    [
        (date(1904, 2, 1), "1 day"),
        (date(1904, 3, 1), "1 month and 1 day"),
        (date(1905, 1, 31), "1 year"),
        (LATER, "23 years and 4 months"),
    ],
)
def test_a_span_in_words(last, words):
    assert span_in_words(date(1904, 1, 31), last) == words


def test_the_calendar_goes_back_as_far_as_the_last_act_that_stands(as_, cast, undo):
    move_calendar(cast.clerk, LATER)
    log_routine_visit(cast.inspector, seeded_permit(15).plant, date(1910, 5, 2), report=BAD)
    form = Form(as_(cast.administrator), BACK)
    refused = problems(form.send(to="7 March 1904", reason="A slip"))
    assert re.search(r"cannot be before 2 May 1910, when the docket has entry \d+, “Tower 15", refused)

    undo()
    page = submit(as_(cast.administrator), BACK, to="7 March 1904", reason="A slip")
    assert "23 years and 3 months earlier" in text_of(page)
    assert today() == TODAY
    with pytest.raises(Refusal, match="Give a day before today"):
        take_calendar_back(cast.administrator, TODAY, reason="A slip")


def test_reminders_of_days_that_have_not_come_are_drawn_again_when_they_do(cast):
    digests = cast.officer("ONW").notices.filter(entry=None)
    move_calendar(cast.clerk, LATER)
    send_reminders()
    take_calendar_back(cast.administrator, TODAY, reason="A slip")
    assert not digests.exists()
    send_reminders()
    assert "January 1904" in digests.get().body


def test_desks_digests_and_the_reports_page_stay_short(as_, cast):
    move_calendar(cast.clerk, LATER)
    send_reminders()
    officer = as_(cast.officer("TP"))

    assert max(len(body.splitlines()) for body in Notice.objects.values_list("body", flat=True)) <= 70
    assert "T. & P.: 281 months, the oldest January 1904" in cast.officer("TP").notices.get(entry=None).body
    for client in (officer, as_(cast.clerk), as_(cast.inspector)):
        for section in client.get("/desk/").content.decode().split("<section"):
            assert section.partition("</section>")[0].count('<p class="aside">') <= 10
    assert officer.get("/reports/").content.decode().count("Fill them in") == 6
    assert "1904" in text_of(officer.get("/desk/all-monthly-reports-owed-by-year/"))
    assert "/reports/TP/1904-01/" in officer.get("/reports/?year=1904").content.decode()


def test_a_long_tray_leads_to_the_rest(as_, cast):
    for tower in range(1, 31):
        log_routine_visit(cast.inspector, seeded_permit(tower).plant, TODAY, report=BAD)
    clerk, url = as_(cast.clerk), "/desk/plants-that-failed-a-visit/"
    desk = clerk.get("/desk/").content.decode()
    assert (desk.count("Read the report"), url in desk) == (10, True)
    assert [text_of(clerk.get(url, {"page": page})).count("Read the report") for page in (1, 2)] == [25, 5]


def test_a_long_notice_is_cut_short_in_the_inbox_and_can_be_read_whole(as_, cast):
    body = "\n".join(f"Line {number}." for number in range(1, 5001))
    notice = Notice.objects.create(recipient=cast.clerk, dated=TODAY, subject="Old digest", body=body, path="/desk/")
    clerk = as_(cast.clerk)
    inbox = text_of(clerk.get("/inbox/"))
    assert ("Line 8." in inbox, "Line 9." in inbox, "Read it all" in inbox) == (True, False, True)
    assert "Line 5000." in text_of(clerk.get(f"/inbox/{notice.pk}/text/?page=50"))


@pytest.mark.parametrize(
    "url", ["/hearings/add/", "/orders/drafts/add/", "/orders/2/lines/add/", "/orders/2/extend/", "/permits/past/"]
)
def test_a_form_does_not_list_every_crossing(as_, cast, url):
    page = as_(cast.clerk).get(url).content.decode()
    assert "Find by place, railroad or list number" in page
    assert "Taylor" not in page


@pytest.mark.parametrize("words", ["taylor", "Taylor IGN", "19", "Taylor, I. & G. N. × M. K. & T.", "M. K. & T."])
def test_a_picker_finds_a_crossing(as_, cast, words):
    found = as_(cast.clerk).get("/permits/past/", {"find": "crossings", "words": words})
    assert f'value="{listed(19).pk}"> Taylor, I. &amp; G. N.' in found.content.decode()
    assert "Vernon" not in text_of(found)


def test_a_picker_bounds_what_it_finds_and_keeps_names_as_text(as_, cast):
    for number in range(21):
        add_crossing(cast.clerk, location=f"<b>Ames {number}", railroads=[road("TP"), road("IGN")])
    clerk = as_(cast.clerk)
    found = clerk.get("/orders/2/lines/add/", {"find": "crossing", "words": "ames"}).content.decode()
    assert (found.count("<input"), "There are more" in found, "<b>" in found) == (20, True, False)
    assert clerk.get("/orders/2/lines/add/", {"find": "note", "words": "ames"}).status_code == 404


def test_an_act_of_a_day_that_has_not_come_cannot_be_restored(cast, undo):
    move_calendar(cast.clerk, LATER)
    cancel_permit(cast.clerk, seeded_permit(5), LATER, grounds="Neglect")
    undo()
    take_calendar_back(cast.administrator, TODAY, reason="A slip")
    with pytest.raises(Refusal, match="of 21 June 1927, which has not come yet"):
        undo("take_back")
    assert not seeded_permit(5).ending
