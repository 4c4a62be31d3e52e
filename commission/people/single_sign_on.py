"""Signing in through an OpenID Connect provider. It makes no account: it finds an invited one by a verified address."""

import logging
from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login, logout
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse, JsonResponse
from django.urls import reverse
from django.utils.crypto import get_random_string
from django.utils.deprecation import MiddlewareMixin
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from commission.people.acts import choose_password
from commission.people.sessions import BACKEND, redirect_to_next
from downloads import limits
from office.access import PUBLIC, is_for_monitors, open_to
from office.errors import error_page
from office.held_forms import after_signing_in
from office.models import User

logger = logging.getLogger(__name__)

# Keys of the session.
CAME_BY_PROVIDER = "single sign-on"
NEXT_PAGE = "after single sign-on"
SECONDS_TO_ANSWER = 10
# OpenID Connect's own, and Microsoft Entra's "email domain owner verified".
MARKS_OF_A_VERIFIED_ADDRESS = ("email_verified", "xms_edov")


class NotSignedIn(Exception):
    """Its words are for the person."""


class RequireSingleSignOn(MiddlewareMixin):
    """Ends a staff member's session that began in any other way: by a password, or by a link."""

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if not settings.OIDC_REQUIRED_FOR_STAFF or is_for_monitors(view) or not isinstance(request.user, User):
            return None
        if request.user.is_of_railroad or request.session.get(CAME_BY_PROVIDER):
            return None
        logout(request)
        advice = f"The Commission’s staff must sign in with {settings.OIDC_NAME}."
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": advice}, status=403)
        messages.warning(request, advice)
        return redirect_to_login(after_signing_in(request))


def _provider() -> Any:
    from authlib.integrations.django_client import OAuth  # Large, and most offices have no use for it.

    if not settings.OIDC_ISSUER:
        raise Http404
    return OAuth().register(
        "provider",
        client_id=settings.OIDC_CLIENT_ID,
        client_secret=settings.OIDC_CLIENT_SECRET,
        server_metadata_url=f"{settings.OIDC_ISSUER.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "default_timeout": SECONDS_TO_ANSWER},
    )


@open_to(PUBLIC)
@require_safe
@never_cache
def begin(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    limits.spend(request, limits.SLOW_PAGE)
    request.session[NEXT_PAGE] = request.GET.get("next", "")[:2000]
    try:
        return provider.authorize_redirect(request, settings.SITE_URL + reverse("single-sign-on-return"))
    except (OSError, ValueError, RuntimeError) as error:
        logger.error("The sign-in provider cannot be used: %r", error)
        return _refused(request, "The sign-in provider is not answering. Try again, or tell the administrator.", 502)


@open_to(PUBLIC)
@require_safe
@never_cache
def finish(request: HttpRequest) -> HttpResponse:
    provider = _provider()
    try:
        person = _invited_person(_claims(provider, request))
    except NotSignedIn as refusal:
        return _refused(request, str(refusal), 403)
    if not person.has_usable_password():  # This accepts their invitation, and spends its link.
        choose_password(person, get_random_string(50))
    next_page = request.session.pop(NEXT_PAGE, "")
    login(request, person, BACKEND)
    request.session[CAME_BY_PROVIDER] = True
    return redirect_to_next(next_page)


def _claims(provider: Any, request: HttpRequest) -> dict[str, Any]:
    """Authlib checks the state, and the token's signature, issuer, audience, nonce and time."""
    from authlib.common.errors import AuthlibBaseError
    from joserfc.errors import JoseError

    try:
        token = provider.authorize_access_token(request)
        claims = token["userinfo"]
        is_complete = "email" in claims and _verification(claims) is not None
        if not is_complete and provider.load_server_metadata().get("userinfo_endpoint"):
            # Some providers say these only when asked. An address and its mark are always taken from one answer.
            more = provider.userinfo(token=token)
            return more if more["sub"] == claims["sub"] else claims
    except (AuthlibBaseError, JoseError, OSError, ValueError, KeyError) as error:
        logger.warning("A single sign-on failed: %r", error)
        raise NotSignedIn("The provider did not confirm who you are, or its answer came too late. Try again.") from None
    return claims


def _verification(claims: dict[str, Any]) -> bool | None:
    """Whether the provider has verified the address. None if it does not say."""
    marks = [claims[name] for name in MARKS_OF_A_VERIFIED_ADDRESS if claims.get(name) is not None]
    return all(mark in (True, "true", "1") for mark in marks) if marks else None


def _invited_person(claims: dict[str, Any]) -> User:
    address = claims.get("email")
    if not isinstance(address, str) or not _verification(claims):
        logger.warning("A single sign-on gave no verified address. It had these claims: %s.", ", ".join(sorted(claims)))
        raise NotSignedIn("The provider did not give a verified email address for you. Tell the administrator.")
    # The database folds some other letters to plain ones, which would make two addresses one.
    found = User.objects.filter(email__iexact=address.replace("\0", ""), is_active=True)
    for person in found:
        if person.email.encode().lower() == address.encode(errors="replace").lower():
            return person
    raise NotSignedIn(f"No active account here has the address {address}. Ask the administrator to invite you.")


def _refused(request: HttpRequest, advice: str, status: int) -> HttpResponse:
    return error_page(request, status, "You are not signed in", advice, ("Back to signing in", "sign-in"))
