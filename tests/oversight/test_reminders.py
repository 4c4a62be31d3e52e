from datetime import date

import pytest

from office.models import Notice
from oversight.reminders import send_reminders
from permits.acts import drafting
from tests.support.cast import TODAY
from tests.support.matter import feb, jan
from tests.support.oversight import extend, file_reports
from tests.support.threads import at_once


@pytest.fixture
def digest(set_today):
    def on(day, person):
        set_today(day)
        send_reminders()
        digests = person.notices.filter(entry=None, dated=day)
        return digests.get().body if digests else ""

    return on


def test_a_report_is_called_for_once_when_due_and_once_when_overdue(cast, digest):
    officer = cast.officer("ONW")
    assert digest(jan(31), officer) == ""
    assert (
        digest(feb(1), officer) == "Monthly reports due:\n- O. & N. W., January 1904, tower 11: due on 10 February 1904"
    )
    assert digest(feb(10), officer) == ""
    assert digest(feb(11), officer).startswith("Monthly reports overdue:\n- O. & N. W., January 1904")
    assert "O. & N. W." in digest(feb(11), cast.clerk)
    assert digest(feb(12), officer) == digest(feb(12), cast.clerk) == ""


def test_after_a_jump_one_digest_says_how_things_stand_now(cast, digest):
    file_reports(cast.officer("TNO"), "TNO")
    body = digest(date(1904, 7, 5), cast.officer("TNO"))
    assert "Deadlines passed:\n- Kaufman, T. & N. O. × Tex. Mid.: 30 June 1904" in body
    assert [month in body for month in ("January", "February", "May", "June 1904, tower")] == [False, True, True, True]
    assert "approaching" not in body


def test_a_deadline_is_told_30_days_ahead_and_again_if_it_is_extended(cast, digest):
    officer = cast.officer("TM")
    assert digest(date(1904, 5, 30), officer) == ""
    assert "Deadlines approaching:\n- Kaufman" in digest(date(1904, 5, 31), officer)
    assert digest(date(1904, 6, 29), officer) == ""
    extend(cast.clerk, 62, date(1904, 7, 15))
    assert "15 July 1904" in digest(date(1904, 6, 30), officer)


def test_a_signature_is_asked_of_the_officer_who_has_not_answered(cast, taylor, digest):
    taylor.draft().complete().sign(taylor.officers[1])
    told = ["Signatures awaited" in digest(TODAY, person) for person in (*taylor.officers, cast.staff("IGN"))]
    assert told == [True, False, False]
    assert digest(date(1904, 3, 8), taylor.officer) == ""
    drafting.state_particulars(taylor.officer, taylor.case, date(1904, 3, 8), scale=50)
    assert "version 2" in digest(date(1904, 3, 9), taylor.officer)


def test_two_workers_at_once_send_one_digest_each_person(committing):
    at_once(send_reminders, send_reminders)
    recipients = list(Notice.objects.values_list("recipient", flat=True))
    assert len(recipients) == len(set(recipients)) > 10
