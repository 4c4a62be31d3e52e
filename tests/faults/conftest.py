from contextlib import ExitStack
from pathlib import Path

import pytest

from tests.faults.parts import MailServer
from tests.faults.servers import Servers
from tests.support.running import scratch_folder


@pytest.fixture(scope="module")
def place():
    with scratch_folder() as folder:
        yield folder


@pytest.fixture(scope="module")
def mail():
    server = MailServer()
    server.controller.start()
    yield server
    server.controller.stop()


@pytest.fixture(scope="module")
def servers(place):
    with ExitStack() as stack:
        yield Servers(place, stack)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """The tests of a file share its servers, so one process takes them all."""
    for item in items:
        if item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
