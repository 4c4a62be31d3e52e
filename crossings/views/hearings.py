"""Views for hearings."""

from datetime import date, time
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.db.models import Case, OuterRef, QuerySet, Subquery, Value, When
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.acts import hearings
from crossings.acts.hearings import HearingFacts
from crossings.forms import orders as forms
from crossings.models import Crossing, Hearing, Sitting
from crossings.notices import notice_given_at
from office import docket
from office.access import PUBLIC, open_to
from office.act_view import ActView, Done, Doubt
from office.as_of import dated, dated_context
from office.current import the_office
from office.filters import ChoiceFilter, DatedFilters, DayFilter, WordsFilter
from office.list_tables import Column, Table
from office.lists import ListView
from office.models import Role
from office.templatetags.record import mark

STATES = {"pending": ("Not yet held", "waiting"), "held": ("Held", "clear"), "called-off": ("Called off", "plain")}
NOTICE_GIVEN = "The railroads have notice."


def as_of(rows: QuerySet, on: date) -> QuerySet:
    sittings = Sitting.objects.filter(hearing=OuterRef("pk"), announced_on__lte=on).reverse()
    state = Case(
        When(held_on__lte=on, then=Value("held")),
        When(called_off_on__lte=on, then=Value("called-off")),
        default=Value("pending"),
    )
    return rows.filter(noticed_on__lte=on).annotate(day=Subquery(sittings.values("day")[:1]), state=state)


class HearingFilters(DatedFilters):
    q = WordsFilter("subject", label="Subject")
    state = ChoiceFilter(label="State", choices=[(state, label) for state, (label, _) in STATES.items()])
    day_from = DayFilter("day", "gte", label="Set for a day from")
    day_to = DayFilter("day", "lte", label="Up to and including")

    def as_they_stood(self, rows: QuerySet) -> QuerySet:
        return as_of(rows, self.on)


class HearingTable(Table):
    subject = Column("Subject")
    day = Column("Set for")
    place = Column("Place")
    noticed_on = Column("Notice given")
    state = Column("State")

    def render_subject(self, record: Hearing, value: str) -> str:
        return self.link(record, value)

    def render_state(self, value: str) -> str:
        return mark(*STATES[value])


class HearingList(ListView):
    roles = (PUBLIC,)
    template_name = "orders/list.html"
    filters = HearingFilters
    table = HearingTable
    title = "Hearings"
    noun = "hearing,hearings"
    when_empty = "None has been noticed here. An older order’s own page says when it was heard."
    add = ("Give notice of a hearing", "notice-hearing")

    def rows(self) -> QuerySet:
        return Hearing.objects.all()


@open_to(PUBLIC)
@require_safe
@dated
def hearing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    hearing = get_object_or_404(Hearing, pk=pk)
    stood = as_of(Hearing.objects.filter(pk=pk), on).first()
    context = {
        "record": hearing,
        "state": stood.state if stood else None,
        "sittings": list(hearing.sittings.filter(announced_on__lte=on)),
        "orders": hearing.orders.filter(dated__lte=on),
        "corrections": docket.corrections_of(hearing),
    }
    return render(request, "orders/hearing.html", {**context, **dated_context(request, on)})


def _notice_of(hearing: Hearing) -> str:
    return notice_given_at(list(hearing.crossings.all()) or None, NOTICE_GIVEN)


class Notice(ActView):
    roles = (Role.CLERK,)
    form_class = forms.NoticeForm
    title = "Give notice of a hearing"
    button = "Give notice"

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "place": the_office().seat}}

    def back(self) -> str:
        return reverse("hearings")

    class Answers(TypedDict):
        subject: str
        day: date
        at: time
        place: str
        crossings: list[Crossing]
        on: date

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        alike = Hearing.objects.filter(subject__iexact=answers["subject"], held_on=None, called_off_on=None)
        return [Doubt(f"{each} is already set, for {each.sitting}", each.get_absolute_url()) for each in alike[:3]]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        hearing = hearings.notice_hearing(self.actor, **answers)
        return Done(hearing.get_absolute_url(), f"The hearing is set. {_notice_of(hearing)}")


class OnHearing(ActView):
    roles = (Role.CLERK,)

    @cached_property
    def hearing(self) -> Hearing:
        return get_object_or_404(Hearing, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.hearing)

    def back(self) -> str:
        return self.hearing.get_absolute_url()

    def facts(self) -> docket.Facts:
        return self.hearing.facts()

    def obstacles(self) -> list[str]:
        return hearings.hearing_obstacles(self.hearing)

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "at": self.hearing.sitting.at}}


class Continue(OnHearing):
    form_class = forms.ContinuanceForm
    title = button = "Continue the hearing"

    class Answers(TypedDict):
        day: date
        at: time
        reason: str
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        hearings.continue_hearing(self.actor, self.hearing, **answers)
        return Done(self.back(), f"The hearing is continued. {_notice_of(self.hearing)}")


class Hold(OnHearing):
    form_class = forms.MinutesForm
    title = button = "Record the hearing as held"

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.hearing.sitting.day}}

    class Answers(TypedDict):
        on: date
        minutes: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        hearings.hold_hearing(self.actor, self.hearing, **answers)
        return Done(self.back(), "The hearing is recorded. An order can now be made on it.")


class CallOff(OnHearing):
    form_class = forms.CallOffForm
    title = button = "Call off the hearing"

    class Answers(TypedDict):
        on: date
        minutes: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        hearings.call_off_hearing(self.actor, self.hearing, **answers)
        return Done(self.back(), f"The hearing is called off. {_notice_of(self.hearing)}")


class Correct(OnHearing):
    form_class = forms.HearingCorrectionForm
    title = "Correct the hearing"
    button = "Make the correction"

    def obstacles(self) -> list[str]:
        return []

    def form_options(self) -> dict[str, Any]:
        return {"hearing": self.hearing}

    class Answers(HearingFacts):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        hearings.correct_hearing(self.actor, self.hearing, **answers)
        return Done(self.back(), f"The correction is made. {_notice_of(self.hearing)}")
