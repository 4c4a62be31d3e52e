"""Views for decrees and separations of grades."""

from datetime import date
from typing import Any, NotRequired, TypedDict, Unpack

from crossings.models import Hearing, Railroad, Separation
from crossings.roster import Roster
from crossings.views.base import OnCrossing, WorkAtCrossing
from office.act_view import Done
from office.docket import Facts
from oversight.acts.grades import SeparationFacts, decree_crossing, decree_obstacles, record_separation
from oversight.forms.orders import DecreeForm


class DecreeCrossing(OnCrossing):
    policy = "decrees"
    form_class = DecreeForm
    title = "Decree how the crossing is made"
    intro = (
        "At grade, the newcomer must interlock it and pay for the plant. Any other mode forbids a crossing at grade."
    )
    button = "Issue the decree"

    def obstacles(self) -> list[str]:
        return decree_obstacles(self.crossing)

    def facts(self) -> Facts:
        return {"Decree": str(self.crossing.decrees.last() or "")}

    def form_options(self) -> dict[str, Any]:
        return {"parties": Roster(self.today).operators(self.crossing.railroad_ids), "initial": {"on": self.today}}

    class Answers(TypedDict):
        newcomer: Railroad
        mode: str
        reasons: str
        hearing: Hearing | None
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        order = decree_crossing(self.actor, self.crossing, **answers)
        return Done(order.get_absolute_url(), f"The decree is issued. {self.notice_given()}")


class RecordSeparation(WorkAtCrossing):
    policy = "separations"
    model = Separation
    fields = ("agreed_on", "terms", "completed_on", "lapsed_on")
    title = "Separation of grades"
    intro = "An agreement suspends an order here, but only if the work is done by the order’s deadline."
    button = "Record it"

    class Answers(SeparationFacts):
        reason: NotRequired[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        record_separation(self.actor, self.crossing, self.item, **answers)
        return Done(self.back(), f"It is recorded. {self.notice_given()}")
