"""One piece of apparatus, and the acts that list, change and alter it."""

from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from correspondence.subjects import parties_to
from crossings.models import Railroad
from crossings.roster import Roster
from interlocking.wording import counted
from office import docket
from office.access import CASEWORKERS, open_to, signed_in_user
from office.act_view import ActView, Done, Doubt
from office.calendar import today
from office.docket import Facts
from office.locks import lock_register
from office.models import User
from upkeep.acts import apparatus as acts
from upkeep.acts.apparatus import PieceFacts
from upkeep.forms import apparatus as forms
from upkeep.models import Apparatus, DueTest
from upkeep.periodic.catalogue import POLICY
from upkeep.periodic.due import tests_standing
from upkeep.periodic.readings import show_reading
from upkeep.periodic.suggestions import Suggestion, suggestions_for
from upkeep.places import surviving
from upkeep.views.base import AtOwnPlant, railroads_for
from upkeep.visibility import own_rows


def _piece_or_404(user: User, pk: int) -> Apparatus:
    return get_object_or_404(own_rows(Apparatus.objects.select_related("plant"), user, Roster(today())), pk=pk)


@open_to(*CASEWORKERS, policy=POLICY)
@require_safe
def piece_page(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in_user(request)
    piece = _piece_or_404(user, pk)
    plant = surviving(piece.plant)
    history = [(each.tested_on, each.moment, each, None) for each in piece.records.select_related("entered_by")]
    alterations = [(each.on, each.moment, None, each) for each in piece.alterations.all()]
    context = {
        "piece": piece,
        "plant": plant,
        "is_at_the_plant": user.is_of_commission or bool(railroads_for(user, plant)),
        "due": tests_standing(today()).filter(piece=piece).order_by("test_key"),
        "history": sorted([*history, *alterations], key=lambda row: row[:2], reverse=True),
        "entries": docket.entries_about(piece),
    }
    return render(request, "upkeep/piece.html", context)


class Listing(AtOwnPlant):
    roles = acts.KEEPERS
    policy = POLICY

    def lock_record(self) -> None:
        lock_register()

    def back(self) -> str:
        return reverse("plant-tests", args=[self.plant.address])

    def obstacles(self) -> list[str]:
        return acts.listing_obstacles(self.plant)


class AddPiece(Listing):
    form_class = forms.PieceForm
    title = "Add a piece of apparatus"
    intro = "A clerk can import a whole list from a table."
    button = "Add it"

    def form_options(self) -> dict[str, Any]:
        return {"railroads": self.railroads}

    class Answers(TypedDict):
        name: str
        kind: str
        railroad: Railroad
        set_seconds: Decimal | None
        new_on: date | None

    def perform(self, **answers: Unpack[Answers]) -> Done:
        piece = Apparatus(plant=self.plant, **answers)
        acts.add_apparatus(self.actor, [piece])
        return Done(self.back(), f"{piece.name} is on the list.")


class StartFromPlan(Listing):
    form_class = forms.FromPlanForm
    title = "Start the list from the plan"
    intro = (
        "The plan’s levers suggest these. Say who maintains each, and leave out what the plant does not have. "
        "A plan shows no relay, cable or timer, so add those yourself."
    )
    button = "Add them"

    @cached_property
    def suggestions(self) -> list[Suggestion] | None:
        return suggestions_for(self.plant, Roster(self.today))

    def obstacles(self) -> list[str]:
        if self.suggestions is None:
            return ["No plan tables are on file for this plant. Add each piece, or ask a clerk to import them."]
        return super().obstacles() or ([] if self.suggestions else ["All that the plan shows is on the list."])

    def facts(self) -> Facts:
        return {"Pieces that the plan suggests": str(len(self.suggestions or []))}

    def form_options(self) -> dict[str, Any]:
        return {"suggestions": self.suggestions or [], "railroads": self.railroads}

    class Answers(TypedDict):
        pieces: list[Apparatus]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        for piece in answers["pieces"]:
            piece.plant = self.plant
        acts.add_apparatus(self.actor, answers["pieces"])
        return Done(self.back(), f"{counted(len(answers['pieces']), 'piece')} added to the list.")


class OnPiece(ActView):
    roles = acts.KEEPERS
    policy = POLICY

    @cached_property
    def piece(self) -> Apparatus:
        return _piece_or_404(self.actor, self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.piece)

    def back(self) -> str:
        return self.piece.get_absolute_url()


class ChangePiece(OnPiece):
    form_class = forms.PieceForm
    title = "Change or retire the piece"
    button = "Save"

    def lock_record(self) -> None:
        lock_register()

    def facts(self) -> Facts:
        return self.piece.facts()

    def form_options(self) -> dict[str, Any]:
        parties = parties_to(surviving(self.piece.plant), Roster(self.today))
        return {"railroads": list(dict.fromkeys([*parties, self.piece.railroad])), "piece": self.piece}

    class Answers(PieceFacts):
        reason: str

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        doubts = []
        piece = self.piece
        if answers["railroad"] != piece.railroad and self.actor.is_of_railroad:
            words = f"This hands {piece.name}, its history and its open defects to the {answers['railroad']}"
            doubts.append(Doubt(f"{words}, which is told. Only that railroad or a clerk can hand it back."))
        was, now = piece.set_seconds, answers["set_seconds"]
        if was and now and was != now and piece.records.exists():
            words = f"The set time changes from {show_reading(was, 'seconds')} to {show_reading(now, 'seconds')}."
            doubts.append(Doubt(f"{words} If the timer itself was set anew, record that change too."))
        return doubts

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.change_apparatus(self.actor, self.piece, **answers)
        plant = surviving(self.piece.plant)
        is_there = self.actor.is_of_commission or railroads_for(self.actor, plant)
        path = reverse("plant-tests", args=[plant.address]) if is_there else reverse("apparatus")
        return Done(path, f"{answers['name']} is saved.")


class RecordAlteration(OnPiece):
    form_class = forms.AlterationForm
    title = "Record a change, repair or replacement"
    intro = "It calls for any test that stands failed, and for any that the rules ask after such work."
    button = "Record it"

    def form_options(self) -> dict[str, Any]:
        return {"piece": self.piece}

    class Answers(TypedDict):
        kind: str
        on: date
        text: str
        was_tested_after: NotRequired[bool]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.record_alteration(self.actor, self.piece, **answers)
        is_called_for = DueTest.objects.filter(piece=self.piece, until=None, is_a_retest=True).exists()
        return Done(
            self.back(), f"It is recorded. {'A test is now due.' if is_called_for else 'It calls for no test.'}"
        )
