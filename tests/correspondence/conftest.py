import pytest

from crossings.models import Railroad


@pytest.fixture
def filed(taylor):
    """Taylor's application, signed by both roads and before the Commission."""
    return taylor.draft().complete().sign().lodge()


@pytest.fixture
def ign(db):
    return Railroad.objects.get(code="IGN")


@pytest.fixture
def mkt(db):
    return Railroad.objects.get(code="MKT")


@pytest.fixture
def no_accounts(mkt):
    """No one has an account for the M. K. & T."""
    mkt.officials.update(is_active=False)
