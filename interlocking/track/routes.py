"""Derives the track's routes, and the ways in which a train past a derail could strike one from the side."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from interlocking.plans.route import Route
from interlocking.plans.tables import PlanError, Problem
from interlocking.plans.terms import Stand, Terms
from interlocking.track.layout import Heading, Layout, Leg, Side, section_name
from interlocking.track.parts import STOP_SIGNALS, Fitting

MOST_ROUTES = 2_000
MOST_STEPS = 300_000  # Of all walks together. Ways that prove to be no route count too.
LONGEST_NAME = 110
TOO_MANY_ROUTES = f"The track gives more than the limit of {MOST_ROUTES:,} routes. Divide them with further signals."
TOO_MANY_WAYS = f"The track has too many ways through it: over {MOST_STEPS:,} steps. Divide it into smaller plants."


@dataclass(frozen=True, eq=False, kw_only=True)
class TrackRoute(Route):
    start: Fitting
    to: int | None  # The lever of the signal at which it ends.
    legs: tuple[Leg, ...]

    @cached_property
    def flanks(self) -> list[Side]:
        """The sides of its switches and diamonds that it does not use itself."""
        return [(side[0], not side[1]) for leg in self.legs if (side := leg.side)]

    @cached_property
    def choices(self) -> Terms:
        """The facing switches, which choose it among its signal's routes."""
        facing = (leg.fitting for leg in self.legs if leg.is_facing and leg.kind == "switch")
        return {each.worked_by: self.needs[each.worked_by] for each in facing if each}


@dataclass(frozen=True)
class Runaway:
    """A train that has run past a closed derail, and how the levers must stand for it to get this far."""

    derail: Fitting
    when: Terms


@dataclass(frozen=True, slots=True)
class _Way:
    """So far. It is a chain, so that ways share their beginnings."""

    heading: Heading
    terms: dict[int, Stand]
    used: int = 0  # A bit for each rail.
    last: Leg | None = None
    before: "_Way | None" = None

    def legs(self) -> tuple[Leg, ...]:
        legs = []
        way = self
        while way.last and way.before:
            legs.append(way.last)
            way = way.before
        return tuple(reversed(legs))


class Survey:
    """Raises PlanError for a track that is past the limits."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self._steps = 0
        found: list[tuple[Fitting, _Way]] = []
        for signal in sorted(layout.of_kind(*STOP_SIGNALS), key=lambda each: each.worked_by):
            for way in self._ways_from(signal):
                found.append((signal, way))
                if len(found) > MOST_ROUTES:
                    raise PlanError(Problem(TOO_MANY_ROUTES))
        self.routes = self._named(found)
        self.runaways: dict[Side, list[Runaway]] = defaultdict(list)
        for derail in layout.of_kind("derail"):
            self._run_past(derail)

    def _step(self) -> None:
        self._steps += 1
        if self._steps > MOST_STEPS:
            raise PlanError(Problem(TOO_MANY_WAYS))

    def _ways_from(self, signal: Fitting) -> Iterator[_Way]:
        waiting = [_Way(self.layout.past(signal), {})]
        while waiting:
            way = waiting.pop()
            legs = self.layout.legs[way.heading]
            if not legs or (way.last and way.last.stop_signal):
                yield way
                continue
            self._step()
            for leg in reversed(legs):
                terms = _with(way.terms, _needs(leg))
                if terms is not None and not way.used >> leg.rail & 1:
                    waiting.append(_Way(leg.onward, terms, way.used | 1 << leg.rail, leg, way))

    def _run_past(self, derail: Fitting) -> None:
        """It follows facing switches as they stand, bursts trailing ones, and ignores signals."""
        waiting = [_Way(self.layout.past(derail), {derail.worked_by: Stand.REVERSED})]
        while waiting:
            way = waiting.pop()
            self._step()
            for leg in self.layout.legs[way.heading]:
                bit = 1 << (2 * leg.rail + (way.heading[1] > 0))  # It may come back along a rail the other way.
                if way.used & bit or (leg.kind == "derail" and leg.is_facing):
                    continue
                if leg.side and not leg.is_facing:
                    self.runaways[leg.side].append(Runaway(derail, way.terms))
                terms = _with(way.terms, _needs(leg)[:1] if leg.is_facing else ())
                if terms is not None:
                    waiting.append(_Way(leg.onward, terms, way.used | bit))

    def _named(self, found: list[tuple[Fitting, _Way]]) -> list[TrackRoute]:
        all_legs = [way.legs() for _, way in found]
        names = [self._plain_name(signal, legs) for (signal, _), legs in zip(found, all_legs, strict=True)]
        counts = Counter(name.casefold() for name in names)
        seen: Counter[str] = Counter()
        sections = {row: section_name(str(fitting)) for row, fitting in self.layout.fittings.items()}
        routes = []
        for (signal, way), legs, name in zip(found, all_legs, names, strict=True):
            seen[name.casefold()] += 1
            occupies = [sections[leg.side[0]] for leg in legs if leg.side]
            occupies += [self.layout.rails[leg.rail].name for leg in legs]
            end = legs[-1].stop_signal if legs else None
            route = TrackRoute(
                name=name if counts[name.casefold()] == 1 else f"{name} (way {seen[name.casefold()]})",
                signal=signal.worked_by,
                occupies=tuple(dict.fromkeys(occupies)) or (sections[signal.row],),
                needs=way.terms,
                start=signal,
                to=end.lever if end else None,
                legs=legs,
            )
            routes.append(route)
        return routes

    def _plain_name(self, signal: Fitting, legs: Sequence[Leg]) -> str:
        if legs and (end := legs[-1].stop_signal):
            return f"{signal.lever} to {end.lever}"
        track = self.layout.rails[legs[-1].rail].track.name if legs else signal.track
        return f"{signal.lever} to {track}"[:LONGEST_NAME].strip()

    @cached_property
    def conflicts(self) -> list[int]:
        """For each route, a bit for every other that shares a rail, a switch or a diamond with it."""
        over: dict[str, int] = defaultdict(int)
        for index, route in enumerate(self.routes):
            for section in route.occupies:
                over[section] |= 1 << index
        masks = []
        for index, route in enumerate(self.routes):
            mask = 0
            for section in route.occupies:
                mask |= over[section]
            masks.append(mask & ~(1 << index))
        return masks

    def routes_in(self, mask: int) -> list[TrackRoute]:
        return [route for route, bit in zip(self.routes, reversed(f"{mask:b}"), strict=False) if bit == "1"]

    @property
    def conflicting_pairs(self) -> int:
        return sum(mask.bit_count() for mask in self.conflicts) // 2


def _needs(leg: Leg) -> list[tuple[int, Stand]]:
    """The points' own lever first, and then their lock."""
    fitting = leg.fitting
    if fitting is None or fitting.lever is None:
        return []
    is_reversed = fitting.kind == "derail" or leg.by_met_track
    needs = [(fitting.lever, Stand.REVERSED if is_reversed else Stand.NORMAL)]
    if leg.is_facing and fitting.lock:
        needs.append((fitting.lock, Stand.REVERSED))
    return needs


def _with(terms: dict[int, Stand], more: Sequence[tuple[int, Stand]]) -> dict[int, Stand] | None:
    """None if a lever would have to stand both ways."""
    if any(terms.get(lever, stand) != stand for lever, stand in more):
        return None
    return {**terms, **dict(more)} if more else terms
