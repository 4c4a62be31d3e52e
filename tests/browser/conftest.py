import os
import shutil
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from tests.support.rewinding import Rewindable
from tests.support.running import RunningOffice, scratch_folder
from tests.support.visitor import Visitor

# Chromium's own interface would cost more than a second for each person's window.
UNNEEDED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,RenderDocument,"
UNNEEDED += "SpareRendererForSitePerProcess,PaintHolding,OptimizationHints,MediaRouter,Translate,HttpsUpgrades"
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")  # The lightest first.


def launch_options():
    path = next(filter(None, map(shutil.which, BROWSERS)), None)
    if path is None:
        absence = "There is no Chromium on PATH, so the browser tests cannot run."
        pytest.fail(absence) if os.environ.get("REQUIRE_BROWSER") else pytest.skip(absence)
    return {"executable_path": path, "args": ["--disable-quic", f"--disable-features={UNNEEDED}"]}


@contextmanager
def chromium():
    options = launch_options()
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(**options)


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def demo():
    with scratch_folder() as place, RunningOffice(place / "demo", "--demo") as running:
        yield Rewindable(running)


@pytest.fixture
def office(browser, request):
    """The demo as it opened, unless the file sets START_OPTIONS for an office of its own."""
    if hasattr(request.module, "START_OPTIONS"):
        with scratch_folder() as place, RunningOffice(place / "office", *request.module.START_OPTIONS) as running:
            yield running
    else:
        yield request.getfixturevalue("demo").rewound()


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """One process takes all the tests of the demo, so that it is made once."""
    for item in items:
        has_its_own = hasattr(item.module, "START_OPTIONS") or item.get_closest_marker("xdist_group")
        if "visit" in item.fixturenames and not has_its_own:
            item.add_marker(pytest.mark.xdist_group("demo"))


@pytest.fixture
def visit(browser, office):
    """Opens a browser of one person's own."""
    visitors = []

    def visitor(account=None, **options):
        visitors.append(Visitor(browser, office.address, **options))
        if account:
            visitors[-1].go("/sign-in/").press(account)
        return visitors[-1]

    yield visitor
    for each in visitors:
        each.page.context.close()
    assert [complaint for each in visitors for complaint in each.complaints] == []
