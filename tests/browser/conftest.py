import os
import shutil
import tempfile
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.support.running import RunningOffice
from tests.support.visitor import Visitor


@pytest.fixture(scope="module")
def browser():
    chromium = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if chromium is None:
        absence = "There is no Chromium on PATH, so the browser tests cannot run."
        pytest.fail(absence) if os.environ.get("REQUIRE_BROWSER") else pytest.skip(absence)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=["--disable-quic"])


@pytest.fixture(scope="module")
def office(browser, request):
    """A running office of this file's own: a demo, unless the file sets START_OPTIONS."""
    place = Path(tempfile.mkdtemp(prefix="commission-test-"))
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
