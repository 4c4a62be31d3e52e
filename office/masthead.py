"""The template context processor for the top of every page."""

from typing import Any

from django.conf import settings
from django.http import HttpRequest

from office.current import cached_for_request, the_office
from office.device import is_offline_copy
from office.models import Notice, User


def masthead(request: HttpRequest) -> dict[str, Any]:
    """What the top of every page shows. A page that is read as of another day gives its own `as_of`."""
    user = getattr(request, "user", None)
    unread = cached_for_request(_unread_notices, user.pk) if isinstance(user, User) else 0
    # Lazy, so it is read only in a demo.
    accounts = User.objects.filter(is_active=True).values_list("pk", "name")
    return {
        "office": the_office(),
        "unread": unread,
        "as_of": "",
        "demo_accounts": accounts,
        "is_copy": is_offline_copy(request),
        "time_zone": settings.TIME_ZONE,
    }


def _unread_notices(user_id: int) -> int:
    return Notice.objects.filter(recipient=user_id, read_at=None).count()
