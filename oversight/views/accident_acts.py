"""Reporting an accident, and following it up."""

from datetime import date, time
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.db.models import F, Q, QuerySet
from django.shortcuts import get_object_or_404

from crossings.models import Crossing, Railroad
from crossings.models.crossings import crossings_among
from crossings.notices import notice_given_at
from crossings.roster import Roster
from crossings.views.base import OnCrossing
from office.access import RAILROAD
from office.act_view import ActView, Done, Doubt
from office.current import the_office
from office.dates import long_date
from office.docket import Facts
from office.models import Document, Role, User
from office.prepared import first_or_404, prepared
from office.related import related
from oversight.acts import accidents as acts
from oversight.acts.accidents import AccidentFacts
from oversight.forms.accidents import FirstReportForm, FullReportForm, LinkForm, ReasonForm
from oversight.models import Accident, AccidentReport
from oversight.visibility import accident_reports_for, check_acts_for
from permits.acts.inspections import appointment, when
from permits.forms.inspections import AppointmentForm, sole_inspector


class ReportAccident(OnCrossing):
    """With an `accident` in its route, this adds another railroad's report to one already known."""

    roles = (*RAILROAD, Role.CLERK)
    form_class = FirstReportForm
    title = "Report an accident"
    intro = "Send what you know now. The details can follow."
    button = "Send the report"

    @cached_property
    def crossing(self) -> Crossing:
        return first_or_404(crossings_among([self.kwargs["pk"]]))

    @cached_property
    def railroads(self) -> list[Railroad]:
        if own := self.own_parties():
            return own
        raise PermissionDenied("Only a railroad that is party to this crossing reports an accident there.")

    @cached_property
    def accident(self) -> Accident | None:
        pk = self.kwargs.get("accident")
        return None if pk is None else get_object_or_404(self.crossing.accidents, pk=pk, same_as=None)

    def form_options(self) -> dict[str, Any]:
        railroads = self.railroads
        moment = self.accident.reports.all()[0].occurred if self.accident else the_office().now
        initial = {"occurred_on": moment.date(), "occurred_at": moment.time(), "on": self.today}
        return {"actor": self.actor, "railroads": railroads, "crossing": self.crossing, "initial": initial}

    def lock_record(self) -> None:
        acts.lock_accidents_at(self.crossing)

    class Answers(AccidentFacts):
        railroad: NotRequired[Railroad]
        photographs: list[Document]
        on: NotRequired[date]
        scans: NotRequired[list[Document]]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        railroad = answers.get("railroad", self.railroads[0])
        # Going back to mend a date would file a second accident, so then any report is worth asking about.
        day = None if self.was_sent_before() else answers["occurred_on"]
        return [
            Doubt(
                f"This may be reported already: the {railroad} reported an accident here on "
                f"{long_date(each.occurred_on)}. If it is the same one, add to that report instead.",
                each.accident.get_absolute_url(),
            )
            for each in _latest_alike(self.crossing.pk, railroad.pk, day, answers["account"])
        ]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        answers.setdefault("railroad", self.railroads[0])
        report = acts.report_accident(self.actor, self.crossing, accident=self.accident, **answers)
        late = " It is marked late." if report.is_late else ""
        linked = (
            " It is linked with another report of the same accident."
            if len(related(report.accident, "reports")) > 1
            else ""
        )
        message = (
            f"The report is in, and the clerks and inspectors are told.{late}{linked} Complete it when you know more."
        )
        return Done(report.accident.get_absolute_url(), message)


@prepared
def _latest_alike(crossing: int, railroad: int, day: date | None, account: str) -> QuerySet[AccidentReport]:
    alike = Q() if day is None else Q(occurred_on=day) | Q(account__iexact=account)
    reports = AccidentReport.objects.filter(alike, accident__crossing=crossing, railroad=railroad)
    return reports.select_related("accident").order_by((F("pk") + 0).desc())[:3]


class OnReport(ActView):
    @cached_property
    def report(self) -> AccidentReport:
        roster = Roster(self.today)
        report = get_object_or_404(accident_reports_for(self.actor, roster), pk=self.kwargs["pk"])
        check_acts_for(self.actor, report.railroad, roster)
        return report

    def lock_record(self) -> None:
        acts.lock_accidents_at(self.report.accident.crossing)
        self.report.refresh_from_db()

    def caption(self) -> str:
        return f"{self.report.accident}: {self.report}"

    def back(self) -> str:
        return self.report.accident.get_absolute_url()

    def facts(self) -> Facts:
        return self.report.facts()


class CompleteReport(OnReport):
    roles = (*RAILROAD, Role.CLERK)
    form_class = FullReportForm
    title = "Complete the accident report"
    intro = "Save as often as you like. An officer signs when it is complete, and any later change needs signing again."
    button = "Save the report"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "report": self.report}

    class Answers(AccidentFacts):
        photographs: list[Document]
        scans: NotRequired[list[Document]]
        signer: NotRequired[str]
        sign: NotRequired[bool]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.complete_accident_report(self.actor, self.report, **answers)
        return Done(self.back(), "The report is signed as complete." if answers.get("sign") else "The report is saved.")


class SeparateReport(OnReport):
    roles = (Role.CLERK,)
    form_class = ReasonForm
    title = "Move this report to a separate accident"
    button = "Make it a separate accident"

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(
            acts.separate_report(self.actor, self.report, **answers).get_absolute_url(),
            "It is now an accident of its own.",
        )


class OnAccident(ActView):
    roles = (Role.CLERK,)

    @cached_property
    def accident(self) -> Accident:
        return get_object_or_404(Accident, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.accident)

    def back(self) -> str:
        return self.accident.get_absolute_url()

    def facts(self) -> Facts:
        visit = self.accident.inspection
        return {"No inspection needed": self.accident.closed_because, **(appointment(visit) if visit else {})}


class Link(OnAccident):
    form_class = LinkForm
    title = button = "Link with another accident"
    intro = "Their reports are kept side by side, and counted as one accident."

    @property
    def others(self) -> QuerySet:
        return Accident.objects.counted().filter(crossing=self.accident.crossing).exclude(pk=self.accident.pk)

    def obstacles(self) -> list[str]:
        return [] if self.others else ["No other accident is on record at this crossing."]

    def form_options(self) -> dict[str, Any]:
        return {"others": self.others}

    class Answers(TypedDict):
        same_as: Accident

    def perform(self, **answers: Unpack[Answers]) -> Done:
        return Done(
            acts.link_accidents(self.actor, self.accident, **answers).get_absolute_url(), "They are counted as one."
        )


class Inspect(OnAccident):
    form_class = AppointmentForm
    title = "Set an inspection of the plant"
    intro = "Notice goes to the inspector and to each railroad that has an account."
    button = "Set the inspection"

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"inspector": sole_inspector()}}

    class Answers(TypedDict):
        on: date
        at: time | None
        inspector: User | str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        visit = acts.inspect_after_accident(self.actor, self.accident, **answers)
        told = notice_given_at([self.accident.crossing])
        return Done(self.back(), f"The inspection is set for {when(visit).removesuffix('.')}. {told}")


class Close(OnAccident):
    form_class = ReasonForm
    title = "No inspection is needed"
    intro = "This takes the accident off the desks. The railroads will see the reason."
    button = "Record it"

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.close_accident(self.actor, self.accident, **answers)
        return Done(self.back(), "It is recorded.")
