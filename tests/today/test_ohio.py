"""An office under Ohio's statute; and that a Texas clerk of 1904 sees none of today's."""

import re
from datetime import date, time

import pytest
from django.core.files.storage import default_storage

from correspondence.acts.requests import ask_for_information
from crossings.acts.hearings import hold_hearing
from office.calendar import move_calendar
from office.current import the_office
from office.refusals import Refusal
from oversight.acts import protection
from oversight.duties import months_owed
from oversight.models import ProtectionCase
from oversight.reminders import send_reminders
from permits.acts.endings import record_forfeiture
from tests.pages.test_every_route import person
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.illinois import a_crossing, follow
from tests.support.matter import seeded_permit
from tests.support.pages import Form, problems, submit, text_of

PAGES = ["/", "/desk/", "/plants/15/", "/crossings/19/", "/railroads/IGN/", "/permits/15/", "/rules/", "/import/"]
PAGES += ["/compliance/", "/compliance/crossings/", "/annual-report/", "/plants/15/visit/", "/api/v1/", "/orders/"]


def pages_that_say(pattern, as_, cast):
    clients = [as_(person(cast, role)) for role in ("clerk", "officer", "inspector")]
    texts = ((path, text_of(client.get(path))) for client in clients for path in PAGES)
    return [(path, found[0]) for path, text in texts if (found := re.search(pattern, text, re.IGNORECASE))]


def test_a_texas_clerk_of_1904_sees_none_of_this(cast, as_):
    today = r"federal|ohio|apparatus and tests|tests.due|signal.failure|discontinue|49 CFR|complain|days to approve"
    assert pages_that_say(today, as_, cast) == []


def test_ohio_shows_no_penalty_monthly_report_or_forfeiture(cast, as_):
    absent = r"\$\d|exposure|exposed|a week|attorney general|monthly.report|referral|forfeiture|checklist: 0"
    assert len({path for path, _ in pages_that_say(absent, as_, cast)}) > 8, "The search finds them in Texas."
    follow("oh-4907")
    assert pages_that_say(absent, as_, cast) == []
    clerk = as_(cast.clerk)
    closed = ["/reports/", "/compliance/referrals/", "/plants/15/paper-report/", "/export/monthly-reports.csv"]
    assert {clerk.get(path).status_code for path in closed} == {404}
    assert {row["exposure"] for row in clerk.get("/api/v1/compliance/").json()["results"]} == {None}
    assert months_owed(the_office(), TODAY) == []
    assert "report_due_day" not in Form(as_(cast.administrator), "/office/settings/").values
    with pytest.raises(Refusal, match="do not provide for that"):
        record_forfeiture(cast.clerk, seeded_permit(15), TODAY, grounds="G")


def test_the_twenty_days_run_from_the_filing_whatever_is_asked(cast, taylor, as_):
    follow("oh-4907")
    case, clerk = taylor.paper("application", date(1904, 3, 1)).case, as_(cast.clerk)
    ask_for_information(cast.clerk, case, text="A profile", due_on=date(1904, 4, 1))
    assert "The 20 days to approve the plan end on 21 March 1904" in text_of(clerk.get("/desk/"))
    move_calendar(cast.clerk, date(1904, 3, 21))
    send_reminders()
    assert "The 20 days to approve the plan end today" in cast.clerk.notices.latest("pk").body
    move_calendar(cast.clerk, date(1904, 3, 22))
    page = text_of(as_(taylor.officer).get(taylor.url()))
    assert "ended on 21 March 1904. The companies may now go to court (R.C. 4955.15)" in page
    assert "20 days to approve" not in text_of(submit(clerk, taylor.url("approve")))


def test_its_permit_cites_its_own_statute_and_no_condition(cast, taylor):
    follow("oh-4907")
    words = pdf_text(default_storage.open(taylor.permitted().certificates.get().document.storage_name).read())
    assert "R.C. 4907.50" in words
    assert not re.search("forfeit|cancel", words)


def test_anyone_may_complain_and_the_order_sets_the_time(cast, as_):
    follow("oh-4907")
    crossing, clerk = a_crossing(cast, "IGN", "MKT"), as_(cast.clerk)
    said = {"grounds": "Trains meet", "signer": "A township", "on": "1 March 1904"}
    page = text_of(submit(clerk, f"{crossing.get_absolute_url()}protection/", **said))
    assert "The complaint is filed" in page
    assert not re.search("petition|citation", page, re.IGNORECASE)
    case = protection.set_hearing(cast.clerk, ProtectionCase.objects.get(), TODAY, day=TODAY, at=time(9), place="P")
    hold_hearing(cast.clerk, case.hearing, TODAY, minutes="M")

    terms = {f"{purpose}-{code}": "1/2" for purpose in ("building", "upkeep") for code in ("IGN", "MKT")}
    terms |= {"machine": "electrical", "description": "Home signals", "speed": "Ten miles an hour"}
    form = Form(clerk, f"{case.get_absolute_url()}order/")
    assert "Give the time allowed" in problems(form.send(**terms, deadline="7 March 1904"))
    assert form.send(**terms, deadline="1 October 1904").status_code == 302
    order = ProtectionCase.objects.get().order
    words = pdf_text(clerk.get(f"{order.get_absolute_url()}order.pdf").getvalue())
    assert order.deadline == date(1904, 10, 1)
    assert all(each in words for each in ("On the complaint of A township", "Ten miles an hour", "by 1 October 1904"))
