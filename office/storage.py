"""File storage backends, for documents in a folder and for static files."""

from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.core.files import File
from django.core.files.storage import FileSystemStorage

from office import static_files
from office.whole_files import sync_folder, whole_file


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
        if not path.exists():
            with whole_file(path) as draft:
                draft.writelines(content.chunks())
        sync_folder(Path(self.location))
        return name


def storage_name(sha256: str) -> str:
    return f"{sha256[:2]}/{sha256}"


class StaticFiles(StaticFilesStorage):
    """Every page names the same ten, so their addresses are worked out once."""

    def __init__(self, *args: Any, **options: Any) -> None:
        options.setdefault("base_url", f"{settings.STATIC_URL}{static_files.version()}/")
        super().__init__(*args, **options)
        self.url = cache(self.url)  # type: ignore[method-assign]
