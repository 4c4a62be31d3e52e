"""Django's sessions and sign-ins, read by prepared queries, because every page begins with them."""

from datetime import datetime
from typing import Any

from django.contrib.auth.backends import ModelBackend
from django.contrib.sessions.backends import db
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from office.models import User
from office.prepared import first, prepared
from office.related import by_id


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
        user = by_id(User, [user_id]).get(user_id)
        return user if user and self.user_can_authenticate(user) else None


@prepared
def _data_of(key: str, now: datetime) -> QuerySet:
    return Session.objects.filter(session_key=key, expire_date__gt=now).values_list("session_data", flat=True)
