"""Opening a new office, and giving it its first administrator."""

from datetime import date

from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac

from interlocking.rulebooks import get_rulebook
from office import docket
from office.access import require
from office.calendar import check_not_before, check_within_a_year, jurisdiction
from office.current import the_office
from office.dates import month_end
from office.locks import lock
from office.models import Office, Role, User
from office.models.people import COMMAND_LINE
from office.refusals import Refusal, assign, save_valid


@transaction.atomic
def open_office(rulebook_id: str, *, calendar_from: date | None = None, demo: bool = False) -> Office:
    rulebook = get_rulebook(rulebook_id)
    real = timezone.localdate()
    on = calendar_from or real
    office = Office.objects.create(
        id=1,
        name=rulebook.policies.commission,
        seat=rulebook.policies.seat,
        rulebook_id=rulebook_id,
        is_demo=demo,
        report_due_day=rulebook.policies.report_due_day or 1,  # Unused where there are no reports.
        books_opened_on=on,
        days_behind=(real - on).days,
    )
    docket.enter("open_office", None, on, "The books were opened", about=[office])
    return office


@transaction.atomic
def change_settings(
    actor: User,
    *,
    name: str,
    seat: str,
    report_due_day: int | None = None,
    commissioners: list[str] | None = None,
    requires_codes: bool | None = None,
    reports_owed_from: date | None = None,
    postal_address: str | None = None,
    telephone: str | None = None,
    contact_email: str | None = None,
) -> None:
    require(actor, Role.ADMINISTRATOR, to="change the office's settings")
    office = Office.objects.select_for_update().get()
    before = office.facts()
    office.name = name
    office.seat = seat
    office.report_due_day = report_due_day or office.report_due_day
    office.commissioners = office.commissioners if commissioners is None else commissioners
    office.requires_codes = office.requires_codes if requires_codes is None else requires_codes
    contact = {"postal_address": postal_address, "telephone": telephone, "contact_email": contact_email}
    assign(office, {name: value for name, value in contact.items() if value is not None})
    if reports_owed_from and reports_owed_from.replace(day=1) != office.first_month_owed:
        law = jurisdiction()
        check_not_before(month_end(reports_owed_from), [law], field="reports_owed_from")
        check_within_a_year(reports_owed_from, field="reports_owed_from")
        office.reports_owed_from = reports_owed_from.replace(day=1)
    save_valid(office)
    if changes := docket.differences(before, office.facts()):
        docket.enter("change_settings", actor, office.today, "Settings changed", about=[office], changes=changes)


def first_administrator_path() -> str | None:
    """The link that creates the first account. It works only while there is none."""
    return None if _has_people() else reverse("first-administrator", args=[_token()])


def is_first_administrator_token(token: str) -> bool:
    return constant_time_compare(token, _token()) and not _has_people()


@transaction.atomic
def create_first_administrator(token: str, *, name: str, email: str, password: str) -> User:
    lock("people")
    if not is_first_administrator_token(token):
        raise Refusal("This link has been used. Sign in, or ask the administrator for an invitation.")
    user = User(name=name, email=email, role=Role.ADMINISTRATOR)
    user.set_password(password)
    save_valid(user)
    on = the_office().today
    docket.enter("create_first_administrator", user, on, f"{user} became the first administrator", about=[user])
    return user


def _token() -> str:
    return salted_hmac("first administrator", "", algorithm="sha256").hexdigest()[:40]


def _has_people() -> bool:
    return User.objects.exclude(email=COMMAND_LINE).exists()
