"""The rows of a table of plants that are about permits already on record, and what they would change."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from commission.importing.kinds.kind import Kind, given
from commission.importing.table import Row
from crossings.models import Crossing, Plant
from crossings.models.terms import parties_through_time
from crossings.roster import abbreviated
from crossings.spellings import spellings
from interlocking.files.text import fold
from office.dates import long_date
from office.grouping import group_by
from office.refusals import Refusal
from permits.acts.entering import enter_old_ending
from permits.acts.permit_corrections import correct_permit
from permits.models import Ending, Holder, Permit

FIGURES = ("functions", "levers", "machine", "installed_by")
NEW = "new"  # In the Permit column, in place of a number.
MOST_MISDATED = timedelta(days=366)


class KnownPermits:
    def __init__(self, kind: Kind, rows: Sequence[Row]) -> None:
        self.kind = kind
        self.by_id = {each.pk: each for each in Permit.objects.select_related("plant").order_by("issued_on", "number")}
        self.by_tower = group_by(self.by_id.values(), lambda permit: permit.plant.tower)
        self.holders = group_by(Holder.objects.all(), lambda holder: holder.permit_id)
        links = Permit.crossings.through.objects.filter(permit__in=Permit.objects.all())
        self.crossings = group_by(links.values_list("permit", "crossing"), lambda link: link[0])
        self.dates = {(row.values.get("tower"), row.values["authorized_on"]) for row in rows}

    def crossings_of(self, plant: Plant) -> list[int]:
        permits = self.by_tower.get(plant.tower, ()) if plant.pk else ()
        return [pk for permit in permits for _, pk in self.crossings[permit.pk]]

    def meant_by(self, row: Row, crossing: Crossing | None) -> Permit | None:
        """The permit that the row names, or that of its date. Otherwise its tower's last, if that may be misdated."""
        tower = row.values["tower"]
        day = row.values["authorized_on"]
        permits = self.by_tower.get(tower, [])
        if tower is None:
            permits = [each for each in permits if crossing and (each.pk, crossing.pk) in self.crossings[each.pk]]
        if same_day := [each for each in permits if each.issued_on == day]:
            return same_day[0] if same_day[0].ended_on != day else same_day[-1]
        named = row.values.get("permit")
        if numbered := [each for each in permits if each.number == named and not each.change]:
            return numbered[0]
        if tower is None or not permits or named == NEW:
            return None
        last = permits[-1]
        if abs(day - last.issued_on) > MOST_MISDATED:
            return None
        has_its_own_row = any((tower, each.issued_on) in self.dates for each in permits)
        ended = row.values.get("ended_on")
        has_ended_before = ended and ended <= last.issued_on
        return None if has_its_own_row or has_ended_before or last.has_ended(day) or last.change else last

    def crossing_meant(self, row: Row, permit: Permit) -> int | None:
        places = self.kind.places
        own = [pk for _, pk in self.crossings[permit.pk]]
        roads = places.roads(row.values["railroads"])
        alike = [pk for pk in own if places.had(places.by_id[pk], roads)] if own[1:] else []
        return alike[0] if len(alike) == 1 else permit.plant.crossing_id

    def compare(self, row: Row, permit: Permit) -> None:
        kind = self.kind
        values = row.values
        plant = permit.plant
        self._check_place_and_roads(row, permit)
        values["location"] = plant.location
        if fold(values.get("installed_by") or "") in (fold(permit.installed_by), fold(plant.printed_builder)):
            values["installed_by"] = permit.installed_by or None

        def correct(changed: dict[str, Any]) -> None:
            facts = {"issued_on" if key == "authorized_on" else key: value for key, value in changed.items()}
            correct_permit(kind.actor, permit, reason=kind.source, **facts)

        kind.compare(row, {key: getattr(permit, key) for key in FIGURES} | {"authorized_on": permit.issued_on}, correct)
        if values["authorized_on"] != permit.issued_on and values.get("permit") != permit.number:
            row.changes.append(f"If this is a further permit, write “{NEW}” for it in a column headed Permit.")
        if given(row, "ended_on", "ending", "merged_into"):
            self._compare_ending(row, self._carried_on(permit))

    def _check_place_and_roads(self, row: Row, permit: Permit) -> None:
        places = self.kind.places
        plant = permit.plant
        location = row.values["location"]
        crossings = [places.by_id[pk] for _, pk in self.crossings[permit.pk]]
        if fold(location) not in spellings(plant.location) and not any(
            places.goes_by(one, location) for one in crossings
        ):
            raise Refusal(f"{plant} is at {plant.location}, and its number is never given twice.", field="location")
        roster = self.kind.roster
        roads = places.roads(row.values["railroads"])
        named = [holder.named for holder in self.holders[permit.pk]]
        is_all = any(roads == set(roster.operators(there)) for there in parties_through_time(named))
        if not is_all and not (len(crossings) > 1 and any(places.had(each, roads) for each in crossings)):
            holders = abbreviated(roster.operators(named))
            raise Refusal(f"{permit} is held by {holders} A change of roads needs a new one.", field="railroads")

    def _carried_on(self, permit: Permit) -> Permit:
        """The ending of a permit whose crossings changed is with the one that carries it on."""
        while (later := self.by_id.get(permit.replaced_by_id or 0)) and later.change and later.plant == permit.plant:
            permit = later
        return permit

    def _compare_ending(self, row: Row, permit: Permit) -> None:
        kind = self.kind
        values = row.values
        told = given(row, "ended_on", "ending", "merged_into", "grounds")
        if not permit.ending:
            row.status = "changed"
            row.changes.append("Its ending is new.")
            if kind.first_to_ask(("ending", permit.pk)):
                kind.corrections.append((row, lambda: self._end(permit, told)))
            return
        merged_into = (
            permit.plant.merged_into.tower if permit.ending == Ending.MERGED and permit.plant.merged_into else None
        )
        on_record = {"ended_on": permit.ended_on, "ending": permit.ending, "merged_into": merged_into}
        for key, value in on_record.items():
            if values.get(key) not in (None, value):
                ended = f"{permit.get_ending_display().lower()}, {long_date(permit.ended_on)}"
                raise Refusal(f"{permit} has another ending on record ({ended}). Correct it on its page.", field=key)

    def _end(self, permit: Permit, told: dict[str, Any]) -> None:
        """An earlier row may have carried it on."""
        while (
            later := Permit.objects.filter(replaces=permit, plant=permit.plant).exclude(change="").first()
        ) is not None:
            permit = later
        enter_old_ending(self.kind.actor, permit, source=self.kind.source, **told)
