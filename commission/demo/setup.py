"""Fills a new practice office with its accounts and cases."""

from datetime import date

from django.utils import timezone

from commission.demo import ohio
from commission.demo.accounts import make_commission, make_officers
from commission.demo.casework import make_practice_cases
from commission.demo.correspondence import make_practice_correspondence
from commission.demo.oversight import make_practice_oversight, report_for_january
from office.calendar import move_calendar
from office.current import caching_office
from office.models import Notice, Office, Title
from oversight.reminders import send_reminders
from permits.proving import prove_waiting

DEMO_TODAY = date(1904, 3, 7)


@caching_office()
def set_up_demo() -> None:
    office = Office.objects.get()
    if not office.is_demo:
        raise RuntimeError("Practice accounts and cases belong in a demo office only.")
    if office.rulebook_id == ohio.RULEBOOK:
        ohio.set_up()
    else:
        _set_up_texas()
    prove_waiting()
    send_reminders()
    # The practice history fills the inboxes. The mail folder is kept for what a visitor does.
    Notice.objects.update(mailed_at=timezone.now())


def _set_up_texas() -> None:
    cast = make_commission()
    make_officers(cast, Title.GENERAL_MANAGER)
    report_for_january(cast)
    make_practice_cases(cast)
    move_calendar(cast.clerk, DEMO_TODAY)
    make_practice_oversight(cast)
    make_practice_correspondence(cast)
