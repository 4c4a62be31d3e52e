"""A real office, started from the wheel and outside the checkout."""

import stat
import subprocess
import sys
import sysconfig
import urllib.request
from pathlib import Path

import pytest

from tests.support.files import pdf_text
from tests.support.running import ROOT, RunningOffice, free_port, refusal


@pytest.fixture
def venv(place):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", place], cwd=ROOT, check=True)
    (wheel,) = place.glob("*.whl")
    venv = place / "venv"
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", venv], check=True)
    install = ["--python", venv / "bin/python", "install", "--quiet", "--no-deps", "--no-index", wheel]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    # Borrow the dependencies, so that the test needs no network.
    (packages,) = venv.glob("lib/python*/site-packages")
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    return venv


def test_a_real_office_has_no_demo_in_it_and_keeps_its_secrets(place, venv):
    folder = place / ("Records of the Commission, " * 4).strip()  # Too long for a socket, and with spaces.
    with RunningOffice(folder, command=[venv / "bin/commission"]) as office:
        servers = [process for process, command in office.commands().items() if "gunicorn" in command]
        assert {Path(process.cwd()) for process in servers} == set(venv.glob("lib/python*/site-packages"))
        assert office.api("crossings/")["count"] == 69
        for path in ("/crossings/19/", "/static/office.css", "/annual-report.pdf"):
            assert urllib.request.urlopen(office.address + path).status == 200

        assert "Create the administrator" in urllib.request.urlopen(office.setup_link).read().decode()
        assert "1 January 1904" in urllib.request.urlopen(office.address).read().decode()
        assert office.sql("SELECT (SELECT count(*) FROM office_user), (SELECT count(*) FROM permits_case)") == [(0, 0)]
        data = office.folder
        for private in (data.database, data.socket, data.private, data.documents, data.mail, data.logs):
            assert stat.S_IMODE(private.stat().st_mode) == 0o700, private
    assert not data.socket.exists()
    assert "can never be a demo" in refusal("--demo", "--data", folder, "--port", free_port())


def test_the_demo_opens_and_prints_its_permits(place, venv):
    with RunningOffice(place / "demo", "--demo", command=[venv / "bin/commission"]) as office:
        assert "Practice office" in urllib.request.urlopen(office.address).read().decode()
        (permit,) = office.api("permits/?tower=901")["results"]
        printed = urllib.request.urlopen(f"{office.address}/permits/{permit['number']}/edition-1.pdf").read()
        assert "Tower 901" in pdf_text(printed)
