"""Reads settings from the environment. One that cannot be used ends the program with a line that names it.

A setting that may hold a secret is never repeated. One that is set to nothing counts as not set.
"""

import math
import warnings
from email.utils import parseaddr
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured

YES = ("yes", "y", "true", "on", "ok", "1")
NO = ("no", "n", "false", "off", "0")
LOOPBACK = ("127.0.0.1", "localhost", "::1")
ESCAPING = "In a password, write / as %2F, # as %23, ? as %3F and @ as %40."


def refuse(name: str, advice: str) -> NoReturn:
    raise SystemExit(f"{name} cannot be read. {advice}")


class Environment:
    def __init__(self) -> None:
        self._env = environ.Env()

    def text(self, name: str, default: str = "") -> str:
        try:
            return self._env.str(name, "") or default
        except RecursionError:  # To django-environ, a value that begins with $ names another variable.
            refuse(name, "It names itself.")

    def words(self, name: str) -> list[str]:
        return self.text(name).replace(",", " ").split()

    def flag(self, name: str, default: bool) -> bool:
        text = self.text(name).strip().lower()
        if text.isdecimal():
            return int(text) != 0
        if text and text not in (*YES, *NO):
            refuse(name, f"It is {text}. Write yes or no.")
        return text in YES if text else default

    def whole_number(self, name: str, default: int) -> int:
        text = self.text(name, f"{default}").strip()
        if not text.isdecimal():
            refuse(name, f"It is {text}. Write a whole number, such as {default}.")
        return int(text)

    def number(self, name: str, default: float) -> float:
        text = self.text(name, f"{default}")
        try:
            number = float(text.replace(",", "."))
        except ValueError:
            number = math.nan
        if not 0 <= number < math.inf:
            refuse(name, f"It is {text}. Write a number, such as {default}.")
        return number

    def path(self, name: str, default: Path) -> Path:
        text = self.text(name)
        try:
            return Path(text or default).expanduser().resolve()
        except (RuntimeError, OSError):
            refuse(name, f"It is {text}, which leads to no folder.")

    def web_address(self, name: str, default: str = "") -> str:
        text = self.text(name, default)
        if text and not (text.startswith(("http://", "https://")) and _host_of(text)):
            raise SystemExit(f"{name} must begin with https:// or http://, and name a host. It is {text}.")
        return text

    def db_url(self, name: str) -> dict[str, Any]:
        advice = f"Write it as postgres://USER:PASSWORD@HOST:PORT/DATABASE. {ESCAPING}"
        try:
            with warnings.catch_warnings(action="ignore"):  # Its warning repeats the address.
                database: dict[str, Any] = self._env.db_url(name)
        except (ValueError, ImproperlyConfigured):
            refuse(name, advice)
        is_named = database.get("NAME") or database.get("OPTIONS", {}).get("service")
        if not (is_named and (database.get("ENGINE") or "").endswith(("postgresql", "postgis"))):
            refuse(name, advice)
        return database

    def email_url(self, name: str) -> dict[str, Any]:
        advice = f"Write it as smtp+tls://USER:PASSWORD@HOST:PORT. {ESCAPING}"
        try:
            mail: dict[str, Any] = self._env.email_url(name)
        except (ValueError, ImproperlyConfigured):
            refuse(name, advice)
        if self.text(name).startswith("smtp") and (not mail["EMAIL_HOST"] or "@" in mail["EMAIL_FILE_PATH"]):
            refuse(name, advice)
        return mail

    def sender(self, name: str, default: str) -> str:
        text = self.text(name, default)
        address = text.rpartition("<")[2].strip().removesuffix(">")
        if "@" not in parseaddr(address)[1] or "\n" in text.strip():
            refuse(name, f"It is {text!r}. Write it as r@example.org, or as Register <r@example.org>.")
        return text

    def broker_url(self, name: str) -> str:
        text = self.text(name)
        if text:
            from kombu.transport import TRANSPORT_ALIASES
            from kombu.utils.url import parse_url

            advice = f"Write it as redis://HOST:PORT/0. {ESCAPING}"
            first = text.partition(";")[0]
            transport = first.partition("://")[0].partition("+")[0]
            if "://" in first and transport not in TRANSPORT_ALIASES:
                refuse(name, advice)
            try:
                parse_url(first)
            except ValueError:
                refuse(name, advice)
        return text


def _host_of(address: str) -> str | None:
    """None also if its port cannot be read."""
    try:
        parts = urlsplit(address)
        return parts.hostname if parts.port != 0 else None
    except ValueError:
        return None


def check_mail_oauth(mail: dict[str, Any], token_url: str, client_id: str, client_secret: str) -> None:
    """The client's secret and its token are as good as a password, so neither may travel unencrypted."""
    if not (client_id and client_secret):
        raise SystemExit("EMAIL_OAUTH_TOKEN_URL needs EMAIL_OAUTH_CLIENT_ID and EMAIL_OAUTH_CLIENT_SECRET too.")
    if not token_url.startswith("https://") and _host_of(token_url) not in LOOPBACK:
        raise SystemExit("EMAIL_OAUTH_TOKEN_URL must begin with https://.")
    if not (mail.get("EMAIL_HOST_USER") and (mail.get("EMAIL_USE_TLS") or mail.get("EMAIL_USE_SSL"))):
        raise SystemExit("EMAIL_OAUTH_TOKEN_URL needs an EMAIL_URL such as smtp+tls://MAILBOX@HOST:587.")
