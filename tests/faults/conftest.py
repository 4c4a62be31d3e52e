import shutil
import tempfile
from pathlib import Path

import pytest

from tests.faults.parts import MailServer


@pytest.fixture(scope="module")
def place():
    folder = Path(tempfile.mkdtemp(prefix="commission-test-"))
    yield folder
    shutil.rmtree(folder)


@pytest.fixture(scope="module")
def mail():
    server = MailServer()
    server.controller.start()
    yield server
    server.controller.stop()
