"""Random small layouts, against an independent exhaustive search."""

from collections import Counter
from copy import deepcopy
from itertools import combinations
from random import Random

from interlocking.drawings.track import Picture, Showing
from interlocking.locking.frame import Frame
from interlocking.locking.proof import prove
from interlocking.plans.building import build_plan
from interlocking.plans.tables import Tables
from interlocking.plans.terms import Stand
from interlocking.track.design import design_locking
from interlocking.track.trials import draw_up_from_the_track
from tests.plans.track_oracle import Oracle

SEEDS = range(150)
LENGTH, MOST_LEVERS = 12, 8


def random_layout(dice):
    """It may loop, reverse, and have one lever work several things."""
    names = "ABCD"[: dice.randint(2, 4)]
    middles = [(name, str(place)) for name in names for place in range(1, LENGTH)]
    ends = [(name, str(place)) for name in names for place in (0, LENGTH)]
    dice.shuffle(middles)
    dice.shuffle(ends)
    kinds, fittings = {}, []

    def lever(kind):
        alike = [number for number, its in kinds.items() if its == kind]
        if alike and (dice.random() < 0.25 or len(kinds) >= MOST_LEVERS):
            return dice.choice(alike)
        kinds[number := str(len(kinds) + 1)] = kind
        return number

    counts = {"home": (2, 4), "switch": (0, 3), "derail": (0, 3), "diamond": (0, 2), "joint": (0, 1)}
    for kind in (kind for kind, between in counts.items() for _ in range(dice.randint(*between))):
        if len(ends) < {"switch": 1, "joint": 2}.get(kind, 0):
            continue
        row = dict(zip(("track", "at_ft"), (ends if kind == "joint" else middles).pop(), strict=True)) | {"kind": kind}
        if kind in ("switch", "diamond", "joint"):
            row["meets"], row["meets_ft"] = (middles if kind == "diamond" else ends).pop()
        if kind in ("home", "switch", "derail"):
            row |= {"faces": dice.choice(["up", "down"]), "lever": lever(kind)}
        if kind in ("switch", "derail") and dice.random() < 0.15:
            row["lock"] = lever("lock")
        fittings.append(row)
    return {
        "tracks": [{"name": name, "length_ft": str(LENGTH)} for name in names],
        "fittings": fittings,
        "levers": [{"number": number, "kind": kind} for number, kind in kinds.items()],
        "locking": [],
    }


def as_the_oracle_has_it(route):
    return route.start.row - 1, frozenset((lever, stand == Stand.REVERSED) for lever, stand in route.needs.items())


def with_one_term_less(data):
    for index, row in enumerate(data["locking"]):
        for lever in dict.fromkeys(word.strip("()") for word in row["locks"].split()):
            weaker = deepcopy(data)
            weaker["locking"][index]["locks"] = " ".join(w for w in row["locks"].split() if w.strip("()") != lever)
            weaker["locking"] = [each for each in weaker["locking"] if each["locks"]]
            yield int(row["lever"]), weaker


def check_routes(plan, oracle):
    survey = plan.track.survey
    assert sorted(map(as_the_oracle_has_it, plan.routes), key=hash) == sorted(oracle.routes, key=hash)
    for route, conflicts in zip(survey.routes, survey.conflicts, strict=True):
        its = oracle.routes[as_the_oracle_has_it(route)]
        rivals = {key for key, other in oracle.routes.items() if other is not its and oracle.conflict(its, other)}
        assert (route.to, set(map(as_the_oracle_has_it, survey.routes_in(conflicts)))) == (its["to"], rivals)


def check_verdict(data):
    found, oracle = prove(build_plan(Tables.of(data))).faults, Oracle(data)
    assert {fault.kind for fault in found} == oracle.faults()
    return {fault.kind for fault in found}


def check_test_sheet(plan):
    """Every conflicting pair is tried: with one signalled, a lever that the other needs moved is refused."""
    outcome, frame, survey, tried = prove(plan), Frame(plan), plan.track.survey, set()
    for trial in draw_up_from_the_track(plan, outcome.pulls).trials:
        states = frame.throw(trial.moves)
        assert len(states) == len(trial.moves) + 1
        assert all(frame.obstacle(states[-1], lever) for lever in trial.refused)
        for rival in plan.routes:
            wrong = {lever for lever, stand in {**rival.needs, rival.signal: Stand.REVERSED}.items()
                     if frame.is_reversed(states[-1], lever) != (stand == Stand.REVERSED)}  # fmt: skip
            if wrong & set(trial.refused):
                tried.add(frozenset((trial.route, rival.name)))
    for route, conflicts in zip(survey.routes, survey.conflicts, strict=True):
        for rival in survey.routes_in(conflicts) if outcome.pulls[route.name] else ():
            assert frozenset((route.name, rival.name)) in tried


def test_routes_faults_and_designed_sheets_agree_with_an_exhaustive_search():
    seen = Counter()
    for seed in SEEDS:
        dice = Random(seed)
        data = random_layout(dice)
        plan = build_plan(Tables.of(data))
        check_routes(plan, Oracle(data))
        seen.update(check_verdict(data))

        design = design_locking(plan)
        data["locking"] = design.plan.tables().data()["locking"]
        oracle = Oracle(data)
        moves = oracle.moves()
        assert set(moves) == oracle.safe_positions(), f"Seed {seed}: it must allow just what is safe."
        assert check_verdict(data) <= ({"unworkable"} if design.notes else set()), seed
        check_test_sheet(design.plan)
        weakened = list(with_one_term_less(data))
        for lever, weaker in weakened:
            assert Oracle(weaker).moves() != moves, f"Seed {seed}: the others imply a term of lever {lever}."
        for _, weaker in dice.sample(weakened, min(2, len(weakened))):
            seen.update(check_verdict(weaker))
        seen["locked out"] += bool(design.notes)
        seen["special"] += any("when" in row for row in data["locking"])
        seen["together"] += any(len(oracle.signalled(state)) > 1 for state in moves)

    # Agreement means little unless every kind of case came up.
    kinds = ("conflict", "unset", "unheld", "exposed", "unworkable", "locked out", "special", "together")
    assert min(seen[kind] for kind in kinds) >= 5, seen


def test_any_layout_is_drawn_with_no_two_labels_touching():
    for seed in SEEDS:
        layout = build_plan(Tables.of(random_layout(Random(seed)))).track.layout
        labels = Picture(layout, Showing(), "A track").labels
        assert len(labels) == len(layout.tracks) + sum(bool(each.lever) for each in layout.fittings.values())
        assert not any(one.overlaps(other) for one, other in combinations(labels, 2)), seed
