import subprocess
import sys
import sysconfig
import urllib.request
from pathlib import Path

from tests.support.running import ROOT, RunningOffice


def test_the_wheel_runs_outside_the_checkout(place):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", place], cwd=ROOT, check=True)
    (wheel,) = place.glob("*.whl")
    venv = place / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    install = ["--python", venv / "bin/python", "install", "--quiet", "--no-deps", "--no-index", wheel]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    # Borrow the dependencies, so that the test needs no network.
    (packages,) = venv.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))

    with RunningOffice(place / "demo", "--demo", command=[venv / "bin/commission"]) as office:
        assert office.api("crossings/")["count"] == 69
        for path in ("/crossings/19/", "/static/office.css", "/permits/31/edition-1.pdf"):
            assert urllib.request.urlopen(office.address + path).status == 200
        servers = [process for process, command in office.commands().items() if "gunicorn" in command]
        assert {Path(process.cwd()) for process in servers} == {packages}
