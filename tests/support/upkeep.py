from dataclasses import replace

from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.matter import GOOD
from upkeep.findings import Found, itemised
from upkeep.models import Defect

DERAIL = Found(description="It is broken at the heel", apparatus="Derail 4", severity="unsafe")
LAMP = Found(description="The lamp is dim", severity="minor")
FAVOURABLE = {"attended": "No one", "follows_plan": "yes", "works_safely": "yes", "staff_competent": "yes"}


def log_visit(cast, plant, on=TODAY, *, found=(), seen=(), **findings):
    report = itemised(replace(GOOD, **findings), found=found, seen=seen)
    return log_routine_visit(cast.inspector, plant, on, report=report)


def stages(on=TODAY):
    return [defect.stage for defect in Defect.objects.as_of(on)]
