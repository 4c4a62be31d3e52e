"""Practice messages, a request, a note, and the settings that go with them."""

from datetime import timedelta

from commission.demo.casework import Cast
from correspondence.acts.messages import make_note, send_message
from correspondence.acts.requests import ask_for_information
from office.calendar import today
from office.models import Office
from permits.models import Case
from permits.stages import Stage
from workload.acts import assign_case, set_targets

TARGETS = {Stage.APPLICATION_FILED: 14, Stage.PETITION_FILED: 7, Stage.REPAIRED: 7, Stage.PASSED: 5}


def make_practice_correspondence(cast: Cast) -> None:
    clerk = cast.clerk
    on = today()
    Office.objects.update(postal_address="A practice address\nAustin")
    set_targets(clerk, TARGETS)

    case = Case.objects.get(stage=Stage.PETITION_FILED)
    railroad = case.crossing.railroads.all()[0]
    assign_case(clerk, case, clerk=clerk)
    send_message(cast.officers[railroad.pk], case, on, text="Practice: could the inspection be on a Monday?")
    make_note(cast.inspector, case, text="Practice: I am in that district in the week of 21 March.")

    case = Case.objects.get(stage=Stage.REPAIRED)
    question = "Practice: please send the foreman’s report of the repair."
    ask_for_information(clerk, case, text=question, due_on=on + timedelta(days=14))
