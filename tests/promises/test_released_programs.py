"""A program written against a release keeps working in every later one."""

import subprocess
import tomllib
from contextlib import suppress
from textwrap import dedent

import griffe
import pytest

from tests.promises.interface import interface
from tests.support.running import RELEASES, ROOT

KEPT = ROOT / "tests" / "data" / "releases"
COMMITS = tomllib.loads((KEPT / "commits.toml").read_text())
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())


def breakages(old, new):
    """A constant may take a new value, and a class a new base, as long as no name or argument is lost."""
    follow_renamings(old, imports=False)  # What a release merely imported was never its to offer.
    follow_renamings(new, imports=True)
    harmless = (griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE, griffe.BreakageKind.CLASS_REMOVED_BASE)
    found = griffe.find_breaking_changes(old, new)
    return [f"{each.obj.path}: {each.kind.value}" for each in found if each.kind not in harmless]


def follow_renamings(module, *, imports):
    """Puts each function under its old name too, after `old = new` or an import. griffe would not compare those."""
    for name, member in list(module.members.items()):
        if not member.is_alias and member.is_module:
            follow_renamings(member, imports=imports)
            continue
        if member.is_alias and not imports:
            continue
        if not member.is_alias and member.is_attribute and isinstance(member.value, griffe.ExprName):
            member = module.members.get(member.value.name, member)
        with suppress(griffe.AliasResolutionError):
            target = member.final_target if member.is_alias else member
            if target.is_function:
                module.members[name] = target


def packages_in(folder):
    names = PROJECT["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    loader = griffe.GriffeLoader(search_paths=[folder], allow_inspection=False)
    packages = {name: loader.load(name, try_relative_path=False) for name in names if (folder / name).is_dir()}
    loader.resolve_aliases(implicit=True, external=False)
    return packages


@pytest.mark.parametrize("release", COMMITS)
def test_python_names_and_arguments_are_kept(release, tmp_path):
    archive = subprocess.run(["git", "archive", COMMITS[release]], cwd=ROOT, capture_output=True)
    assert archive.returncode == 0, f"This needs a clone with its history. {archive.stderr.decode()}"
    subprocess.run(["tar", "--extract", "--directory", tmp_path], input=archive.stdout, check=True)
    released, present = packages_in(tmp_path), packages_in(ROOT)
    assert "permits" in released
    broken = [line for name, package in released.items() for line in breakages(package, present[name])]
    assert not broken, "\n".join(broken)


def test_a_lost_name_or_argument_is_noticed_and_a_moved_one_is_not(tmp_path):
    before = "LIMIT = 1\ndef issue(case, on): ...\ndef cancel(permit): ...\ndef retire(plant): ..."
    before += "\ndef ring(task): ...\ndef caller(request): ..."
    after = """
        from permits.endings import retire
        LIMIT = 2
        def issue(case, day): ...
        def enqueue(task): ...
        def client_ip(): ...
        ring = enqueue
        caller = client_ip
    """
    for side, source in (("before", before), ("after", dedent(after))):
        (tmp_path / side / "permits").mkdir(parents=True)
        (tmp_path / side / "permits" / "__init__.py").write_text(source)
    (tmp_path / "after" / "permits" / "endings.py").write_text("def retire(plant): ...")
    found = breakages(*(packages_in(tmp_path / side)["permits"] for side in ("before", "after")))
    assert {line.partition(":")[0] for line in found} == {"permits.issue", "permits.cancel", "permits.client_ip"}


@pytest.mark.parametrize("listing", sorted(KEPT.glob("*.txt")), ids=lambda path: path.stem)
def test_routes_flags_settings_and_api_fields_are_kept(db, listing):
    assert sorted(set(listing.read_text().splitlines()) - set(interface())) == []


def test_this_version_and_every_release_have_a_backup_and_a_list():
    wanted = {*COMMITS, PROJECT["project"]["version"]}
    assert wanted <= {path.stem for path in RELEASES}
    assert wanted <= {path.stem for path in KEPT.glob("*.txt")}
