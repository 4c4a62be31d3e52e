import shutil
import tempfile
from pathlib import Path

import pytest


@pytest.fixture
def place():
    """Outside pytest's own folder, which the database's system user cannot enter."""
    folder = Path(tempfile.mkdtemp(prefix="commission-test-"))
    yield folder
    shutil.rmtree(folder)
