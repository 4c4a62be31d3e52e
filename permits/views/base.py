from functools import cached_property
from typing import Any, ClassVar

from django.http import Http404, HttpRequest
from django.shortcuts import get_object_or_404

from crossings.models import Crossing, Plant
from crossings.models.plants import at_address
from crossings.notices import notice_given
from crossings.roster import Roster
from office.access import signed_in
from office.act_view import ActView, Done
from office.current import the_office
from office.docket import Facts
from permits.acts.announcing import railroads_told_of
from permits.casefile import Casefile, with_contents
from permits.contents import Contents
from permits.models import Case
from permits.proceeding import check_right, lock_permit_book
from permits.steps import Step
from permits.visibility import cases_for, crossings_of, follows_the_case, versions_for


def roster_today(request: HttpRequest) -> Roster:
    return Roster(the_office().today)


def casefile_or_404(request: HttpRequest, number: int) -> Casefile:
    """To an outsider, a case does not exist."""
    roster = roster_today(request)
    return Casefile(get_object_or_404(with_contents(cases_for(signed_in(request), roster)), number=number), roster)


def crossing_or_404(request: HttpRequest, pk: int) -> Crossing:
    """For what is the business of a crossing's own railroads, and the Commission's."""
    user = signed_in(request)
    return get_object_or_404(Crossing if user.is_of_commission else crossings_of(user, roster_today(request)), pk=pk)


def version_or_404(request: HttpRequest, number: int, pk: int) -> tuple[Casefile, Contents]:
    file, user = casefile_or_404(request, number), signed_in(request)
    if not follows_the_case(user, file.case, file.roster):
        get_object_or_404(versions_for(user, file.roster), pk=pk)
    for filing in file.filings:
        for version in filing.versions.all():
            if version.pk == pk:
                return file, file.contents_of(version)
    raise Http404


class StepView(ActView):
    """The page for one step in a case. Its roles, title and conditions come from the table of steps."""

    step: ClassVar[Step]

    def __init_subclass__(cls) -> None:
        if "step" in vars(cls):
            cls.roles, cls.policy = cls.step.roles, cls.step.policy
            cls.title = vars(cls).get("title", cls.step.label)
            cls.button = vars(cls).get("button", cls.step.label)

    @cached_property
    def file(self) -> Casefile:
        file = casefile_or_404(self.request, self.kwargs["number"])
        check_right(self.actor, file, self.step)
        return file

    @property
    def case(self) -> Case:
        return self.file.case

    def lock_record(self) -> None:
        if "number" in self.kwargs:
            Case.objects.select_for_update(no_key=True).filter(number=self.kwargs["number"]).first()
        else:
            lock_permit_book()

    def caption(self) -> str:
        return str(self.case)

    def back(self) -> str:
        return self.case.get_absolute_url()

    def obstacles(self) -> list[str]:
        return self.step.obstacles(self.file)

    def facts(self) -> Facts:
        contents = self.file.contents
        return {"Stage": self.case.get_stage_display(), "Filing": str(contents.version), **contents.facts()}

    def context(self) -> dict[str, Any]:
        return {"file": self.file}

    def notice_given(self) -> str:
        return notice_given(self.file.parties)

    def done(self, outcome: str) -> Done:
        return Done(self.back(), outcome)


class OnPlant(ActView):
    @cached_property
    def plant(self) -> Plant:
        return get_object_or_404(Plant.objects.exclude(crossing=None), at_address(self.kwargs["tower"]))

    def caption(self) -> str:
        return f"{self.plant}, {self.plant.location}"

    def back(self) -> str:
        return self.plant.get_absolute_url()

    def notice_given(self) -> str:
        return notice_given(railroads_told_of(self.plant.permits.newest_first()[0]))
