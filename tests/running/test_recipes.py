"""What the manual tells an operator to run, and what it says of the dependencies."""

import re
import subprocess
import sys
import tomllib
from importlib import metadata

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from tests.support.running import ROOT, environment, manage

PINS = [Requirement(line) for line in (ROOT / "requirements.txt").read_text().splitlines() if "==" in line]
FAMILY = re.compile(r"\b(?:MIT|BSD|Apache|[AL]?GPL|MPL|PSF|Unlicense)\b")


def section(page, heading):
    return (ROOT / "docs" / page).read_text().split(f"## {heading}\n")[1].split("\n## ")[0]


def first_script(page, heading):
    return re.search(r"```sh\n(.*?)```", section(page, heading), re.DOTALL)[1]


def test_the_backup_commands_work_on_an_office_in_any_folder(place):
    office = place / "the records"
    manage(environment(), "prepare", "--empty", "--data", office)
    script = first_script("backups.md", "By hand").replace("office=data/office", f"office='{office}'")
    script = script.replace(".venv/bin/python", sys.executable)
    done = subprocess.run(["sh", "-ec", script], cwd=ROOT, env=environment(HOME=str(place)), capture_output=True)
    assert done.returncode == 0, done.stderr
    assert len(list(office.glob("backups/nightly/nightly-*.zip"))) == 1
    assert "are sound" in manage(environment(), "verify", "--data", place / "the records-restored")


def test_the_production_recipe_installs_only_pinned_versions():
    installs = re.findall(r"pip install (.*)", first_script("servers.md", "One machine"))
    assert installs == ["--requirement requirements.txt", "--no-deps ."]


def test_the_pins_hold_all_that_the_office_needs():
    pinned = {canonicalize_name(pin.name): next(iter(pin.specifier)).version for pin in PINS}
    wanted = list(map(Requirement, tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]))
    seen = set()
    while wanted:
        need = wanted.pop()
        name = canonicalize_name(need.name)
        assert name in pinned, f"{need} is not pinned."
        assert need.specifier.contains(pinned[name], prereleases=True), need
        for extra in {"", *need.extras} - {extra for done, extra in seen if done == name}:
            seen.add((name, extra))
            its = map(Requirement, metadata.requires(name) or [])
            wanted += [each for each in its if not each.marker or each.marker.evaluate({"extra": extra})]


def licences_listed():
    table = section("operating.md", "Licences of the dependencies").split("| Wheel |")[0]
    rows = re.findall(r"^\| ([^|]+) \| (`.+`) \|$", table, re.MULTILINE)
    return {name: licence for licence, names in rows for name in re.findall("`([^`]+)`", names)}


def test_the_manual_lists_every_dependency_and_no_other():
    assert sorted(licences_listed()) == sorted(pin.name for pin in PINS)


@pytest.mark.parametrize("name", [pin.name for pin in PINS])
def test_each_is_listed_under_the_licence_that_it_declares(name):
    package = metadata.distribution(name)
    about = package.metadata
    classifiers = [each for each in about.get_all("Classifier", []) if each.startswith("License")]
    declared = " ".join([about.get("License-Expression") or about.get("License") or "", *classifiers]).strip()
    if not declared:
        declared = next(file for file in package.files if file.name.startswith("LICENSE")).read_text()[:100]
    assert set(FAMILY.findall(declared)) == set(FAMILY.findall(licences_listed()[name]))
