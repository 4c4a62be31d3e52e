"""Who may see which defect: the Commission, and the railroads that are now at its plant."""

from django.db.models import Q, QuerySet

from crossings.roster import Roster
from office.models import User
from permits.models import Case, Ending, Permit
from permits.visibility import crossings_of
from upkeep.models import Defect, DefectStep
from upkeep.models.defects import DefectQuerySet


def defects_for(user: User, roster: Roster) -> DefectQuerySet:
    if user.is_of_commission:
        return Defect.objects.all()
    crossings = crossings_of(user, roster)
    plants = Permit.objects.filter(crossings__in=crossings).exclude(ending=Ending.SUPERSEDED).values("plant")
    cases = Case.objects.filter(crossings__in=crossings)
    without_a_plant = Q(plant=None) & (Q(case__in=cases) | Q(crossing__in=crossings))
    return Defect.objects.filter(Q(plant__in=plants) | Q(plant__merged_into__in=plants) | without_a_plant)


def defect_steps_for(user: User, roster: Roster) -> QuerySet[DefectStep]:
    return DefectStep.objects.filter(defect__in=defects_for(user, roster))
