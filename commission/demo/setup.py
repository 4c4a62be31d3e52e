from datetime import date

from django.utils import timezone

from commission.demo.casework import Cast, make_practice_cases
from commission.demo.correspondence import make_practice_correspondence
from commission.demo.oversight import make_practice_oversight, report_for_january
from crossings.models import Railroad
from office.calendar import move_calendar
from office.current import read_once
from office.models import Notice, Office, Role, Title, User
from oversight.reminders import send_reminders
from permits.proving import prove_waiting

DEMO_TODAY = date(1904, 3, 7)


@read_once()
def set_up_demo() -> None:
    if not Office.objects.get().is_demo:
        raise RuntimeError("Practice accounts and cases belong in a demo office only.")
    cast = Cast(
        clerk=_account("Clerk", "clerk", Role.CLERK),
        inspector=_account("Inspector", "inspector", Role.INSPECTOR),
    )
    _account("Administrator", "administrator", Role.ADMINISTRATOR)
    for railroad in Railroad.objects.all():
        name, mailbox = f"Officer of the {railroad.abbreviation}", railroad.code.lower()
        cast.officers[railroad.pk] = _account(name, mailbox, Role.OFFICER, Title.GENERAL_MANAGER)
        railroad.officials.add(cast.officers[railroad.pk])
    report_for_january(cast)
    make_practice_cases(cast)
    move_calendar(cast.clerk, DEMO_TODAY)
    make_practice_oversight(cast)
    make_practice_correspondence(cast)
    prove_waiting()
    send_reminders()
    # The practice history fills the inboxes. The mail folder is kept for what a visitor does.
    Notice.objects.update(mailed_at=timezone.now())


def _account(name: str, mailbox: str, role: Role, title: str = "") -> User:
    user = User(name=name, email=f"{mailbox}@demo.invalid", role=role, title=title)
    user.set_unusable_password()
    user.save()
    return user
