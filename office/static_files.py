"""Serves scripts, styles and pictures under addresses that change whenever one of them does.

The address is `/static/VERSION/NAME`. So no browser uses a script of the last release with a page of this one, and
a module's relative imports stay within its own version.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware  # type: ignore[import-untyped]

VERSION_LENGTH = 12
VERSIONED = re.compile(rf"/static/(?P<version>[0-9a-f]{{{VERSION_LENGTH}}})/(?P<name>.+)")
KEEP_FOR_A_YEAR = "public, max-age=31536000, immutable"


@cache
def version() -> str:
    """A digest of every static file. It is the same on each machine that has the same release."""
    digest = hashlib.sha256()
    for folder in map(Path, settings.STATICFILES_DIRS):
        for path in sorted(each for each in folder.rglob("*") if each.is_file()):
            digest.update(f"{path.relative_to(folder)} {path.stat().st_size}\n".encode())
            digest.update(path.read_bytes())
    return digest.hexdigest()[:VERSION_LENGTH]


class ServeStaticFiles(WhiteNoiseMiddleware):
    """An address with another version, or with none, gets today's file, which the browser must ask for each time."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        versioned = VERSIONED.fullmatch(request.path_info)
        path = f"/static/{versioned['name']}" if versioned else request.path_info
        file = self.find_file(path) if self.autorefresh else self.files.get(path)
        if file is None:
            return self.get_response(request)
        response = self.serve(file, request)
        response["Cache-Control"] = KEEP_FOR_A_YEAR if versioned and versioned["version"] == version() else "no-cache"
        return response
