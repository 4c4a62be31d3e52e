import os
import shutil
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.support.running import RunningOffice, environment, manage
from tests.support.visitor import Visitor

# Chromium's own interface would cost more than a second for each person's window.
UNNEEDED = "WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,WebUIReloadButton,PreloadTopChromeWebUI,RenderDocument,"
UNNEEDED += "SpareRendererForSitePerProcess,PaintHolding,OptimizationHints,MediaRouter,Translate,HttpsUpgrades"
OPEN_DEMO = """from commission.launch import books
books.migrate(print)
books.open_books(print, demo=True, empty=False, rulebook=None)"""


@contextmanager
def chromium():
    path = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if path is None:
        absence = "There is no Chromium on PATH, so the browser tests cannot run."
        pytest.fail(absence) if os.environ.get("REQUIRE_BROWSER") else pytest.skip(absence)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-quic", f"--disable-features={UNNEEDED}"]
        )


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def unused_demo():
    """Made once, and copied for each file."""
    place = Path(tempfile.mkdtemp(prefix="commission-test-"))
    manage(environment(), "shell", "-c", OPEN_DEMO, "--data", place / "demo")
    yield place / "demo"
    shutil.rmtree(place)


@pytest.fixture(scope="module")
def office(browser, request):
    """A running office of this file's own: a demo, unless the file sets START_OPTIONS."""
    place = Path(tempfile.mkdtemp(prefix="commission-test-"))
    if not hasattr(request.module, "START_OPTIONS"):
        shutil.copytree(request.getfixturevalue("unused_demo"), place / "office")
    with RunningOffice(place / "office", *getattr(request.module, "START_OPTIONS", ["--demo"])) as running:
        yield running
    shutil.rmtree(place)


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
