"""Times the work on a track. Run as `.venv/bin/python -m benchmarks.track`."""

import statistics
import time
from collections.abc import Callable
from typing import Any

from benchmarks.terminal import terminal
from interlocking.locking.proof import prove
from interlocking.plans.building import build_plan
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Tables
from interlocking.track.design import design_locking
from interlocking.track.editing import Drawing
from interlocking.track.starts import double_track

RUNS = 3


def with_a_wye() -> Tables:
    drawing = Drawing(double_track("A", "B"))
    ends = ({"track": name, "at_ft": "2700", "faces": "up"} for name in ("A main", "B main"))
    drawing.connect("Wye", 500, *ends, locked=True)
    return drawing.tables


def derive(tables: Tables) -> tuple[Plan, int]:
    plan = build_plan(tables)
    assert plan.track is not None
    return plan, plan.track.survey.conflicting_pairs


def timed(work: Callable[[Any], Any], given: Any) -> tuple[float, Any]:
    times = []
    result = None
    for _ in range(RUNS):
        start = time.perf_counter()
        result = work(given)
        times.append(time.perf_counter() - start)
    return statistics.median(times), result


def main() -> None:
    plants = {
        "Double track with a wye (target 0.2 s in all)": with_a_wye(),
        "Terminal (targets: derived in 1 s, designed and proved in 10 s)": terminal(10),
        "The same, with a derail behind every home": terminal(10, derails=True),
    }
    for name, tables in plants.items():
        deriving, (plan, pairs) = timed(derive, tables)
        designing, design = timed(design_locking, plan)
        proving, outcome = timed(prove, design.plan)
        print(name)
        print(f"  {len(plan.levers)} levers, {len(plan.routes)} routes, {pairs:,} conflicting pairs")
        print(f"  derived in {deriving:.3f} s; {len(design.plan.locking):,} rows designed in {designing:.3f} s")
        print(f"  {outcome.verdict} in {proving:.3f} s")


if __name__ == "__main__":
    main()
