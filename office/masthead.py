from typing import Any

from django.http import HttpRequest

from office.models import Office, User


def office_of(request: HttpRequest) -> Office:
    """The office, read once for a request."""
    if "office" not in request.__dict__:
        request.__dict__["office"] = Office.objects.get()
    return request.__dict__["office"]


def masthead(request: HttpRequest) -> dict[str, Any]:
    """What the top of every page shows."""
    user = getattr(request, "user", None)
    unread = user.notices.filter(read_at=None).count() if isinstance(user, User) else 0
    return {"office": office_of(request), "unread": unread}
