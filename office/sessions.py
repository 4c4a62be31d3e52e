"""Django's sessions and sign-ins, read by prepared queries, because every page begins with them."""

from datetime import datetime
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db.models import Count, Exists, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils import timezone
from django_otp.plugins.otp_totp.models import TOTPDevice

from office.models import Notice, User
from office.prepared import first, prepared


class SessionStore(db.SessionStore):
    def load(self) -> dict[str, Any]:
        found = first(_data_of(self.session_key or "", timezone.now()))
        return super().load() if found is None else self.decode(found)


class Backend(ModelBackend):
    def authenticate(self, *args: Any, **credentials: Any) -> User:
        """To refuse outright spares the password a second check by Django's own backend."""
        if user := super().authenticate(*args, **credentials):
            return user
        raise PermissionDenied

    def get_user(self, user_id: int) -> User | None:
        user = first(_signed_in(user_id))
        return user if user and self.user_can_authenticate(user) else None


@prepared
def _data_of(key: str, now: datetime) -> QuerySet:
    return Session.objects.filter(session_key=key, expire_date__gt=now).values_list("session_data", flat=True)


@prepared
def _signed_in(user_id: int) -> QuerySet:
    """With what every page asks of a person."""
    notices = Notice.objects.in_inbox().filter(recipient=user_id, read_at=None)
    unread = notices.values("recipient").annotate(count=Count("*"))
    return User.objects.filter(pk=user_id).annotate(
        unread_notices=Coalesce(Subquery(unread.values("count")), 0),
        has_authenticator=Exists(TOTPDevice.objects.filter(user=user_id, confirmed=True)),
    )
