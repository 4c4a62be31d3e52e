import pytest

from crossings.models import Plant
from tests.mistakes.conftest import undo  # noqa: F401 - a fixture
from tests.support.matter import feb
from tests.support.upkeep import DERAIL, log_visit
from upkeep.models import Defect


@pytest.fixture
def hearne(db):
    """Tower 15: the I. & G. N. and the H. & T. C."""
    return Plant.objects.get(tower=15)


@pytest.fixture
def derail(cast, hearne):
    """An unsafe defect, found on 20 February and due on the next day."""
    log_visit(cast, hearne, feb(20), found=[DERAIL], works_safely=False)
    return Defect.objects.get()
