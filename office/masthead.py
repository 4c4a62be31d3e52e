"""The template context processor for the top of every page."""

from typing import Any

from django.conf import settings
from django.db.models import Count, QuerySet
from django.http import HttpRequest

from office.current import the_office
from office.device import is_offline_copy
from office.models import Notice, User
from office.prepared import first, prepared
from office.request_cache import cached_for_request


def masthead(request: HttpRequest) -> dict[str, Any]:
    """What the top of every page shows. A page that is read as of another day gives its own `as_of`."""
    user = getattr(request, "user", None)
    unread = cached_for_request(_unread_notices, user.pk) if isinstance(user, User) else 0
    return {
        "office": the_office(),
        "unread": unread,
        "as_of": "",
        "demo_accounts": _demo_accounts,
        "is_copy": is_offline_copy(request),
        "time_zone": settings.TIME_ZONE,
    }


def _unread_notices(user_id: int) -> int:
    return first(_count_unread(user_id)) or 0


@prepared
def _count_unread(user_id: int) -> QuerySet:
    unread = Notice.objects.filter(recipient=user_id, read_at=None)
    return unread.values("recipient").annotate(count=Count("*")).values_list("count", flat=True)


def _demo_accounts() -> QuerySet:
    return User.objects.filter(is_active=True).values_list("pk", "name")
