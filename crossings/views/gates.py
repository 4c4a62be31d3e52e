"""Views for gates."""

from typing import NotRequired, Unpack

from crossings.acts.gates import GatesFacts, record_gates
from crossings.models import Gates
from crossings.views.base import WorkAtCrossing
from office.act_view import Done


class RecordGates(WorkAtCrossing):
    policy = "gates"
    model = Gates
    fields = ("installed_on", "pattern", "removed_on")
    title = "Gates"
    intro = "A crossing with no permit needs gates, at the railroads’ equal cost. Trains still stop."
    button = "Record the gates"

    class Answers(GatesFacts):
        reason: NotRequired[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        record_gates(self.actor, self.crossing, self.item, **answers)
        return Done(self.back(), "The gates are recorded.")
