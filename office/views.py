"""The office's own pages: the inbox, the calendar and the settings."""

from datetime import date
from itertools import groupby
from typing import Any, NotRequired, TypedDict, Unpack

from django import forms
from django.core.paginator import Paginator
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_POST, require_safe

from office.access import PUBLIC, SIGNED_IN, for_monitors, open_to, signed_in_user
from office.act_view import ActView, Done
from office.calendar import move_calendar
from office.current import policies, the_office
from office.dates import long_date, span_in_words
from office.docket import Facts
from office.forms import DayField, LinesField, MonthField, office_field
from office.models import Notice, Office, Role
from office.opening import change_settings

NOTICES_ON_A_PAGE = 20
LINES_ON_A_PAGE = 100
DAYS_UNASKED = 92


@open_to(PUBLIC)
@for_monitors
@require_safe
def health(request: HttpRequest) -> HttpResponse:
    try:
        ready = Office.objects.exists()
    except DatabaseError:
        ready = False
    return HttpResponse("ok\n" if ready else "not ready\n", content_type="text/plain", status=200 if ready else 503)


@open_to(*SIGNED_IN)
@require_safe
def inbox(request: HttpRequest) -> HttpResponse:
    notices = signed_in_user(request).notices.in_inbox().order_by("-pk")
    page = Paginator(notices, NOTICES_ON_A_PAGE).get_page(request.GET.get("page"))
    days = [(day, list(its)) for day, its in groupby(page, lambda notice: notice.dated)]
    return render(request, "office/inbox.html", {"page": page, "days": days})


def _read(request: HttpRequest, pk: int) -> Notice:
    user = signed_in_user(request)
    vars(user).pop("unread_notices", None)  # The masthead must count them again.
    notices = user.notices.in_inbox()
    notice = get_object_or_404(notices, pk=pk)
    notices.filter(pk=pk, read_at=None).update(read_at=timezone.now())
    return notice


@open_to(*SIGNED_IN)
@require_safe
def open_notice(request: HttpRequest, pk: int) -> HttpResponse:
    return redirect(_read(request, pk).path)


@open_to(*SIGNED_IN)
@require_safe
def notice_text(request: HttpRequest, pk: int) -> HttpResponse:
    notice = _read(request, pk)
    page = Paginator(notice.body.splitlines(), LINES_ON_A_PAGE).get_page(request.GET.get("page"))
    return render(request, "office/notice.html", {"notice": notice, "page": page})


@open_to(*SIGNED_IN)
@require_POST
def mark_all_read(request: HttpRequest) -> HttpResponse:
    signed_in_user(request).notices.filter(read_at=None).update(read_at=timezone.now())
    return redirect("inbox")


class CalendarForm(forms.Form):
    to = DayField(label="New date", help_text="For example, 1 April 1904.")

    def __init__(self, *args: Any, today: date) -> None:
        super().__init__(*args)
        self.today = today

    def clean(self) -> dict[str, Any]:
        """A long jump may be a slip in the year, so it is asked about, for that very date."""
        to = self.cleaned_data.get("to")
        if to and (to - self.today).days > DAYS_UNASKED and not self.data.get(f"sure-{to}"):
            span = span_in_words(self.today, to)
            self.fields[f"sure-{to}"] = forms.BooleanField(label=f"Yes, move it {span}, to {long_date(to)}")
            self.add_error(f"sure-{to}", f"That is {span} ahead. Tick the box if you mean it.")
        return self.cleaned_data


class MoveCalendar(ActView):
    roles = (Role.CLERK,)
    form_class = CalendarForm
    title = "Move the office calendar forward"
    intro = (
        "The calendar runs a day per day. Moving it changes today for everyone. An administrator can take it back, "
        "but only as far as the last act recorded since."
    )
    button = "Move the calendar"

    def obstacles(self) -> list[str]:
        return [] if the_office().days_behind else ["This office keeps the real date."]

    def form_options(self) -> dict[str, Any]:
        return {"today": self.today}

    def back(self) -> str:
        return reverse("desk")

    class Answers(TypedDict):
        to: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        was = self.today
        move_calendar(self.actor, **answers)
        span = span_in_words(was, answers["to"])
        return Done(self.back(), f"Today is now {long_date(answers['to'])}, {span} later.")


class SettingsForm(forms.ModelForm):
    commissioners = LinesField(
        required=False, help_text="Those now sitting, one to a line. Past approvals keep their names."
    )
    reports_owed_from = MonthField(
        label="Monthly reports are owed from", required=False, help_text="None is asked for an earlier month."
    )

    class Meta:
        model = Office
        fields = [
            "name",
            "seat",
            "postal_address",
            "telephone",
            "contact_email",
            "report_due_day",
            "reports_owed_from",
            "commissioners",
            "requires_codes",
        ]
        formfield_callback = office_field

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["reports_owed_from"] = self.instance.first_month_owed
        if not policies().approvers:
            del self.fields["commissioners"]
        if not policies().report_due_day:
            del self.fields["report_due_day"], self.fields["reports_owed_from"]


class ChangeSettings(ActView):
    roles = (Role.ADMINISTRATOR,)
    form_class = SettingsForm
    template_name = "office/settings.html"
    title = "Office settings"
    button = "Save the settings"

    def facts(self) -> Facts:
        return Office.objects.get().facts()

    def form_options(self) -> dict[str, Any]:
        return {"instance": Office.objects.get()}

    def back(self) -> str:
        return reverse("desk")

    class Answers(TypedDict):
        name: str
        seat: str
        postal_address: str
        telephone: str
        contact_email: str
        report_due_day: NotRequired[int]
        reports_owed_from: NotRequired[date | None]
        requires_codes: bool
        commissioners: NotRequired[list[str]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        change_settings(self.actor, **answers)
        return Done(self.back(), "The settings are saved. Permits already issued keep their wording.")
