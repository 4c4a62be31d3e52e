"""Mail through a server that takes only OAuth tokens. The token service and the server are mocks on loopback."""

import json
import ssl
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from commission import health
from office import smtp_oauth
from office.mail import mail_unsent
from office.models import Notice
from tests.faults.servers import program
from tests.support.running import environment, free_port, manage, refusal

MAILBOX = "register@example.org"
CLIENT = {
    "grant_type": "client_credentials",
    "client_id": "register",
    "client_secret": "a~secret",
    "scope": "https://outlook.office365.com/.default",
}


class TokenService(BaseHTTPRequestHandler):
    def do_POST(self):
        form = dict(parse_qsl(self.rfile.read(int(self.headers["Content-Length"])).decode()))
        if form == CLIENT:
            self.server.issued.append(f"token-{len(self.server.issued)}-{'x' * 1500}")  # Microsoft's are as long.
            answer = {"token_type": "Bearer", "access_token": self.server.issued[-1], "expires_in": self.server.life}
        else:
            answer = {"error": "invalid_client", "error_description": "Invalid client secret provided."}
        self.send_response(200 if form == CLIENT else 401)
        self.end_headers()
        self.wfile.write(json.dumps(answer).encode())


class Exchange:
    """An SMTP server that wants STARTTLS, and then a token that the service has issued."""

    def __init__(self, tokens):
        self.tokens, self.is_permitted, self.taken = tokens, True, []

    async def auth_XOAUTH2(self, server, arguments):
        given = await server.challenge_auth("")
        good = [f"user={MAILBOX}\x01auth=Bearer {token}\x01\x01".encode() for token in self.tokens.issued]
        return AuthResult(success=self.is_permitted and given in good, handled=False)

    async def handle_DATA(self, server, session, envelope):
        self.taken += envelope.rcpt_tos
        return "250 OK"


@pytest.fixture
def exchange(settings, tmp_path, monkeypatch):
    certificate, key = tmp_path / "smtp.crt", tmp_path / "smtp.key"
    request = "req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=mock -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([program("openssl"), *request.split(), "-keyout", key, "-out", certificate], check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("aiosmtpd.smtp.SMTP.line_length_limit", 12288)  # What RFC 4954 allows a token.

    tokens = HTTPServer(("127.0.0.1", 0), TokenService)
    tokens.issued, tokens.life = [], 3599
    threading.Thread(target=tokens.serve_forever, daemon=True).start()
    exchange = Exchange(tokens)
    options = {"tls_context": tls, "require_starttls": True, "auth_required": True}
    controller = Controller(exchange, hostname="127.0.0.1", port=free_port(), **options)
    controller.start()

    settings.EMAIL_BACKEND = "office.smtp_oauth.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", controller.port
    settings.EMAIL_USE_TLS, settings.EMAIL_HOST_USER = True, MAILBOX
    settings.EMAIL_OAUTH_TOKEN_URL = f"http://127.0.0.1:{tokens.server_port}/token"
    settings.EMAIL_OAUTH_CLIENT_ID, settings.EMAIL_OAUTH_CLIENT_SECRET = CLIENT["client_id"], CLIENT["client_secret"]
    smtp_oauth.tokens.forget()
    yield exchange
    controller.stop()
    tokens.shutdown()
    tokens.server_close()


@pytest.mark.parametrize(("life", "tokens_fetched"), [(3599, 1), (60, 3)])
def test_one_token_serves_until_it_is_nearly_spent(taylor, exchange, life, tokens_fetched):
    exchange.tokens.life = life
    taylor.draft()
    mail_unsent()
    assert (len(exchange.taken), len(exchange.tokens.issued)) == (3, tokens_fetched)


@pytest.mark.parametrize("fault", ["secret", "permission"])
def test_a_refused_sign_in_is_the_offices_fault_and_loses_nothing(taylor, exchange, settings, fault):
    if fault == "secret":
        settings.EMAIL_OAUTH_CLIENT_SECRET = "expired"
    exchange.is_permitted = fault != "permission"
    taylor.draft()
    mail_unsent()
    [reason] = set(Notice.objects.values_list("last_error", flat=True))
    assert ("Invalid client secret" if fault == "secret" else "535") in reason
    assert (exchange.taken, health.mail().status) == ([], "failing")

    settings.EMAIL_OAUTH_CLIENT_SECRET, exchange.is_permitted = CLIENT["client_secret"], True
    Notice.objects.update(next_attempt_at="2000-01-01T00:00Z")
    mail_unsent()
    assert len(exchange.taken) == 3


def test_the_settings_of_the_manual_send_mail_and_never_in_the_clear(exchange, settings, place):
    given = {
        "EMAIL_URL": f"smtp+tls://register%40example.org@127.0.0.1:{settings.EMAIL_PORT}",
        "EMAIL_OAUTH_TOKEN_URL": settings.EMAIL_OAUTH_TOKEN_URL,
        "EMAIL_OAUTH_CLIENT_ID": CLIENT["client_id"],
        "EMAIL_OAUTH_CLIENT_SECRET": CLIENT["client_secret"],
    }
    manage(environment(**given), "sendtestemail", "someone@example.com", "--data", place / "office")
    assert exchange.taken == ["someone@example.com"]
    in_the_clear = given | {"EMAIL_URL": given["EMAIL_URL"].replace("+tls", "")}
    assert "needs an EMAIL_URL such as smtp+tls" in refusal("--data", place / "office", "--port", 0, **in_the_clear)
