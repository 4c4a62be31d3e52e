"""The links by which a person chooses a password: invitations, and those for a forgotten one."""

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.urls import resolve, reverse
from django.utils import timezone

from office.models import User


class _Tokens(PasswordResetTokenGenerator):
    def _make_hash_value(self, user: User, timestamp: int) -> str:
        """Until a person's links are first cancelled, it is Django's own, as in the links of earlier releases."""
        value = super()._make_hash_value(user, timestamp)
        return f"{value} {user.times_links_cancelled}" if user.times_links_cancelled else value


_tokens = _Tokens()


def link_path(person: User) -> str:
    """A link that works for a week, or until the person signs in, chooses a password or has their links cancelled."""
    return reverse("accept-invitation", args=[person.pk, _tokens.make_token(person)])


def is_valid_token(person: User, token: str) -> bool:
    return person.is_active and _tokens.check_token(person, token)


def link_works(person: User, path: str) -> bool:
    return is_valid_token(person, resolve(path).kwargs["token"])


def cancel_links(person: User) -> None:
    """Every link made so far stops working for good, and those that wait to be mailed are discarded.

    The caller holds the lock on people.
    """
    person.refresh_from_db(fields=["times_links_cancelled"])
    person.times_links_cancelled += 1
    person.save(update_fields=["times_links_cancelled"])
    person.notices.filter(by_mail_only=True, mailed_at=None, discarded_at=None).update(discarded_at=timezone.now())
