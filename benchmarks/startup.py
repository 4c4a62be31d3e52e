"""Times `scripts/start --demo` until it prints its address: on a new folder, then on the same one again."""

import socket
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

SCRIPTS = Path(__file__).resolve().parents[1] / "scripts"
RUNS = 5
TARGETS = {"First start": 15, "Later start": 5}


def seconds_to_start(folder: str) -> float:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    began = time.perf_counter()
    command = [str(SCRIPTS / "start"), "--demo", "--data", folder, "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as office:
        assert office.stdout is not None
        if not any("is open at" in line for line in office.stdout):
            raise SystemExit("The office did not start.")
        took = time.perf_counter() - began
        office.terminate()
        office.communicate()
    return took


def main() -> None:
    subprocess.run([SCRIPTS / "setup"], check=True)
    times: dict[str, list[float]] = {name: [] for name in TARGETS}
    for _ in range(RUNS):
        with tempfile.TemporaryDirectory() as folder:
            for name in TARGETS:
                times[name].append(seconds_to_start(folder))
    for name, target in TARGETS.items():
        median = statistics.median(times[name])
        slowest = max(times[name])
        print(f"{name}: median {median:.1f} s, slowest of {RUNS} {slowest:.1f} s (target {target} s)")


if __name__ == "__main__":
    main()
