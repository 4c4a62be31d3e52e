"""One machine on a network: `start` as it is, behind the nginx file that we ship, with TLS."""

import re
import subprocess
import sys

import pytest
import requests

from tests.faults.parts import MAKE_PEOPLE
from tests.faults.servers import program
from tests.support.cast import PASSWORD
from tests.support.running import ROOT, RunningOffice, environment, free_port, manage, wait_for


def replaced(text, changes):
    for old, new in changes.items():
        assert old in text, old
        text = text.replace(old, str(new))
    return text


@pytest.fixture(scope="module")
def site(place, servers):
    plain_port, port = free_port(), free_port()
    address, certificate, key = f"https://127.0.0.1:{port}", place / "register.crt", place / "register.key"
    request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([program("openssl"), *request.split(), "-keyout", key, "-out", certificate], check=True)
    settings = {"SITE_URL": address, "LOG_TO_STDOUT": "yes", "STRANGER_ALLOWANCE": "10"}
    with RunningOffice(place / "office", **settings) as office:
        manage(environment(), "shell", "-c", MAKE_PEOPLE, "--data", office.folder.root)
        ours = {
            "127.0.0.1:8000": f"127.0.0.1:{office.port}",
            "listen 80;": f"listen 127.0.0.1:{plain_port};",
            "listen 443 ": f"listen 127.0.0.1:{port} ",
            "/etc/ssl/register.crt": certificate,
            "/etc/ssl/private/register.key": key,
        }
        shipped = replaced((ROOT / "deploy" / "nginx.conf").read_text(), ours)
        kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        folders = " ".join(f"{kind}_temp_path {place / kind};" for kind in kinds)
        log = f"log_format ids '$request_id $request'; access_log {place}/access.log ids;"
        whole = f"daemon off; master_process off; pid {place}/pid; events {{}} http {{ {folders} {log}\n{shipped} }}"
        (place / "nginx.conf").write_text(whole)
        servers.run([program("nginx"), "-e", place / "error.log", "-c", place / "nginx.conf"], port=port)
        office.site, office.plain, office.certificate = address, f"http://127.0.0.1:{plain_port}", certificate
        yield office


@pytest.fixture
def browser(site):
    with requests.Session() as session:
        session.trust_env, session.verify = False, str(site.certificate)
        yield session


def test_a_clerk_signs_in_and_acts_over_tls(site, browser):
    def send(path, **answers):
        hidden = re.findall(r'name="(csrfmiddlewaretoken|ticket)" value="([^"]+)"', browser.get(site.site + path).text)
        return browser.post(site.site + path, dict(hidden) | answers, headers={"Origin": site.site})

    desk = send("/sign-in/", username="clerk@example.com", password=PASSWORD)
    assert (desk.url, "max-age" in desk.headers["Strict-Transport-Security"]) == (f"{site.site}/desk/", True)
    assert [cookie.secure for cookie in browser.cookies] == [True] * 3, "Forgery, session and known browser."
    assert "It was cancelled" in send("/permits/15/cancel/", grounds="Practice.", on="1 January 1904").text
    assert browser.get(f"{site.site}/api/v1/crossings/?page_size=1").json()["next"].startswith(site.site)
    assert f"open at {site.site}/" in site.output


def test_plain_http_is_sent_on(site, browser):
    answer = browser.get(f"{site.plain}/crossings/", allow_redirects=False)
    assert (answer.status_code, answer.headers["Location"]) == (301, "https://127.0.0.1/crossings/")


def test_one_id_ties_the_answer_to_both_logs_and_no_secret_is_logged(site, browser, place):
    request_id = browser.get(f"{site.site}/crossings/?q=Hearne").headers["X-Request-ID"]
    wait_for(lambda: f"{request_id} GET /crossings/" in (place / "access.log").read_text())
    assert re.search(rf"\[{request_id}\] GET /crossings/ 200 \d+ ms", site.output)
    browser.get(site.setup_link)
    assert "GET /setup/<token>/" in site.output
    assert list(site.folder.logs.iterdir()) == []


def test_a_stranger_cannot_forge_a_way_past_the_limit(site, browser):
    forged = ({"X-Forwarded-For": f"192.0.2.{number}"} for number in range(200))
    answers = (browser.get(f"{site.site}/export/plants.csv", headers=headers) for headers in forged)
    refused = next(each for each in answers if each.status_code != 200)
    assert (refused.status_code, int(refused.headers["Retry-After"]) > 0) == (429, True)


def test_the_worker_shows_in_the_health_address(site, browser):
    wait_for(lambda: browser.get(f"{site.site}/health/worker/").ok)
    statuses = {name: part["status"] for name, part in browser.get(f"{site.site}/health/").json().items()}
    assert statuses.items() >= {"database": "ok", "worker": "ok", "mail": "off"}.items()


def test_systemd_reads_the_unit(place):
    unit = place / "commission.service"
    unit.write_text(
        replaced((ROOT / "deploy" / unit.name).read_text(), {"/opt/commission/bin/commission": sys.executable})
    )
    done = subprocess.run([program("systemd-analyze"), "verify", unit], capture_output=True, text=True)
    assert (done.returncode, unit.name in done.stderr) == (0, False), done.stderr
