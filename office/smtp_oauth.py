"""A mail backend that signs in to its SMTP server with an OAuth token (XOAUTH2), as Microsoft 365 asks.

The token comes from the client credentials grant (RFC 6749, section 4.4).
"""

import smtplib
import time
from dataclasses import dataclass
from typing import Any

import requests
from django.conf import settings
from django.core.mail.backends import smtp

SECONDS_TO_SPARE = 120  # A token is not used this close to its end.
LONGEST_COMPLAINT = 300


@dataclass(frozen=True)
class Token:
    secret: str
    usable_until: float


class TokenRefused(OSError):
    """Its words are for the administrator."""


class Tokens:
    """Keeps one token for as long as it lasts."""

    def __init__(self) -> None:
        self._token: Token | None = None

    def current(self) -> str:
        if self._token is None or self._token.usable_until <= time.time():
            self._token = _fetch_token()
        return self._token.secret

    def forget(self) -> None:
        self._token = None


tokens = Tokens()


def _fetch_token() -> Token:
    form = {
        "grant_type": "client_credentials",
        "client_id": settings.EMAIL_OAUTH_CLIENT_ID,
        "client_secret": settings.EMAIL_OAUTH_CLIENT_SECRET,
        "scope": settings.EMAIL_OAUTH_SCOPE,
    }
    try:
        response = requests.post(
            settings.EMAIL_OAUTH_TOKEN_URL, form, timeout=settings.EMAIL_TIMEOUT, allow_redirects=False
        )
        answer = dict(response.json())
    except (requests.RequestException, ValueError, TypeError) as error:
        raise TokenRefused(f"EMAIL_OAUTH_TOKEN_URL gave no answer that can be read ({type(error).__name__})") from error
    if not answer.get("access_token"):
        complaint = str(answer.get("error_description") or answer.get("error") or response.status_code)
        raise TokenRefused(f"EMAIL_OAUTH_TOKEN_URL refused a token, saying “{complaint[:LONGEST_COMPLAINT]}”")
    return Token(answer["access_token"], time.time() + float(answer.get("expires_in", 0)) - SECONDS_TO_SPARE)


class EmailBackend(smtp.EmailBackend):
    def __init__(self, **options: Any) -> None:
        super().__init__(**{**options, "password": ""})  # With none, Django connects and does not sign in.

    def open(self) -> bool | None:
        token = tokens.current()
        is_new = super().open()
        if is_new and self.connection:
            try:
                self._sign_in(self.connection, token)
            except OSError:
                tokens.forget()  # The next one may carry a permission that has been granted meanwhile.
                self.close()
                raise
        return is_new

    def _sign_in(self, connection: smtplib.SMTP, token: str) -> None:
        def answer(challenge: bytes | None = None) -> str:
            """A challenge with words in it tells of a refusal, and is answered with an empty line."""
            return "" if challenge else f"user={self.username}\x01auth=Bearer {token}\x01\x01"

        connection.ehlo_or_helo_if_needed()
        connection.auth("XOAUTH2", answer, initial_response_ok=False)  # A token is too long for a command's line.
