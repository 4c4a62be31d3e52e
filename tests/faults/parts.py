"""A mail server that can misbehave, and people who reach a running office over HTTP."""

import asyncio
import email
import itertools
from types import SimpleNamespace

import requests
from aiosmtpd.controller import Controller

from tests.support.cast import PASSWORD
from tests.support.running import free_port

MAKE_PEOPLE = "from tests.support.cast import make_cast; make_cast(['IGN', 'MKT'])"


class MailServer:
    """Its `mood` is "take", "refuse", or "hang", in which it keeps a sender waiting until the mood changes."""

    def __init__(self):
        self.mood, self.taken, self.is_hanging = "take", [], False
        self.controller = Controller(self, hostname="127.0.0.1", port=free_port())
        self.url = f"smtp://127.0.0.1:{self.controller.port}"

    async def handle_DATA(self, server, session, envelope):
        mood = self.mood
        while self.mood == "hang":
            self.is_hanging = True
            await asyncio.sleep(0.05)
        if mood != "take":
            return "451 Not today"
        self.taken.append(email.message_from_bytes(envelope.content))
        return "250 OK"

    @property
    def ids(self):
        return [message["Message-ID"].strip("< ").partition("@")[0] for message in self.taken]


class Remote:
    """Enough of Django's test client for `tests.support.pages`. Each request goes to the next address in turn."""

    def __init__(self, mailbox, *addresses):
        self.session, self.addresses = requests.Session(), itertools.cycle(addresses)
        self.session.trust_env = False
        self.session.headers["Connection"] = "close"
        self.get("/sign-in/")
        assert self.post("/sign-in/", {"username": f"{mailbox}@example.com", "password": PASSWORD}).status_code == 302

    def _send(self, method, path, **options):
        got = self.session.request(method, next(self.addresses) + path, allow_redirects=False, timeout=60, **options)
        return SimpleNamespace(status_code=got.status_code, content=got.content, url=got.headers.get("Location"))

    def get(self, path):
        return self._send("GET", path)

    def post(self, path, data=None, **options):
        files = {
            name: (each.name, each.file.getvalue()) for name, each in (data or {}).items() if hasattr(each, "file")
        }
        fields = {name: each for name, each in (data or {}).items() if name not in files}
        headers = {"X-CSRFToken": self.session.cookies["csrftoken"]}
        return self._send("POST", path, data=fields, files=files, headers=headers, **options)
