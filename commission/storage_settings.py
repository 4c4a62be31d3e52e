"""Turns STORAGE_URL and BACKUP_URL into entries of Django's STORAGES."""

import posixpath
from pathlib import Path
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

FORM = "s3://KEY:SECRET@BUCKET/FOLDER?endpoint=https://HOST&region=REGION"


def in_folder(path: Path) -> dict[str, Any]:
    return {"BACKEND": "office.storage.DurableStorage", "OPTIONS": {"location": path}}


def in_bucket(setting: str, url: str, folder: str) -> dict[str, Any]:
    """The address holds a secret, so no message repeats it."""
    refusal = SystemExit(f"{setting} cannot be read. Write it as {FORM}, with %2F for any / in the secret.")
    try:
        parts = urlsplit(url)
    except ValueError:
        raise refusal from None
    options = dict(parse_qsl(parts.query))
    has_stray_secret = "@" in parts.path or bool(parts.fragment)
    if parts.scheme != "s3" or not parts.hostname or has_stray_secret or options.keys() - {"endpoint", "region"}:
        raise refusal
    if "endpoint" in options and not options["endpoint"].startswith(("http://", "https://")):
        raise refusal
    return {
        "BACKEND": "office.bucket_storage.BucketStorage",
        "OPTIONS": {
            "bucket_name": parts.hostname,
            "location": posixpath.join(unquote(parts.path).strip("/"), folder),
            "access_key": unquote(parts.username or "") or None,
            "secret_key": unquote(parts.password or "") or None,
            "endpoint_url": options.get("endpoint"),
            "region_name": options.get("region"),
        },
    }
