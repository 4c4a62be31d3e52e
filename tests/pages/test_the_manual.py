"""The manual's links lead somewhere, its paths exist, and its worked example runs."""

import re
import sys
from types import ModuleType

import pytest
from django.utils.text import slugify

from commission.urls import urlpatterns
from tests.support.running import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
ARCHITECTURE = (ROOT / "docs" / "architecture.md").read_text()


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_every_link_leads_somewhere(page):
    broken = []
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        headings = re.findall(r"^#+ (.+)", target.read_text(), re.MULTILINE) if anchor else []
        if not target.exists() or (anchor and anchor not in map(slugify, headings)):
            broken.append(f"{name}#{anchor}")
    assert broken == []


def test_the_readme_lists_every_page():
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in PAGES[0].read_text()] == []


def test_every_module_that_the_architecture_names_exists():
    named = re.findall(r"`(\w+/[\w/.]*)`", ARCHITECTURE)
    assert len(named) > 50
    assert [path for path in named if not (ROOT / path).exists()] == []


def test_the_worked_example_runs(as_, cast, settings, monkeypatch):
    example = ModuleType("example")
    monkeypatch.setitem(sys.modules, "example", example)
    exec("\n".join(re.findall(r"```python\n(.*?)```", ARCHITECTURE, re.DOTALL)), vars(example))
    example.urlpatterns += urlpatterns
    settings.ROOT_URLCONF = "example"
    example.test_a_clerk_places_a_crossing_and_takes_it_back(as_, cast)
