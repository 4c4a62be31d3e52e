import shutil

import pytest
from django.conf import settings

from office.documents import store
from permits.acts import drafting
from tests.support.cast import TODAY


@pytest.fixture(autouse=True)
def _nothing_derived_yet():
    shutil.rmtree(settings.DATA.derived, ignore_errors=True)


@pytest.fixture
def attach(taylor):
    """Puts a file among the other papers of Taylor's draft."""
    taylor.draft()
    held = []

    def attach(name, content):
        held.append(store(taylor.officer, name, content))
        drafting.attach_papers(taylor.officer, taylor.case, TODAY, slot="other", documents=held)
        return held[-1]

    return attach
