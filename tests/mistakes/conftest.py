import pytest

from mistakes.acts import take_back
from office.models import DocketEntry
from tests.exchange.conftest import import_table  # noqa: F401 - a fixture


@pytest.fixture
def undo(cast):
    """Takes back the latest entry of the docket, or the latest of an act."""

    def run(act=None):
        entries = DocketEntry.objects.filter(act=act) if act else DocketEntry.objects
        return take_back(cast.clerk, entries.latest("pk"), reason="A slip")

    return run
