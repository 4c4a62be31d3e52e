import pytest

from crossings.models import Plant
from tests.exchange.conftest import import_table  # noqa: F401 - a fixture
from tests.mistakes.conftest import undo  # noqa: F401 - a fixture
from tests.support.today import adopt_federal_rules


@pytest.fixture
def hearne(cast):
    """Tower 15, of the I. & G. N. and the H. & T. C., in an office that has adopted the federal rules."""
    adopt_federal_rules(cast)
    return Plant.objects.get(tower=15)
