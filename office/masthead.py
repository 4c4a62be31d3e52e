"""The template context processor for the top of every page."""

from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest

from office.current import the_office
from office.device import is_offline_copy
from office.models import User


def masthead(request: HttpRequest) -> dict[str, Any]:
    """What the top of every page shows. A page that is read as of another day gives its own `as_of`."""
    user = getattr(request, "user", None)
    unread = _unread_notices(user) if isinstance(user, User) else 0
    return {
        "office": the_office(),
        "unread": unread,
        "as_of": "",
        "demo_accounts": _demo_accounts,
        "is_copy": is_offline_copy(request),
        "time_zone": settings.TIME_ZONE,
    }


def _unread_notices(user: User) -> int:
    counted_with_the_user = getattr(user, "unread_notices", None)
    if counted_with_the_user is None:
        return user.notices.in_inbox().filter(read_at=None).count()
    return counted_with_the_user


def _demo_accounts() -> QuerySet:
    return User.objects.filter(is_active=True).values_list("pk", "name")
