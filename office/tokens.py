"""API tokens: making, recognising and revoking them."""

import hashlib
from collections.abc import Iterable

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils.crypto import salted_hmac

from office import docket
from office.access import CASEWORKERS, require
from office.calendar import today
from office.locks import lock
from office.models import ApiToken, User
from office.refusals import Refusal, save_valid


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def make_token(actor: User, name: str, nonce: str) -> str:
    """The secret. The same `nonce` gives the same token, so that a double click makes one."""
    require(actor, *CASEWORKERS, to="make an API token")
    lock("people")
    secret = salted_hmac("api token", f"{actor.pk} {nonce}", algorithm="sha256").hexdigest()
    token = ApiToken.objects.filter(digest=_digest(secret)).first()
    if token is None:
        token = ApiToken(user=actor, name=name, digest=_digest(secret), made_on=today())
        save_valid(token)
        docket.enter("make_token", actor, today(), f"{token} made for {actor}", about=[actor])
    elif token.revoked_on or token.name != name:
        raise Refusal("This form has already made a token. Send it again for a new one.")
    return secret


@transaction.atomic
def revoke_tokens(actor: User, tokens: Iterable[ApiToken]) -> None:
    for token in tokens:
        if token.user.is_active and token.user != actor and not actor.is_administrator:
            raise PermissionDenied("Only its holder or an administrator may revoke a token.")
        if ApiToken.objects.filter(pk=token.pk, revoked_on=None).update(revoked_on=today()):
            docket.enter("revoke_token", actor, today(), f"{token} of {token.user} revoked", about=[token.user])


def user_for_token(secret: str) -> User | None:
    return User.objects.filter(tokens__digest=_digest(secret), tokens__revoked_on=None, is_active=True).first()


# The names of release 0.1.0.
holder_of = user_for_token
