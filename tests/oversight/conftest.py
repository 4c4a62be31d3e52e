from datetime import date

import pytest
from django.db.models import F
from django.utils import timezone

from office.models import Office


@pytest.fixture(autouse=True)
def noon(monkeypatch):
    """The clock on the wall, which decides whether an accident is late or yet to come."""
    localtime = timezone.localtime
    monkeypatch.setattr(
        timezone, "localtime", lambda *given: localtime(*given) if given else localtime().replace(hour=12, minute=0)
    )


@pytest.fixture
def set_today(db):
    """Unlike a clerk, a test may turn the calendar back."""

    def turn(day: date):
        Office.objects.update(days_behind=F("days_behind") + (Office.objects.get().today - day).days)

    return turn
