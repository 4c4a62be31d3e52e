import pytest

from tests.support.illinois import a_crossing, follow
from tests.support.matter import Matter


@pytest.fixture
def crossing(cast):
    follow("il-1905")
    return a_crossing(cast, "IGN", "MKT")


@pytest.fixture
def matter(cast, crossing):
    return Matter(cast, 100)
