"""Base views for acts at a crossing."""

from functools import cached_property
from typing import Any

from django.db.models import Model
from django.forms import BaseForm
from django.shortcuts import get_object_or_404

from crossings.models import Crossing, Railroad
from crossings.notices import notice_given_at
from crossings.roster import Roster
from office.act_view import ActView
from office.docket import Facts
from office.forms import model_fields, update_reason_field
from office.models import Role


class OnCrossing(ActView):
    roles: tuple[str, ...] = (Role.CLERK,)

    @cached_property
    def crossing(self) -> Crossing:
        return get_object_or_404(Crossing, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.crossing)

    def back(self) -> str:
        return self.crossing.get_absolute_url()

    def own_parties(self) -> list[Railroad]:
        """Those for which this person can file. A clerk's paper may be older than a takeover."""
        roster = Roster(self.today, only_for_names=True)
        named = self.crossing.railroad_ids
        if self.actor.is_clerk:
            return roster.ever_operating(named)
        return [party for party in roster.operators(named) if party in self.actor.railroads.all()]

    def notice_given(self) -> str:
        return notice_given_at([self.crossing])


class WorkAtCrossing(OnCrossing):
    """Records something at a crossing; or, when the route names an `item`, brings that up to date."""

    model: type[Model]
    fields: tuple[str, ...]

    @cached_property
    def item(self) -> Any:
        pk = self.kwargs.get("item")
        return None if pk is None else get_object_or_404(self.model, pk=pk, crossing=self.crossing)

    def facts(self) -> Facts:
        return self.item.facts() if self.item else {}

    def new_form(self, *data: Any) -> BaseForm:
        form = super().new_form(*data)
        form.fields.update(model_fields(self.model, self.fields))
        if self.item:
            form.initial = {name: getattr(self.item, name) for name in self.fields}
            form.fields["reason"] = update_reason_field()
        return form
