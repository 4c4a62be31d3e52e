"""A second reading of the track format, by brute force. It shares no code with the product's.

It runs a train over the tables for every way that the points can stand, and tries every order of lever moves.
"""

from itertools import combinations, product


def terms(text):
    found = {}
    for word in text.split():
        lever, is_reversed = int(word.strip("()")), word.startswith("(")
        found[lever] = None if lever in found else is_reversed
    return found


class Oracle:
    def __init__(self, data):
        self.lengths = {row["name"]: int(row["length_ft"]) for row in data["tracks"]}
        self.kinds = {int(row["number"]): row["kind"] for row in data["levers"]}
        self.rows = [(int(row["lever"]), terms(row.get("when", "")), terms(row["locks"])) for row in data["locking"]]
        self.fittings = [
            {key: int(text) if text.isdecimal() else text for key, text in row.items()} | {"id": number}
            for number, row in enumerate(data["fittings"])
        ]
        for each in self.fittings:
            each["way"] = -1 if each.get("faces") == "down" else 1
        points = [lever for lever, kind in self.kinds.items() if kind == "switch"]
        self.routes = {}
        for signal in (each for each in self.fittings if each["kind"] == "home"):
            for stands in product((False, True), repeat=len(points)):
                self._add_route(signal, {lever for lever, stand in zip(points, stands, strict=True) if stand})

    def run(self, start, state):
        """Foot by foot. Gives each foot of rail, and each fitting met: whether facing, and whether on its met track."""
        track, place, way = start["track"], start["at_ft"], start["way"]
        while 0 <= place + way <= self.lengths[track]:
            yield "rail", (track, min(place, place + way)), way
            place += way
            for each in self.fittings:
                is_own = (each["track"], each["at_ft"]) == (track, place)
                is_met = (each.get("meets"), each.get("meets_ft")) == (track, place)
                if not (is_own or is_met):
                    continue
                is_facing = is_own and each["way"] == way and each["kind"] not in ("diamond", "joint")
                turns = each["kind"] == "switch" and is_facing and each["lever"] in state
                yield each, is_facing, is_met or turns
                if turns or (each["kind"] == "joint" and is_own):
                    track, place = each["meets"], each["meets_ft"]
                    way = -1 if place else 1
                elif is_met and each["kind"] != "diamond":
                    track, place = each["track"], each["at_ft"]
                    way = -each["way"] if each["kind"] == "switch" else -1 if place else 1
                if each["kind"] != "home":
                    break

    def _add_route(self, signal, state):
        needs, rails, sides, to = {}, set(), set(), None
        for what, first, second in self.run(signal, state):
            if what == "rail":
                if first in rails:
                    return
                rails.add(first)
            elif what["kind"] == "home" and first:
                to = what["lever"]
                break
            elif what["kind"] in ("switch", "diamond"):
                sides.add((what["id"], second))
                if what["kind"] == "switch" and (what["lever"] in state) != second:
                    return
            if what != "rail" and what["kind"] in ("switch", "derail"):
                needs[what["lever"]] = what["kind"] == "derail" or second
                if first and "lock" in what:
                    needs[what["lock"]] = True
        route = {"signal": signal["lever"], "to": to, "needs": needs, "sides": sides}
        self.routes[signal["id"], frozenset(needs.items())] = route | {"uses": rails | {each for each, _ in sides}}

    def conflict(self, one, other):
        return bool(one["uses"] & other["uses"])

    def signalled(self, state):
        return [
            route
            for route in self.routes.values()
            if route["signal"] in state and all((lever in state) == stand for lever, stand in route["needs"].items())
        ]

    def is_exposed(self, route, state):
        for derail in (each for each in self.fittings if each["kind"] == "derail" and each["lever"] in state):
            seen = set()
            for what, first, second in self.run(derail, state):
                if what == "rail":
                    if (first, second) in seen:
                        break
                    seen.add((first, second))
                elif what["kind"] == "derail" and first:
                    break
                elif what["kind"] in ("switch", "diamond") and not first and (what["id"], not second) in route["sides"]:
                    return True
        return False

    def dangers(self, state):
        """Those faults that a position of the levers has, whatever the locking."""
        routes, found = self.signalled(state), set()
        if any(self.conflict(*pair) for pair in combinations(routes, 2)):
            found.add("conflict")
        if {lever for lever in state if self.kinds[lever] == "home"} - {route["signal"] for route in routes}:
            found.add("unset")
        if any(self.is_exposed(route, state) for route in routes):
            found.add("exposed")
        return found

    def _in_force(self, state):
        return [locks for lever, when, locks in self.rows if lever in state and _fits(when, state)]

    def can_move(self, state, lever):
        after = state ^ {lever}
        is_held = any(lever in locks for locks in self._in_force(state))
        return not is_held and all(_fits(locks, after) for locks in self._in_force(after))

    def moves(self):
        """For each position that can be reached, the levers that can move."""
        found, waiting = {}, [frozenset()]
        while waiting:
            state = waiting.pop()
            if state not in found:
                found[state] = [lever for lever in self.kinds if self.can_move(state, lever)]
                waiting += [state ^ {lever} for lever in found[state]]
        return found

    def faults(self):
        found, cleared = set(), set()
        for state, free in self.moves().items():
            found |= self.dangers(state)
            cleared |= {route["signal"] for route in self.signalled(state)}
            if any(lever in route["needs"] for route in self.signalled(state) for lever in free):
                found.add("unheld")
        if {lever for lever, kind in self.kinds.items() if kind == "home"} - cleared:
            found.add("unworkable")
        return found

    def safe_positions(self):
        every = (frozenset(each) for size in range(len(self.kinds) + 1) for each in combinations(self.kinds, size))
        return {state for state in every if not self.dangers(state)}


def _fits(wanted, state):
    return all(stand in (None, lever in state) for lever, stand in wanted.items())
