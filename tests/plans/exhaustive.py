"""The meaning of a locking sheet, written again from docs/plans.md with sets, and searched state by state.

It shares no code with `interlocking`, and has its own form for a plan: a term is (lever, "N", "R" or "B").
"""

from dataclasses import dataclass


@dataclass
class Sheet:
    kinds: dict  # lever: kind
    homes: dict  # distant: home
    rows: list  # (lever, when, locks)
    routes: list  # (signal, needs, sections, pull)

    def tables(self):
        def text(terms):
            return " ".join(f"{lever}{stand}" for lever, stand in terms)

        return {
            "levers": [
                {"number": str(lever), "kind": kind, "home": str(self.homes.get(lever, ""))}
                for lever, kind in self.kinds.items()
            ],
            "locking": [
                {"lever": str(own), "when": text(when), "locks": text(locks)} for own, when, locks in self.rows
            ],
            "routes": [
                {
                    "name": f"Route {index}",
                    "signal": str(signal),
                    "needs": text(needs),
                    "occupies": ",".join(sections),
                    "pull": " ".join(map(str, pull)),
                }
                for index, (signal, needs, sections, pull) in enumerate(self.routes)
            ],
        }

    def in_force(self, over):
        return [locks for lever, when, locks in self.rows if lever in over and met(when, over)]

    def may_move(self, over, lever):
        if any(named == lever for locks in self.in_force(over) for named, _ in locks):
            return False
        return all(met(locks, over ^ {lever}) for locks in self.in_force(over ^ {lever}))

    def replay(self, moves):
        over = frozenset()
        for lever in moves:
            if not self.may_move(over, lever):
                return None
            over ^= {lever}
        return over

    def reachable(self):
        seen, waiting = {frozenset()}, [frozenset()]
        while waiting:
            over = waiting.pop()
            for lever in self.kinds:
                if (after := over ^ {lever}) not in seen and self.may_move(over, lever):
                    seen.add(after)
                    waiting.append(after)
        return seen

    def faults_in(self, over):
        clear = [route for route in self.routes if route[0] in over and met(route[1], over)]
        signals = {lever for lever in over if self.kinds[lever] in ("home", "dwarf")}
        found = {
            "conflict": any(a[0] != b[0] and set(a[2]) & set(b[2]) for a in clear for b in clear),
            "unset": signals - {route[0] for route in clear},
            "unheld": any(self.may_move(over, lever) for route in clear for lever, _ in route[1]),
            "distant": any(distant in over and home not in over for distant, home in self.homes.items()),
        }
        return {kind for kind, there in found.items() if there}

    def unworkable(self):
        return [
            pull
            for signal, needs, _, pull in self.routes
            if (over := self.replay(pull)) is None or signal not in over or not met(needs, over)
        ]

    def faults(self):
        return set().union(*map(self.faults_in, self.reachable()), ["unworkable"] if self.unworkable() else [])


def met(terms, over):
    return all(stand == "B" or (lever in over) == (stand == "R") for lever, stand in terms)


def random_sheet(random, size):
    """Mostly locked as its routes ask, so that sound sheets and near misses are common."""
    levers = random.sample(range(1, 40), size)
    signals, distants, points = levers[:2], levers[2:3], levers[3:]
    kinds = {**dict.fromkeys(points, "switch"), signals[0]: "home", signals[1]: "dwarf", distants[0]: "distant"}

    def terms(among, most, stands, least=0):
        chosen = random.sample(among, random.randint(least, min(most, len(among))))
        return [(lever, random.choice(stands)) for lever in chosen]

    rows, routes = [], []
    if random.random() < 0.85:
        rows.append((distants[0], terms(points, 1, "NR") if random.random() < 0.2 else [], [(signals[0], "R")]))
    for signal in signals:
        fork, *others = random.sample(points, len(points))
        for way in random.choice([[[]], [[(fork, "N")], [(fork, "R")]]]):
            needs = terms(others, 3, "NRRRB", 1)
            pull = [lever for lever, stand in way + needs if stand == "R"] + [signal]
            routes.append((signal, way + needs, random.sample("xyz", random.randint(1, 2)), pull))
            if random.random() < 0.9:
                rows.append((signal, way, needs))
            if way and random.random() < 0.7:
                rows.append((signal, [], [(fork, "B")]))
    for _ in range(random.randint(0, 2 * size)):
        among = levers if random.random() < 0.2 else points
        rows.append((random.choice(among), terms(among, 2, "NNR"), terms(among, 2, "NRBBBB", 1)))
    return Sheet(kinds, {distants[0]: signals[0]}, rows, routes)
