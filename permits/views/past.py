"""A clerk's pages for a permit of the past, and for a change in a plant's crossings."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.acts.crossings import CrossingFacts, add_crossing
from crossings.duplicates import crossings_like, same_crossing
from crossings.forms.fields import crossing_choices, crossing_label
from crossings.models import Crossing, Plant, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster
from crossings.spellings import spellings
from interlocking.wording import listed
from office.access import PUBLIC, open_to
from office.act_view import ActView, Done, Doubt
from office.dates import long_date
from office.docket import Facts
from office.documents import serve
from office.journal import change_set
from office.models import Document, Role
from permits.acts.entering import OldPlant, enter_old_plants, first_known
from permits.acts.regrouping import drop_crossings, merge_plant
from permits.book import LaterPermits
from permits.figures import doubts_about_figures
from permits.forms.past import DroppingForm, MergerForm, PastPermitForm
from permits.models import Permit
from permits.towers import doubt_about, stands_at
from permits.views.base import OnPlant

OF_THE_PERMIT = (
    "issued_on",
    "source",
    "machine",
    "functions",
    "levers",
    "installed_by",
    "ending",
    "ended_on",
    "grounds",
)


class EnterPastPermit(ActView):
    roles = (Role.CLERK,)
    form_class = PastPermitForm
    title = "Enter a permit of the past"
    button = "Enter the permit"
    intro = (
        "For a permit granted outside this system. It needs only the date, the place and the railroads. "
        "Whatever you leave blank is shown as not known. No notice is sent, and no certificate is printed."
    )

    def back(self) -> str:
        return reverse("plants")

    def form_options(self) -> dict[str, Any]:
        chosen = [each for each in self.request.GET.getlist("crossing") if each.isdecimal() and len(each) < 10]
        return {"actor": self.actor, "initial": {"crossings": chosen}}

    class Answers(TypedDict):
        issued_on: date
        location: str
        railroads: list[Railroad]
        crossings: list[Crossing]
        source: str
        scans: list[Document]
        tower: int | None
        machine: str
        functions: int | None
        levers: int | None
        installed_by: str
        ending: str
        ended_on: date | None
        merged_into: Plant | None
        grounds: str

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        location = answers["location"]
        railroads = answers["railroads"]
        is_new = railroads and not same_crossing(location, railroads)
        doubts = [
            Doubt(
                f"This would add a crossing, which may be in the register already, as {crossing_label(each)}",
                each.get_absolute_url(),
            )
            for each in (crossings_like(location, railroads) if is_new else ())
        ]
        chosen = answers["crossings"]
        if location and not railroads and not any(spellings(location) & spellings(each.location) for each in chosen):
            doubts.append(Doubt(f"The place is given as {location}, but the crossing chosen is {chosen[0]}."))
        if words := doubt_about(answers["tower"]):
            doubts.append(Doubt(words))
        if left_out := self._left_out(answers):
            protected = f"Tower {answers['tower']} also protected {listed(left_out)} until that day"
            doubts.append(Doubt(f"{protected}. If this permit leaves that out, every train must stop there from then."))
        doubts += doubts_about_figures(answers)
        if not answers["source"]:
            doubts.append(Doubt("No source is named. The permit’s page will say so."))
        return doubts

    def _left_out(self, answers: Answers) -> list[Crossing]:
        """The crossings of the tower's permit of the day before, that this one does not name."""
        if answers["tower"] is None:
            return []
        day = answers["issued_on"]
        earlier = Permit.objects.in_force(day).filter(plant__tower=answers["tower"], issued_on__lt=day).first()
        there = same_crossing(answers["location"], answers["railroads"]) if answers["railroads"] else None
        protected = list(earlier.crossings.all()) if earlier else []
        left_out = [each for each in protected if each not in (there, *answers["crossings"])]
        is_the_same_tower = earlier and (left_out != protected or stands_at(earlier.plant, self._location(answers)))
        return left_out if is_the_same_tower else []

    def _location(self, answers: Answers) -> str:
        return answers["location"] or answers["crossings"][0].location

    def perform(self, **answers: Unpack[Answers]) -> Done:
        permit = Permit(**{name: value for name, value in answers.items() if name in OF_THE_PERMIT})
        with change_set():
            crossings = self._crossings(answers)
            roster = Roster.whole()
            first, *others = [(each, [roster.railroads[pk] for pk in each.railroad_ids]) for each in crossings]
            plant = self._plant(answers, crossings)
            was_asked = bool(self._left_out(answers))
            old = OldPlant(plant, permit, *first, others, answers["merged_into"], answers["scans"], was_asked)
            enter_old_plants(self.actor, [old])
        return Done(permit.get_absolute_url(), f"The permit is entered, as {str(permit).lower()}.")

    def _crossings(self, answers: Answers) -> list[Crossing]:
        crossings = list(answers["crossings"])
        if railroads := answers["railroads"]:
            known_from = first_known(answers["issued_on"])
            place = CrossingFacts(location=answers["location"], source=answers["source"], known_from=known_from)
            there = same_crossing(answers["location"], railroads)
            crossings.insert(0, there or add_crossing(self.actor, railroads=railroads, **place))
        known = with_railroad_ids(Crossing.objects.all()).in_bulk([each.pk for each in crossings])
        return [known[each.pk] for each in dict.fromkeys(crossings)]

    def _plant(self, answers: Answers, crossings: list[Crossing]) -> Plant:
        """The tower of that number, or else the unnumbered one there. The act refuses one that stands elsewhere."""
        location = self._location(answers)
        plants = Plant.objects.filter(tower=answers["tower"])
        if answers["tower"] is None:
            plants = plants.filter(permits__crossings__in=crossings).exclude(retired_on__lte=answers["issued_on"])
        plant = plants.first()
        if plant and (stands_at(plant, location) or plant.permits.filter(crossings__in=crossings).exists()):
            return plant
        return Plant(tower=answers["tower"], location=location, source=answers["source"])


class ChangeOfCrossings(OnPlant):
    roles = (Role.CLERK,)

    def facts(self) -> Facts:
        permit = self.plant.permits.newest_first()[0]
        return {"Latest permit": str(permit), "Ending": permit.get_ending_display()}

    def doubts(self, **answers: object) -> list[Doubt]:
        return doubts_about_figures(answers)


class MergePlant(ChangeOfCrossings):
    form_class = MergerForm
    title = "Hand this plant’s crossings to another tower"
    button = "Merge the plant"
    intro = (
        "This plant is retired, and the other protects its crossings from the same day, so no train need stop. "
        "The other’s permit is carried on under a new number. Earlier days read as before."
    )

    def obstacles(self) -> list[str]:
        retired = self.plant.retired_on
        return [f"{self.plant} was already retired on {long_date(retired)}."] if retired else []

    def form_options(self) -> dict[str, Any]:
        return {"plant": self.plant}

    class Answers(TypedDict):
        into: Plant
        later_permits: str
        on: date
        authority: str
        functions: int | None
        levers: int | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        permit = merge_plant(self.actor, self.plant, **answers)
        said = f"{self.plant} is merged into {permit.plant.in_words}. Its crossings stay under permit"
        said += " until that tower’s next permit." if answers["later_permits"] == LaterPermits.GAVE_IT_UP else "."
        return Done(permit.plant.get_absolute_url(), f"{said} {self.notice_given()}")


class DropCrossings(ChangeOfCrossings):
    form_class = DroppingForm
    title = "Record that the plant dropped a crossing"
    button = "Record the change"
    intro = (
        "From that day trains must stop there. The permit is carried on under a new number for the plant’s other "
        "crossings. Earlier days read as before."
    )

    def form_options(self) -> dict[str, Any]:
        return {"crossings": crossing_choices().filter(permits__plant=self.plant).distinct()}

    def obstacles(self) -> list[str]:
        is_single = self.form_options()["crossings"].count() < 2
        return [f"{self.plant} protects only one crossing. Retire the plant instead."] if is_single else []

    class Answers(TypedDict):
        crossings: list[Crossing]
        on: date
        authority: str
        functions: int | None
        levers: int | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        permit = drop_crossings(self.actor, self.plant, **answers)
        return Done(self.back(), f"{permit.change} {self.notice_given()}")


@open_to(PUBLIC)
@require_safe
def scan(request: HttpRequest, number: int, pk: int) -> HttpResponseBase:
    return serve(get_object_or_404(get_object_or_404(Permit, number=number).scans, pk=pk))
