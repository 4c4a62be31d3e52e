"""What scripts/keep-release runs."""

import subprocess
import sys
import tomllib

from tests.support.running import ROOT, RunningOffice, environment, manage, scratch_folder

KEPT = ROOT / "tests" / "data" / "releases"


def keep_release():
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    if version in tomllib.loads((KEPT / "commits.toml").read_text()):
        sys.exit(f"{version} is released, and its files are final. Raise the version in pyproject.toml first.")
    backup = KEPT / f"{version}.zip"
    backup.unlink(missing_ok=True)
    with scratch_folder() as place, RunningOffice(place / "demo", "--demo"):
        shell = environment(COMMISSION_DATA=str(place / "demo"))
        print(manage(shell, "backup", backup), end="")
        with (KEPT / f"{version}.txt").open("w") as listing:
            command = [sys.executable, "-m", "tests.promises.interface"]
            subprocess.run(command, env=shell, cwd=ROOT, stdout=listing, check=True)
    backup.chmod(0o644)


if __name__ == "__main__":
    keep_release()
