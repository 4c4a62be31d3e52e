"""A browser never pairs a page with a script that it kept from another release."""

import re
from urllib.parse import urljoin

import pytest

from office import static_files


def test_every_script_and_style_of_a_page_has_the_version_in_its_address(client, db):
    addresses = re.findall(r'(?:src|href)="(/static/[^"]+)"', client.get("/").content.decode())
    assert len(addresses) > 8
    module = next(address for address in addresses if address.endswith("device/main.js"))
    for address in [*addresses, urljoin(module, "./store.js")]:
        assert address.startswith(f"/static/{static_files.version()}/")
        answer = client.get(address)
        assert (answer.status_code, "immutable" in answer["Cache-Control"]) == (200, True), address


@pytest.mark.parametrize("address", ["/static/office.css", "/static/0123456789ab/office.css"])
def test_an_address_of_another_release_is_answered_and_never_kept(client, db, address):
    answer = client.get(address)
    assert (answer.status_code, answer["Cache-Control"]) == (200, "no-cache")


def test_the_version_changes_with_any_file(settings, tmp_path):
    settings.STATICFILES_DIRS = [tmp_path]
    (tmp_path / "device").mkdir()
    versions = []
    for text in ("one", "two", "one"):
        (tmp_path / "device" / "store.js").write_text(text)
        versions.append(static_files.version.__wrapped__())
    assert versions[0] == versions[2] != versions[1]
