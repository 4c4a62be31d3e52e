"""The filters of the grid of monthly reports, which the page and the API share."""

from datetime import date
from functools import cached_property

from django import forms

from crossings.lists import RailroadField
from crossings.models import Plant
from crossings.roster import Roster
from office.current import the_office
from office.dates import add_months
from office.filters import FilterForm
from office.forms import DayField, MonthField
from office.models import User
from office.sql import ids_of
from oversight.duties import STATES, Duties, months_owed

MONTHS_IN_THE_GRID = 6


class GridFilters(FilterForm):
    q = forms.CharField(label="Location or tower", required=False)
    railroad = RailroadField(required=False)
    state = forms.ChoiceField(
        label="With a report that is",
        choices=[("", "Any"), *((state, label) for state, (label, _) in STATES.items())],
        required=False,
    )
    until = MonthField(label="Six months up to", required=False)
    as_of = DayField(required=False)

    @cached_property
    def on(self) -> date:
        return self.cleaned_data["as_of"] or the_office().today

    @cached_property
    def months(self) -> list[date]:
        office = the_office()
        until = self.cleaned_data["until"] or date.max
        every_month = months_owed(office, min(self.on, add_months(office.today, 12)))
        return [month for month in every_month if month <= until][-MONTHS_IN_THE_GRID:]

    def duties(self, user: User) -> Duties:
        """Those that a person may see, in any state."""
        asked = self.cleaned_data
        railroads = None if user.is_of_commission else [railroad.pk for railroad in user.railroads.all()]
        if asked.get("railroad"):
            railroads = [pk for pk in [asked["railroad"].pk] if railroads is None or pk in railroads]
        plants = ids_of(Plant.objects.called(asked["q"]).order_by()) if asked["q"] else None
        return Duties(Roster(self.on), months=self.months, railroads=railroads, plants=plants)
