from datetime import date, time

import pypdfium2
import pytest

from commission.people.acts import invite
from correspondence.acts.letters import post_letters
from correspondence.acts.messages import send_message
from correspondence.acts.requests import ask_for_information
from correspondence.printing import letters_paper
from crossings.acts.hearings import notice_hearing
from crossings.acts.railroads import correct_railroad
from crossings.models import Letter
from interlocking.rulebooks import get_rulebook
from mistakes.acts import strike_out, take_back
from mistakes.calendar import take_calendar_back
from office.adopting import adopt_rulebook
from office.calendar import move_calendar
from office.mail import mail_unsent
from office.models import DocketEntry, Notice
from oversight.reminders import send_reminders
from permits.acts.decisions import approve_plan
from permits.acts.endings import cancel_permit
from tests.support.cast import TODAY
from tests.support.files import pdf_pages
from tests.support.matter import seeded_permit
from tests.support.oversight import accident
from tests.support.pages import Form, problems, submit, text_of


@pytest.fixture
def approved(filed, no_accounts, cast):
    approve_plan(cast.clerk, filed.case, TODAY, reasons="It is #sound *work*")
    return filed


def waiting():
    return [letter.subject for letter in Letter.objects.waiting()]


def test_the_seeded_record_and_railroads_with_accounts_make_no_letters(filed):
    assert not Letter.objects.exists()


def test_every_notice_to_a_road_with_accounts_is_a_letter_to_one_without(approved, cast, mkt):
    clerk, crossing = cast.clerk, approved.crossing
    send_message(approved.officer, approved.case, TODAY, text="A word")
    ask_for_information(clerk, approved.case, text="A paper", due_on=TODAY)
    accident(approved.officer, crossing)
    notice_hearing(clerk, TODAY, subject="S", place="Austin", day=TODAY, at=time(9), crossings=[crossing])
    adopt_rulebook(clerk, get_rulebook("icc-1963"), TODAY)
    since = DocketEntry.objects.get(act="approve_plan").pk
    notices = Notice.objects.filter(recipient=cast.staff("IGN"), entry__gte=since).order_by("pk")
    assert waiting() == [each.subject for each in notices]
    assert len(waiting()) == 6
    assert {letter.railroad for letter in Letter.objects.all()} == {mkt}


def test_old_paper_makes_no_letter(cast):
    permit = seeded_permit(15)
    for holder in permit.holders.all():
        holder.railroad.officials.update(is_active=False)
    cancel_permit(cast.clerk, permit, date(1904, 1, 2), grounds="Long ago")
    assert waiting() == []


def test_reminders_go_by_letter_once(no_accounts, cast):
    for day in (8, 9):
        move_calendar(cast.clerk, date(1904, 3, day))
        send_reminders()
    (letter,) = Letter.objects.all()
    assert "Monthly reports overdue:\n- M. K. & T., January 1904" in letter.body
    take_calendar_back(cast.administrator, TODAY, reason="A slip")
    assert not Letter.objects.exists()


def test_the_days_batch_is_printed_and_posted(approved, cast, as_, mkt):
    correct_railroad(cast.clerk, mkt, postal_address="General Offices,\nDallas", reason="It was not on file")
    send_message(cast.clerk, approved.case, TODAY, text="A word")
    clerk = as_(cast.clerk)
    assert "Letters to post 1 2 letters" in text_of(clerk.get("/desk/"))
    form = Form(clerk, "/letters/batch/")
    first, second = pdf_pages(clerk.post("/letters/batch.pdf", form.values).content)
    assert "General Offices Dallas" in first
    assert "It is #sound *work*" in first
    assert "A word" in second

    send_message(cast.clerk, approved.case, TODAY, text="Written after the printing")
    refused = form.send(on="6 March 1904")
    assert "cannot be before 7 March 1904" in problems(refused)
    assert form.after(refused).send(on="7 March 1904").status_code == 302
    assert ["after the printing" in letter.body for letter in Letter.objects.waiting()] == [True]


def test_one_letter_is_posted_put_back_and_set_aside(approved, cast, as_):
    clerk, url = as_(cast.clerk), Letter.objects.get().get_absolute_url()
    assert "No postal address is on file" in text_of(clerk.get(url))
    assert len(pdf_pages(clerk.get(f"{url}letter.pdf").content)) == 1
    stale = Form(clerk, url)
    assert "Posted on 7 March 1904, by Clerk" in text_of(submit(clerk, url))
    assert "The record changed" in problems(stale.send(reason="Told in person", set_aside=""))
    assert "Say why" in problems(Form(clerk, url).send())
    assert "Not yet posted" in text_of(submit(clerk, url, reason="It came back"))
    assert "Say why" in problems(Form(clerk, url).send(set_aside=""))
    assert "Set aside “Handed over”" in text_of(submit(clerk, url, reason="Handed over", set_aside=""))
    assert waiting() == []


def test_a_letter_of_something_taken_back_is_not_posted_until_that_is_restored(approved, cast):
    undoing = take_back(cast.clerk, DocketEntry.objects.get(act="approve_plan"), reason="Wrong case")
    assert waiting() == []
    take_back(cast.clerk, undoing, reason="Right case")
    assert waiting() == ["Case 1, Taylor: plan approved"]


def test_one_already_posted_is_followed_by_another(approved, cast):
    post_letters(cast.clerk, list(Letter.objects.all()), TODAY)
    take_back(cast.clerk, DocketEntry.objects.get(act="approve_plan"), reason="Wrong case")
    (subject,) = waiting()
    assert "taken back as made in error: “Case 1, Taylor: plan approved”" in subject


def test_a_case_shows_who_was_told_what_how_and_when(approved, cast, as_):
    def page(reader):
        return text_of(as_(reader).get(approved.url("notices")))

    letter = Letter.objects.get()
    assert f"{letter.railroad} Letter {letter.pk} Not yet posted" in page(cast.clerk)
    assert "Officer ign, I. & G. N. Inbox, on 7 March 1904 Not yet mailed" in page(cast.clerk)
    post_letters(cast.clerk, [letter], TODAY)
    mail_unsent()
    assert f"Letter {letter.pk} Posted on 7 March 1904" in page(cast.inspector)
    assert "Officer ign, I. & G. N. Inbox, on 7 March 1904 Mailed" in page(approved.officer)
    assert "Officer mkt" in page(cast.clerk)
    assert "Officer mkt" not in page(approved.officer)


def test_mail_that_was_only_written_to_a_folder_is_not_said_to_be_mailed(approved, cast, as_, settings):
    settings.EMAIL_BACKEND = "office.mail.FolderBackend"
    mail_unsent()
    page = text_of(as_(cast.clerk).get(approved.url("notices")))
    assert "Not mailed: no mail server then" in page
    assert "Mailed" not in page


def test_an_invitation_that_nobody_has_accepted_is_no_account(filed, cast, mkt, no_accounts):
    invite(cast.administrator, railroads=[mkt], name="New officer", email="new@example.com", role="staff")
    send_message(cast.clerk, filed.case, TODAY, text="A word")
    assert Letter.objects.get().railroad == mkt
    mailed = Notice.objects.unsent().filter(recipient__email="new@example.com")
    assert [notice.by_mail_only for notice in mailed] == [True], "The invitation alone: the address may be mistyped."


def test_a_letter_says_whose_words_it_carries_and_which_letter_it_undoes(filed, cast, ign, no_accounts):
    message = send_message(filed.officer, filed.case, TODAY, text=f"We think not. See {'x' * 150}end")
    first = Letter.objects.get()
    assert first.body.startswith(f"The {ign} has written:\n\n“We think not.")
    page = pypdfium2.PdfDocument(letters_paper([first], "Clerk").typeset())[0]
    words = page.get_textpage()
    assert max(words.get_charbox(index)[2] for index in range(words.count_chars())) < page.get_width() - 72
    post_letters(cast.clerk, [first], TODAY)
    strike_out(cast.clerk, message, reason="A slip")
    assert Letter.objects.latest("pk").body.startswith(f"This bears on our letter {first.pk} of 7 March 1904.")
