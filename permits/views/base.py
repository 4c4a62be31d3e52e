"""Base views for a step in a case, and for an act on a plant."""

from functools import cached_property
from typing import Any, ClassVar

from django.shortcuts import get_object_or_404

from crossings.models import Plant
from crossings.models.plants import at_address
from crossings.notices import notice_given
from office.act_view import ActView, Done
from office.docket import Facts
from permits.acts.announcing import railroads_told_of
from permits.casefile import Casefile
from permits.lookups import casefile_or_404
from permits.lookups import crossing_or_404 as crossing_or_404
from permits.lookups import roster_today as roster_today
from permits.lookups import version_or_404 as version_or_404
from permits.models import Case
from permits.proceeding import check_right, lock_permit_book
from permits.steps import Step


class StepView(ActView):
    """The page for one step in a case. Its roles, title and conditions come from the table of steps."""

    step: ClassVar[Step]

    def __init_subclass__(cls) -> None:
        if "step" in vars(cls):
            cls.roles = cls.step.roles
            cls.policy = cls.step.policy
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
