"""Consistency checks on permits and plants, after a revision."""

from collections.abc import Iterator

from django.db.models import QuerySet

from crossings.models import Crossing, Party, Plant
from mistakes.casework import restate
from mistakes.obstacles import Obstacle
from office import docket
from office.dates import long_date
from office.grouping import group_by
from office.models import RowChange
from office.prepared import prepared
from office.records import Record, record_models
from office.related import related
from permits.models import Case, Ending, Event, Permit
from permits.stages import OPEN, Stage


def name_permit(permit: Permit) -> str:
    return f"{permit}, of {long_date(permit.issued_on)}, for {permit.plant.in_words}"


def permit_obstacles(permit: Permit) -> Iterator[Obstacle]:
    """A later permit of the past stands by itself. Any other that took its place rests on it."""
    later = Permit.objects.filter(pk=permit.replaced_by_id).first() if permit.replaced_by_id else None
    if later and (later.case_id or later.change or later.plant_id != permit.plant_id):
        yield Obstacle(f"{name_permit(later)} took its place. Strike that out first.", later.get_absolute_url())


def unwind_permit(permit: Permit) -> Iterator[Record]:
    """The permits that it replaced run on, its case is ready for a permit again, and a plant it began is no more."""
    plant = Plant.with_struck.get(pk=permit.plant_id)
    if permit.has_own_ending and not permit.change and plant.retired_on == permit.ended_on:
        _put_back_in_service(plant)
    for earlier in related(permit, "replaces", "plant"):
        _let_run_on(earlier, permit)
    is_last = not related(plant, "permits")
    if permit.case_id:
        yield from permit.case.milestones.filter(event=Event.PERMITTED) if permit.case else ()
        restate(permit.case_id)
        if is_last:
            Case.objects.filter(pk=permit.case_id).update(plant=None)
    if is_last and plant.known_from:
        Plant.objects.filter(pk=plant.pk).update(crossing=None)  # It is known from a booklet all the same.
    elif is_last:
        yield plant
    elif not plant.permits.filter(crossings=plant.crossing_id).exists():
        Plant.objects.filter(pk=plant.pk).update(crossing=plant.permits.earliest("issued_on").crossings.first())
    yield from _crossings_known_only_by(permit)


def _crossings_known_only_by(permit: Permit) -> Iterator[Crossing]:
    """Those that were added with it, and that nothing else names."""
    added = _added_with(permit)
    for crossing in [each for each in related(permit, "crossings") if each.pk in added]:
        naming = (
            model.objects.filter(**{link.name: crossing})
            for model in record_models().values()
            for link in (*model._meta.fields, *model._meta.many_to_many)
            if link.related_model is Crossing and model is not Party
        )
        if not any(each.exists() for each in naming):
            yield crossing


def _added_with(permit: Permit) -> set[int]:
    """The crossings that the act which entered it added."""
    inserts = _inserts_of_acts_about(docket.subject(permit))
    added = group_by(inserts, lambda each: each.table_name)
    own = {each.change_set for each in added.get(Permit._meta.db_table, []) if permit.pk in each.row_ids}
    return {pk for each in added.get(Crossing._meta.db_table, []) if each.change_set in own for pk in each.row_ids}


@prepared
def _inserts_of_acts_about(subject: str) -> QuerySet[RowChange]:
    """The docket has an index to find the acts by, and the journal has none for a row."""
    return RowChange.objects.filter(
        change_set__in=docket.entries_on(subject).values("change_set"),
        operation=RowChange.Operation.INSERT,
        table_name__in=[Permit._meta.db_table, Crossing._meta.db_table],
    )


def _let_run_on(earlier: Permit, struck: Permit) -> None:
    if not earlier.has_own_ending:
        earlier.ended_on = None
        earlier.ending = ""
        earlier.grounds = ""
        if struck.change and earlier.plant_id == struck.plant_id:  # It only carried this one on, and had its ending.
            earlier.ended_on = struck.ended_on
            earlier.ending = struck.ending
            earlier.grounds = struck.grounds
    earlier.replaced_by = Permit.objects.filter(pk=struck.replaced_by_id or 0).first()
    if earlier.replaced_by and not earlier.ending:
        earlier.ended_on = earlier.replaced_by.issued_on
        earlier.ending = Ending.SUPERSEDED
    earlier.save()
    if earlier.plant.merged_into_id == struck.plant_id and earlier.plant.retired_on == struck.issued_on:
        _put_back_in_service(earlier.plant)


def _put_back_in_service(plant: Plant) -> None:
    Plant.objects.filter(pk=plant.pk).update(retired_on=None, merged_into=None, retired_because="")


def permit_conflicts(permit: Permit) -> Iterator[Obstacle]:
    for rival in permit.rivals():
        words = f"Two permits would be in force at once: {name_permit(permit)}, and {name_permit(rival)}."
        if rival.plant_id == permit.plant_id and rival.issued_on > permit.issued_on:
            words += " Take back or strike out that later permit first, and enter it again afterwards."
        yield Obstacle(words, rival.get_absolute_url())
    if permit.ended_on and permit.ended_on < permit.issued_on:
        yield Obstacle(f"{name_permit(permit)} would end before it began.", permit.get_absolute_url())
    if not permit.ending:
        for case in permit.later_cases.filter(kind=Case.Kind.RESTORATION, stage__in=(*OPEN, Stage.PERMITTED)):
            yield Obstacle(f"{case} rests on the ending of {str(permit).lower()}.", case.get_absolute_url())
    yield from plant_conflicts(permit.plant)


def plant_conflicts(plant: Plant) -> Iterator[Obstacle]:
    if plant.retired_on:
        for permit in plant.permits.overlapping(plant.retired_on, None):
            retired = long_date(plant.retired_on)
            words = f"{name_permit(permit)} would be in force after the plant was retired, on {retired}."
            yield Obstacle(words, plant.get_absolute_url())
