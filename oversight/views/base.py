"""Base views that this app's pages share."""

from functools import cached_property

from django.shortcuts import get_object_or_404

from crossings.models import Railroad
from crossings.roster import Roster
from office.act_view import ActView
from oversight.visibility import check_acts_for


class ForRailroad(ActView):
    """A page on which one railroad reports."""

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.today)

    @cached_property
    def railroad(self) -> Railroad:
        railroad = get_object_or_404(Railroad, code=self.kwargs["code"])
        check_acts_for(self.actor, railroad, self.roster)
        return railroad

    def caption(self) -> str:
        return self.railroad.name
