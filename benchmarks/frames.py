"""Large plants for the proof's benchmark and tests, as plan tables."""

from interlocking.plans.tables import Cells, Tables

BAY = 10


def ladder(levers: int, *, both_ways: bool = False, flaw: str = "") -> Tables:
    """A row of bays of ten levers, in which every route depends on its neighbours' points.

    In each bay a main line crosses a branch. A switch sends the main line's trains on into the next bay, under special
    locking. With `both_ways`, the two roads' derails are kept apart only by holding each other, which no single state
    shows. `flaw` names the kind of fault to leave in the last bay.
    """
    bays = levers // BAY
    kinds = ("distant", "home", "derail", "lock", "switch", "distant", "home", "derail", "lock", "dwarf")
    frame: list[Cells] = []
    locking: list[Cells] = []
    routes: list[Cells] = []
    for bay in range(bays):
        numbers = range(bay * BAY + 1, (bay + 1) * BAY + 1)
        distant, home, derail, lock, switch, far_distant, far_home, far_derail, far_lock, dwarf = numbers
        next_derail, next_lock, next_home = ((each + BAY - 1) % (bays * BAY) + 1 for each in (derail, lock, home))
        wrong = flaw if bay == bays - 1 else ""
        frame += [
            {"number": str(number), "kind": kind, "home": str(number + 1) if kind == "distant" else ""}
            for number, kind in zip(numbers, kinds, strict=True)
        ]
        own = f"({derail}) ({lock})"
        onward = f"({next_derail}) ({next_lock})"
        branch = f"({far_derail}) ({far_lock})"
        apart = [(derail, "", f"{far_derail}B"), (far_derail, "", f"{derail}B")]
        rows = [
            *([] if wrong == "distant" else [(distant, "", f"({home})")]),
            (home, "", f"{own} {dwarf}" + ("" if wrong == "unheld" else f" {switch}B")),
            (home, f"({switch})", f"{onward} {next_home} {next_home + 8}"),
            *([] if wrong == "conflict" else apart if both_ways else [(derail, "", str(far_derail))]),
            (lock, "", f"{derail}B"),
            (far_distant, "", f"({far_home})"),
            (far_home, "", f"({far_lock})" if wrong == "unset" else branch),
            (far_lock, "", f"{far_derail}B"),
            (dwarf, "", f"{own} {switch}"),
        ]
        locking += [{"lever": str(lever), "when": when, "locks": locks} for lever, when, locks in rows]
        here = f"bay {bay}"
        beyond = f"bay {(bay + 1) % bays}"
        pull = f"{lock} {derail}" if wrong == "unworkable" else f"{derail} {lock}"
        ways = [
            ("main", home, f"{own} {switch}", here, f"{pull} {home} {distant}"),
            ("onward", home, f"{own} ({switch}) {onward}", f"{here}, {beyond}", f"{pull} {switch} {onward} {home}"),
            ("branch", far_home, branch, here, f"{branch} {far_home} {far_distant}"),
            ("back", dwarf, f"{own} {switch}", here, f"{pull} {dwarf}"),
        ]
        routes += [
            {"name": f"{here} {name}", "signal": str(signal), "needs": needs, "occupies": occupies, "pull": pulled}
            for name, signal, needs, occupies, pulled in ways
        ]
    return Tables.of({"levers": frame, "locking": locking, "routes": routes})


def chain(levers: int) -> Tables:
    """One conflict, which lies behind every lever of the frame and behind a lever that must be pulled and put back."""
    frame = [{"number": str(number), "kind": "lock"} for number in range(1, levers - 1)]
    frame += [{"number": str(number), "kind": "home"} for number in (levers - 1, levers)]
    locking = [{"lever": "2", "when": "1", "locks": "3B"}, {"lever": "3", "when": "1", "locks": "2B"}]
    locking += [{"lever": "4", "locks": "1 (2) (3)"}]
    locking += [{"lever": str(number), "locks": f"({number - 1})"} for number in range(5, levers)]
    routes = [
        {"name": f"Route {signal}", "signal": str(signal), "occupies": "diamond", "pull": str(signal)}
        for signal in (levers - 1, levers)
    ]
    return Tables.of({"levers": frame, "locking": locking, "routes": routes})


def rings(levers: int) -> Tables:
    """The Chinese rings: the only way to the last lever doubles in length with each lever before it."""
    locking = [
        {"lever": str(holder), "locks": f"{held}B"} for held in range(3, levers + 1) for holder in range(1, held - 1)
    ]
    # A lever is also held while the one before it is normal. Only a reversed lever can lock, so a key stands in.
    key = levers + 1
    signal = levers + 2
    rival = levers + 3
    locking += [{"lever": str(key), "when": str(held - 1), "locks": f"{held}B"} for held in range(2, levers + 1)]
    locking += [{"lever": str(ring), "locks": f"({key})"} for ring in range(1, levers + 1)]
    locking += [{"lever": str(signal), "locks": f"({key})"}, {"lever": str(rival), "locks": f"({key})"}]
    locking += [{"lever": str(signal), "when": f"({rival})", "locks": f"({levers})"}]
    frame = [{"number": str(number), "kind": "home" if number > key else "lock"} for number in range(1, rival + 1)]
    routes = [
        {"name": f"Route {each}", "signal": str(each), "occupies": "diamond", "pull": f"{key} {each}"}
        for each in (signal, rival)
    ]
    return Tables.of({"levers": frame, "locking": locking, "routes": routes})
