"""A standard crossing of two single tracks, for a railroad to start from."""

from interlocking.plans.tables import Cells, Tables


def standard_crossing(first: str, second: str) -> Tables:
    """Each road has a home and a distant each way, a lever for its two derails, and one for their locks.

    No distance is filled in: those are facts on the ground, and a figure left standing would pass unmeasured.
    """
    levers: list[Cells] = []
    locking: list[Cells] = [{"lever": "3", "locks": "9"}]
    routes: list[Cells] = []
    approaches: list[Cells] = []
    for railroad, start, ways in ((first, 0, ("eastward", "westward")), (second, 6, ("northward", "southward"))):
        distant, home, derails, locks, far_home, far_distant = (str(start + offset) for offset in range(1, 7))
        levers += [
            {"number": number, "kind": kind, "railroad": railroad, **more}
            for number, kind, more in (
                (distant, "distant", {"home": home}),
                (home, "home", {}),
                (derails, "derail", {"functions": "2"}),
                (locks, "lock", {"functions": "2"}),
                (far_home, "home", {}),
                (far_distant, "distant", {"home": far_home}),
            )
        ]
        needs = f"({derails}) ({locks})"
        locking += [
            {"lever": distant, "locks": f"({home})"},
            {"lever": home, "locks": f"{needs} {far_home}"},
            {"lever": locks, "locks": f"{derails} ({derails})"},
            {"lever": far_home, "locks": needs},
            {"lever": far_distant, "locks": f"({far_home})"},
        ]
        for way, signal, warning in zip(ways, (home, far_home), (distant, far_distant), strict=True):
            name = f"{railroad} {way}"
            pull = f"{derails} {locks} {signal} {warning}"
            routes.append({"name": name, "signal": signal, "needs": needs, "occupies": "diamond", "pull": pull})
            approaches.append({"name": name, "railroad": railroad, "track": "high-speed", "double_track": "no"})
    locking.sort(key=lambda row: int(row["lever"]))
    return Tables.of({"levers": levers, "locking": locking, "routes": routes, "approaches": approaches})
