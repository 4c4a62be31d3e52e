"""Whether the tracks can lie on the ground as their tables have them.

Two tracks that cross have a diamond, whether or not anyone typed it. If the tables cannot be drawn with only the
crossings that they give, one has been left out, and so has the collision there.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Iterator
from functools import cached_property
from itertools import combinations, pairwise

import networkx

from interlocking.track.layout import Layout
from interlocking.track.parts import CROSSINGS, MEETINGS, STOP_SIGNALS, Fitting, Spot

FAR_AWAY = "far away"  # Where the open ends of high-speed tracks lead.


class Ground:
    MOST_TANGLED = 8  # The most tracks that are named.

    def __init__(self, layout: Layout, *, also_running_on: Collection[str] = ()) -> None:
        self.layout = layout
        self.running_on = {name for name, track in layout.tracks.items() if track.is_high_speed} | {*also_running_on}
        self.open_ends = set(layout.open_ends())
        self.meetings = networkx.Graph()  # Of the tracks' names.
        self.meetings.add_nodes_from(layout.tracks)
        self.meetings.add_edges_from((each.track, each.meets) for each in layout.of_kind(*MEETINGS))

    def groups_apart(self) -> list[list[str]]:
        """The groups of tracks that meet nowhere, if there are several. An unsignalled siding is not counted."""
        tracks = self.layout.tracks
        signalled = {signal.track for signal in self.layout.of_kind(*STOP_SIGNALS)}
        # A siding of another railroad, or of one that is not named, may be the very road that is crossed.
        railroads = {tracks[name].railroad for name in signalled} - {None}
        counted = signalled | {
            name for name, track in tracks.items() if track.is_high_speed or track.railroad not in railroads
        }
        groups = [self._in_order(group) for group in networkx.connected_components(self.meetings) if group & counted]
        return groups if len(groups) > 1 else []

    @cached_property
    def tangled_tracks(self) -> list[str]:
        """Tracks that cannot all be laid without a further crossing, the likeliest to lack one first.

        It is empty if the whole plant can be laid. Each track that is found is the first, in order of importance, that
        cannot be added to those before it, so the search takes few tests of planarity.
        """
        tracks = self.layout.tracks
        candidates = sorted(tracks, key=lambda name: (not tracks[name].is_high_speed, -tracks[name].length_ft))
        if self.can_be_laid(candidates):
            return []
        tangled: list[str] = []
        while self.can_be_laid(tangled) and len(tangled) < self.MOST_TANGLED:
            last = self._first_too_many(candidates, tangled)
            tangled.append(candidates[last])
            candidates = candidates[:last]
        return tangled

    @cached_property
    def through_tracks(self) -> set[str]:
        """The signalled tracks that trains can enter at either end. Whatever their class, they probably run on."""
        ends = Counter(name for name, _ in self.open_ends)
        return {signal.track for signal in self.layout.of_kind(*STOP_SIGNALS) if ends[signal.track] == 2}

    @cached_property
    def tangled_if_through_tracks_run_on(self) -> list[str]:
        """As `tangled_tracks`, for tables that can be laid only because a through track is called secondary."""
        if self.through_tracks <= self.running_on or self.tangled_tracks:
            return []
        return Ground(self.layout, also_running_on=self.through_tracks).tangled_tracks

    def _first_too_many(self, candidates: list[str], laid: list[str]) -> int:
        def is_too_many(index: int) -> bool:
            return not self.can_be_laid([*laid, *candidates[: index + 1]])

        return bisect_left(range(len(candidates)), True, key=is_too_many)

    def can_be_laid(self, names: Collection[str]) -> bool:
        """Whether these tracks alone can be drawn with no crossing but their diamonds and overpasses."""
        laid = set(names)
        meetings = [each for each in self.layout.of_kind(*MEETINGS) if {each.track, each.meets} <= laid]
        meeting_at = {spot: each for each in meetings for spot in each.spots}
        graph = networkx.Graph()
        for name in laid:
            networkx.add_path(graph, self._nodes_along(name, meeting_at))
        for meeting in meetings:
            if meeting.kind in CROSSINGS:
                # A ring round the crossing fixes the order of its four arms, so the tracks go straight through.
                arms = [(spot, side) for side in ("before", "after") for spot in meeting.spots]
                networkx.add_cycle(graph, arms)
        return bool(networkx.is_planar(graph))

    def _nodes_along(self, name: str, meeting_at: dict[Spot, Fitting]) -> Iterator[Hashable]:
        spots = self.layout.spots_on[name]
        runs_on = name in self.running_on
        if runs_on and spots[0] in self.open_ends:
            yield FAR_AWAY
        for spot in filter(meeting_at.__contains__, spots):
            meeting = meeting_at[spot]
            if meeting.kind in CROSSINGS:
                yield from ((spot, "before"), meeting, (spot, "after"))
            else:
                yield meeting
        if runs_on and spots[-1] in self.open_ends:
            yield FAR_AWAY

    @cached_property
    def crossings_in_doubt(self) -> list[tuple[str, str, str]]:
        """Each main track that misses one which its neighbour crosses: itself, the neighbour, and the one crossed.

        It may curve away, so the tables can be true. More often its diamond was forgotten. Two main tracks are
        neighbours if they may be one railroad's, do not meet, and cross the same track or have a crossover.
        """
        line_of = self._lines()
        met: dict[str, set[str]] = defaultdict(set)
        crossed: dict[str, set[str]] = defaultdict(set)
        switched_to: dict[str, set[str]] = defaultdict(set)
        for meeting in self.layout.of_kind("switch", *CROSSINGS):
            ends = [line_of[name] for name, _ in meeting.spots]
            for one, other in pairwise([*ends, ends[0]]):
                met[one].add(other)
                if meeting.kind in CROSSINGS:
                    crossed[one].add(other)
            if meeting.kind == "switch":
                switched_to[ends[1]].add(ends[0])
        pairs = {
            pair
            for lines in (*crossed.values(), *switched_to.values())
            for pair in combinations(self._in_order(lines - switched_to.keys()), 2)
            if pair[1] not in met[pair[0]] and self._may_be_a_double_line(*pair)
        }
        # A spur may well leave one track of a double line and cross only the other, so only a through line counts.
        open_ends = Counter(line_of[name] for name, _ in self.open_ends)
        through = {line for line, ends in open_ends.items() if ends == 2}
        return sorted(
            (one, neighbour, third)
            for pair in pairs
            for one, neighbour in (pair, pair[::-1])
            for third in (crossed[neighbour] & through) - met[one] - {neighbour}
        )

    def _lines(self) -> dict[str, str]:
        """For each track, the first of those that joints make one line with it."""
        joints = networkx.Graph((each.track, each.meets) for each in self.layout.of_kind("joint"))
        line_of = {name: name for name in self.layout.tracks}
        for line in networkx.connected_components(joints):
            line_of |= dict.fromkeys(line, self._in_order(line)[0])
        return line_of

    def _may_be_a_double_line(self, *names: str) -> bool:
        tracks = [self.layout.tracks[name] for name in names]
        railroads = {track.railroad for track in tracks} - {None}
        are_mains = set(names) <= self.running_on | self.through_tracks
        return len(railroads) < 2 and are_mains and not any(track.is_waterway for track in tracks)

    def _in_order(self, names: Collection[str]) -> list[str]:
        return sorted(names, key=lambda name: self.layout.tracks[name].row)
