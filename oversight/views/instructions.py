"""Railroads' special instructions: the list, one edition, and filing one."""

from datetime import date
from functools import cached_property
from typing import Any, TypedDict, Unpack

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from crossings.lists import RailroadFilter
from crossings.models import Crossing, Edition, Instruction, Plant, Railroad
from crossings.models.plants import at_address
from crossings.roster import Roster
from office.access import PUBLIC, RAILROAD, open_to
from office.act_view import ActView, Done
from office.docket import Facts
from office.filters import DayFilter, Filters, WordsFilter
from office.list_tables import Column, Table
from office.lists import ListView
from office.models import Document, Role, User
from oversight.acts.instructions import file_instructions
from oversight.forms.instructions import EditionForm
from oversight.instructions import Card, editions_at, railroads_at
from oversight.visibility import editions_for
from permits.lookups import roster_today


class EditionFilters(Filters):
    q = WordsFilter("place", label="Tower or place")
    railroad = RailroadFilter(label="Railroad")
    effective_from = DayFilter("effective_on", "gte", label="Dated from")
    effective_to = DayFilter("effective_on", "lte", label="Up to and including")


class EditionTable(Table):
    place = Column("Place")
    railroad = Column("Railroad", "railroad__abbreviation")
    title = Column("Booklet")
    effective_on = Column("In effect from")

    def render_place(self, record: Edition, value: str) -> str:
        return self.link(record, value)


class EditionList(ListView):
    roles = (PUBLIC,)
    filters = EditionFilters
    table = EditionTable
    title = "Special instructions"
    noun = "edition,editions"
    intro = "Each railroad’s whistle codes and working rules for a plant, with the day from which they apply."
    when_empty = "None is on file. A railroad files its own from the page of a crossing or a plant."

    def rows(self) -> QuerySet:
        editions = Edition.objects.filter(correction=None).select_related("railroad")
        return editions.order_by("-effective_on", "plant__tower", "place", "-pk")


@open_to(PUBLIC)
@require_safe
def edition_page(request: HttpRequest, pk: int) -> HttpResponse:
    edition = get_object_or_404(Edition.objects.prefetch_related("instructions"), pk=pk)
    user = request.user
    place = edition.plant or edition.crossing
    may_open = isinstance(user, User) and editions_for(user, roster_today(request)).filter(pk=pk).exists()
    context = {
        "edition": edition,
        "correction": Edition.objects.filter(corrects=edition).first(),
        "place": place,
        "card": Card([edition]),
        "booklet": edition.booklet.all() if may_open else (),
        "editions": editions_at(place).exclude(pk=pk) if place else (),
    }
    return render(request, "instructions/edition.html", context)


class FileEdition(ActView):
    roles = (*RAILROAD, Role.CLERK)
    template_name = "instructions/file.html"
    form_class = EditionForm
    title = "File special instructions"
    intro = "An edition replaces your last one whole, and is public. Give what a towerman needs at a glance."
    button = "File them"

    @cached_property
    def place(self) -> Plant | Crossing:
        return (
            get_object_or_404(Plant, at_address(self.kwargs["tower"]))
            if "tower" in self.kwargs
            else get_object_or_404(Crossing, **self.kwargs)
        )

    @cached_property
    def railroads(self) -> list[Railroad]:
        there = railroads_at(self.place, Roster(self.today))
        if own := [railroad for railroad in there if self.actor.is_clerk or railroad in self.actor.railroads.all()]:
            return own
        raise PermissionDenied("Only a railroad that runs through here files instructions for it.")

    @cached_property
    def latest(self) -> Edition | None:
        """The one in effect, to start from, if the filer has only one railroad here."""
        in_effect = editions_at(self.place).filter(railroad=self.railroads[0], effective_on__lte=self.today)
        return in_effect.first() if len(self.railroads) == 1 else None

    def caption(self) -> str:
        return str(self.place)

    def back(self) -> str:
        return self.place.get_absolute_url()

    def facts(self) -> Facts:
        return {"Latest edition": f"{self.latest} [{self.latest.pk}]" if self.latest else ""}

    def form_options(self) -> dict[str, Any]:
        earlier = list(self.latest.instructions.all()) if self.latest else []
        if self.latest and self.latest.codes_are_uncertain:  # Filing them would make them look sure.
            for instruction in earlier:
                instruction.code = ""
        return {"actor": self.actor, "railroads": self.railroads, "earlier": earlier}

    class Answers(TypedDict):
        railroad: Railroad
        title: str
        effective_on: date
        booklet: list[Document]
        instructions: list[Instruction]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        edition = file_instructions(self.actor, self.place, **answers)
        shared = " One code is given to more than one route: see below." if edition.shared_codes else ""
        return Done(edition.get_absolute_url(), f"The instructions are filed.{shared}")
