"""Files in an S3-compatible bucket. Its failures are OSErrors, so callers treat it as they treat a folder."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.core.files import File
from storages.backends.s3 import S3Storage

from office.storage import StorageUnreachable

HELD_IN_MEMORY = 4 * 1024**2  # A larger file is read through a temporary one.


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except (Boto3Error, BotoCoreError, ClientError) as error:
        raise StorageUnreachable(errno.EIO, f"the bucket cannot be used: {error}") from error


class BucketStorage(S3Storage):
    """Names are content hashes, so to write one again changes nothing. No file is ever given a public address."""

    def __init__(self, **options: Any) -> None:
        client = Config(
            connect_timeout=5,
            read_timeout=30,
            retries={"mode": "standard", "total_max_attempts": 3},
            # Not every S3-compatible server takes the checksums that boto3 adds by default.
            request_checksum_calculation="when_required",
            response_checksum_validation="when_required",
        )
        super().__init__(client_config=client, max_memory_size=HELD_IN_MEMORY, **options)

    def check_bucket(self) -> None:
        """A missing bucket answers as a missing file does, so it is asked for by itself."""
        with _as_os_errors():
            self.connection.meta.client.head_bucket(Bucket=self.bucket_name)

    def _open(self, name: str, mode: str = "rb") -> File:
        with _as_os_errors():
            return super()._open(name, mode).open()  # Fetched now, so that a failure is never a file cut short.

    def _save(self, name: str, content: File) -> str:
        with _as_os_errors():
            return super()._save(name, content)

    def exists(self, name: str) -> bool:
        with _as_os_errors():
            return super().exists(name)

    def delete(self, name: str) -> None:
        with _as_os_errors():
            super().delete(name)

    def listdir(self, name: str) -> tuple[list[str], list[str]]:
        with _as_os_errors():
            return super().listdir(name)
