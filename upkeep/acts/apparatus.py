"""Keeping a plant's list of apparatus."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from functools import cache
from typing import TypedDict, Unpack

from django.urls import reverse

from correspondence.subjects import parties_to
from crossings.models import Plant, Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from interlocking.wording import counted, quoted
from office import docket
from office.access import RAILROAD, require
from office.bulk import insert_all
from office.calendar import Bound, check_date, jurisdiction, today
from office.current import caching_office, require_policy
from office.dates import long_date
from office.grouping import group_by
from office.journal import journaled
from office.locks import lock_register
from office.models import Role, User
from office.refusals import Refusal, assign, check_each, check_fields, require_text
from oversight.visibility import check_acts_for
from upkeep.acts.defects import follow_its_piece
from upkeep.models import Alteration, Apparatus, Defect
from upkeep.periodic.catalogue import POLICY, is_timed, kinds_in_effect
from upkeep.periodic.due import work_out_again
from upkeep.periodic.history import history_mistakes
from upkeep.periodic.same_day import moment_of_work, stood_failed
from upkeep.places import surviving

KEEPERS = (*RAILROAD, Role.CLERK)


class PieceFacts(TypedDict, total=False):
    name: str
    kind: str
    railroad: Railroad
    set_seconds: Decimal | None
    new_on: date | None
    retired_on: date | None


def listing_obstacles(plant: Plant) -> list[str]:
    if plant.retired_on:
        return [f"{plant} is retired."]
    return [] if plant.crossing_id else [f"The register has no permit for {plant.in_words}."]


@journaled
@caching_office()
def add_apparatus(actor: User, pieces: Sequence[Apparatus], *, dry_run: bool = False) -> None:
    """A railroad adds its own, and a clerk any railroad's."""
    require(actor, *KEEPERS, to="add apparatus")
    require_policy(POLICY)
    lock_register()
    checker = _Checker(actor, {piece.plant_id for piece in pieces})

    def check(piece: Apparatus) -> None:
        if obstacles := listing_obstacles(piece.plant):
            raise Refusal(*obstacles, field="plant")
        checker.check(piece)

    check_each(pieces, check)
    if dry_run:
        return
    insert_all(pieces)
    work_out_again([piece.pk for piece in pieces])
    insert_all(
        docket.entry(
            "add_apparatus",
            actor,
            today(),
            f"{plant}, {plant.location}: {counted(len(its), 'piece')} of apparatus listed",
            about=[plant, *its],
        )
        for plant, its in group_by(pieces, lambda piece: piece.plant).items()
    )


@journaled
def change_apparatus(actor: User, piece: Apparatus, *, reason: str = "", **facts: Unpack[PieceFacts]) -> None:
    """Its name, kind, railroad, set time, or the day on which it was new or was retired."""
    require(actor, *KEEPERS, to="change apparatus")
    lock_register()
    piece = locked_piece(actor, piece)
    before = piece.facts()
    maintainer = piece.railroad
    assign(piece, facts)
    _Checker(actor, {piece.plant_id}, leaving_out=piece, maintainer=maintainer).check(piece)
    _check_against_its_history(piece)
    piece.save()
    work_out_again([piece.pk])
    entry = docket.enter_update(
        "change_apparatus", actor, today(), f"{piece} changed", before, piece.facts(), reason, about=[piece]
    )
    if piece.railroad != maintainer:
        for defect in Defect.objects.open_on(today()).filter(test_record__piece=piece):
            follow_its_piece(actor, defect)
        body = f"It was the {maintainer}’s to maintain and test, and is now the {piece.railroad}’s."
        plant = surviving(piece.plant)
        roster = Roster(today())
        has_left = roster.operator(maintainer.pk) not in parties_to(plant, roster)
        path = reverse("apparatus") if has_left else reverse("plant-tests", args=[plant.address])
        tell_railroads(entry, [maintainer, piece.railroad], path, body=body)


@journaled
def record_alteration(
    actor: User, piece: Apparatus, on: date, *, kind: str, text: str, was_tested_after: bool | None = None
) -> None:
    """It calls for any test that stands failed, and any that the rules ask after such work.

    `was_tested_after` says whether a pass that is on record for the same day followed the work. If it is not said, that
    is taken to be so only of a failed piece's repair or replacement.
    """
    require(actor, *KEEPERS, to="record work on apparatus")
    piece = locked_piece(actor, piece)
    check_in_use(piece, on, field="on")
    text = require_text(text, "Say what was done, or what happened.", field="text")
    by_name = f"From paper, entered by {actor.name}" if actor.is_clerk else actor.name
    if was_tested_after is None:
        was_tested_after = kind != Alteration.Kind.CHANGED and stood_failed(piece, on)
    made_at = moment_of_work(piece, on, was_tested_after=was_tested_after)
    alteration = Alteration(piece=piece, kind=kind, on=on, made_at=made_at, text=text, by_name=by_name)
    check_fields(alteration)
    alteration.save()
    work_out_again([piece.pk])
    docket.enter("record_alteration", actor, on, str(alteration), about=[alteration, piece], detail=text)


def locked_piece(user: User, piece: Apparatus) -> Apparatus:
    found = Apparatus.objects.select_for_update(no_key=True).filter(pk=piece.pk).first()
    if found is None:
        raise Refusal(f"{piece} has been struck out.")
    check_acts_for(user, found.railroad, Roster(today()))
    return found


def check_in_use(piece: Apparatus, on: date, *, field: str) -> None:
    new = [Bound(piece.new_on, f"{piece.name} was new")] if piece.new_on else []
    check_date(on, earliest=[jurisdiction(), *new], field=field)
    if piece.retired_on and on >= piece.retired_on:
        raise Refusal(f"{piece.name} was retired on {long_date(piece.retired_on)}.", field="piece")
    plant = surviving(piece.plant)
    if plant.retired_on and on >= plant.retired_on:
        raise Refusal(f"{plant} was retired on {long_date(plant.retired_on)}, with all its apparatus.", field="piece")


class _Checker:
    """Reads each plant's names and railroads once."""

    def __init__(
        self,
        user: User,
        plant_ids: set[int],
        *,
        leaving_out: Apparatus | None = None,
        maintainer: Railroad | None = None,
    ) -> None:
        self.user = user
        self.maintainer = maintainer
        self.roster = Roster(today())
        self.kinds = kinds_in_effect()
        self.parties = cache(lambda plant: parties_to(surviving(plant), self.roster))
        others = Apparatus.objects.filter(plant__in=plant_ids).exclude(pk=leaving_out.pk if leaving_out else 0)
        self.names = {(plant, name.casefold()) for plant, name in others.values_list("plant", "name")}

    def check(self, piece: Apparatus) -> None:
        piece.name = " ".join(require_text(piece.name, "Give it a name.", field="name").split())
        if self.maintainer is None:  # A railroad may hand a piece on, and may not list one for another.
            check_acts_for(self.user, piece.railroad, self.roster)
        if piece.kind not in self.kinds:
            raise Refusal("That is no kind of apparatus that this office’s rules name.", field="kind")
        is_there = self.roster.operator(piece.railroad_id) in self.parties(piece.plant)
        if piece.railroad != self.maintainer and not is_there:
            raise Refusal(f"The {piece.railroad} is not at {piece.plant.in_words}.", field="railroad")
        if is_timed(piece.kind) != (piece.set_seconds is not None):
            needed = "Give its set time, against which each test is judged."
            raise Refusal(needed if is_timed(piece.kind) else "Only a timer has a set time.", field="set_seconds")
        if piece.new_on:
            check_date(piece.new_on, earliest=[jurisdiction()], field="new_on")
        if piece.retired_on:
            new = [Bound(piece.new_on, "it was new")] if piece.new_on else []
            check_date(piece.retired_on, earliest=[jurisdiction(), *new], field="retired_on")
        check_fields(piece)
        if (piece.plant_id, piece.name.casefold()) in self.names:
            raise Refusal(f"{piece.plant} already has a piece called {quoted(piece.name)}.", field="name")
        self.names.add((piece.plant_id, piece.name.casefold()))


def _check_against_its_history(piece: Apparatus) -> None:
    if mistakes := history_mistakes([piece]).get(piece):
        raise Refusal.by_field(mistakes)
