"""Times the locking proof, from tables to verdict. Run as `.venv/bin/python -m benchmarks.proof`."""

import statistics
import time

from benchmarks.frames import chain, ladder
from interlocking.locking.faults import Kind
from interlocking.locking.proof import prove
from interlocking.plans.building import build_plan

RUNS = 5
TARGETS = {60: 0.5, 200: 3, 1000: None}


def main() -> None:
    for levers, target in TARGETS.items():
        print(f"{levers} levers" + (f" (target {target} s)" if target else ""))
        plants = {
            "sound": ladder(levers),
            "sound, kept apart both ways": ladder(levers, both_ways=True),
            **{
                f"{kind}, both ways": ladder(levers, both_ways=True, flaw=kind) for kind in Kind if kind != Kind.EXPOSED
            },
            "conflict behind every lever": chain(levers),
        }
        for name, tables in plants.items():
            times = []
            outcomes = []
            for _ in range(RUNS):
                start = time.perf_counter()
                outcomes.append(prove(build_plan(tables)))
                times.append(time.perf_counter() - start)
            outcome = outcomes[-1]
            print(
                f"  {name:30} {outcome.verdict:9} median {statistics.median(times):.3f} s, slowest {max(times):.3f} s"
            )


if __name__ == "__main__":
    main()
