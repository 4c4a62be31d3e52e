"""Pages that are taken along on a device, to be opened with no signal. The device's own part is in `static/device/`."""

from django.http import HttpRequest

HEADER = "X-Take-Along"


def is_offline_copy(request: HttpRequest) -> bool:
    """Whether this is a copy for later, which no one is reading yet."""
    return HEADER in request.headers
