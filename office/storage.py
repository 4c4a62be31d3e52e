"""File storage backends, for documents in a folder and for static files."""

import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from django.contrib.staticfiles.storage import StaticFilesStorage
from django.core.files import File
from django.core.files.storage import FileSystemStorage


class StorageUnreachable(OSError):
    """The store as a whole cannot be used, so nothing is known of any file in it."""


class DurableStorage(FileSystemStorage):
    """A file appears whole and on disk, or not at all, and is never overwritten.

    Names are content hashes, so a name that is taken already holds the same bytes.
    """

    def get_available_name(self, name: str, max_length: int | None = None) -> str:
        return name

    def _save(self, name: str, content: File) -> str:
        path = Path(self.path(name))
        for folder in (Path(self.location), path.parent):
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        with tempfile.NamedTemporaryFile(dir=path.parent, prefix=".partial-") as draft:
            draft.writelines(content.chunks())
            draft.flush()
            os.fsync(draft.fileno())
            with suppress(FileExistsError):
                os.link(draft.name, path)
        sync_folder(path.parent)
        sync_folder(Path(self.location))
        return name


def storage_name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


def sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


class StaticFiles(StaticFilesStorage):
    """Every page names the same ten, so their addresses are worked out once."""

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.url = cache(self.url)  # type: ignore[method-assign]
