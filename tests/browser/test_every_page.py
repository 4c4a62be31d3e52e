"""Every kind of page passes axe, fits a phone, and can be reached by keyboard.

The pages come from Django's test client, on the records that give each route an address, so none can be left out.
"""

import re
from datetime import date
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django_otp.plugins.otp_totp.models import TOTPDevice

from commission.importing.jobs import work_on_waiting
from crossings.models import Crossing
from mistakes.acts import merge_entries, strike_out
from permits.acts.visits import log_routine_visit
from previews.rendering import render_waiting
from tests.browser.conftest import chromium
from tests.pages.test_every_route import addresses, federal_addresses, illinois_addresses, person  # noqa: F401
from tests.support.cast import TODAY
from tests.support.matter import BAD, Matter, seeded_permit
from tests.support.oversight import listed
from tests.support.plans import crossing_plan
from tests.support.today import drawn_up
from tests.support.visitor import Visitor

TEMPLATES = settings.TEMPLATES[0]["DIRS"][0]


def kinds_of_page(clients, paths, method="GET"):
    """Each page as the first person who may open it sees it, with the templates that it draws on."""
    for path in paths:
        for client in clients:
            with transaction.atomic():
                response = client.post(path) if method == "POST" else client.get(path)
            if (
                response.status_code in (200, 400, 410)
                and "html" in response["Content-Type"]
                and b"<html" in response.content
            ):
                yield path, {each.name for each in response.templates}, response.content
                break


def test_every_kind_of_page(as_, cast, addresses):  # noqa: F811
    work_on_waiting()
    render_waiting()
    clients = [as_(person(cast, role)) for role in ("clerk", "officer", "inspector", "administrator")]
    odd = ["/?as_of=never", "/?q=%00", "/plants/?as_of=never"]
    pages = list(kinds_of_page(clients, [*addresses.values(), *odd]))
    for tower in range(1, 12):
        log_routine_visit(cast.inspector, seeded_permit(tower).plant, TODAY, report=BAD)
    struck = seeded_permit(20)
    strike_out(cast.clerk, struck, reason="A slip")
    duplicate = Crossing.objects.filter(is_doubtful=True).first()
    merging = f"{duplicate.get_absolute_url()}merge/?into={listed(16).pk}"
    pages += kinds_of_page(clients, ["/desk/plants-that-failed-a-visit/", struck.get_absolute_url(), merging])
    merge_entries(cast.clerk, duplicate, survivor=listed(16), reason="A slip")
    pages += kinds_of_page(clients, [f"{duplicate.get_absolute_url()}correct/"], method="POST")
    typed = Matter(cast, 50).draft().with_tables(crossing_plan()).file.contents.version
    pages += kinds_of_page(clients, [typed.plan_url])
    former = Matter(cast, 43).paper("application", date(1903, 11, 20))
    pages += kinds_of_page([as_(cast.officer("CRIT"))], [former.url()])
    federal = [*federal_addresses(cast).values(), "/changes/guide/?kind=modify&case=none"]
    unsigned = drawn_up(cast, seeded_permit(15).plant, "modify")
    pages += kinds_of_page(clients, [*federal, f"{unsigned.get_absolute_url()}sign/", "/plants/15/"])
    pages += kinds_of_page(clients, illinois_addresses(cast, addresses).values())
    TOTPDevice.objects.filter(user=cast.clerk).update(confirmed=True)
    pages += kinds_of_page(clients[:1], [addresses["code"]])
    seen = set()
    with chromium() as browser:
        reader, shown = Visitor(browser, "http://127.0.0.1"), {}

        def serve(route):
            path = urlsplit(route.request.url).path
            if path.startswith("/static/"):
                return route.fulfill(path=settings.STATICFILES_DIRS[0] / path.split("/", 3)[3])
            return route.fulfill(body=shown.get(path, b""), content_type="text/html")

        reader.page.route("**/*", serve)
        for path, templates, content in pages:
            if not templates <= seen:
                seen |= templates
                shown[urlsplit(path).path] = content
                reader.go(path).look_at_both_widths("page" + re.sub(r"\W+", "-", path).rstrip("-"))
    whole_pages = {
        str(each.relative_to(TEMPLATES)) for each in TEMPLATES.rglob("*.html") if "{% extends" in each.read_text()
    }
    assert whole_pages - seen == set()
