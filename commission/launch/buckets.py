"""Checks at the start that each bucket in the settings can be used, and moves a folder's documents into one."""

import hashlib
from collections.abc import Callable

from django.conf import settings
from django.core.files import File
from django.core.files.storage import default_storage, storages
from django.core.management import CommandError

from interlocking.wording import counted
from office.storage import StorageUnreachable


def check_buckets() -> None:
    """The bucket for backups is not asked for: the office can work without it, and its desk will say so."""
    if check := getattr(storages["default"], "check_bucket", None):
        try:
            check()
        except StorageUnreachable as error:
            raise CommandError(f"Check STORAGE_URL: {error.strerror}") from None


def copy_documents_to_the_bucket(say: Callable[[str], None]) -> None:
    """For an office that kept them in its data folder until now. They stay there too."""
    if not settings.STORAGE_URL:
        return
    paths = sorted(settings.DATA.documents.glob("??/[0-9a-f]*"))
    mark = settings.DATA.private / "documents-copied"
    copied = hashlib.sha256(f"{settings.STORAGE_URL} {len(paths)}".encode()).hexdigest()
    if not paths or (mark.exists() and mark.read_text() == copied):
        return
    say(f"Copying {counted(len(paths), 'document')} to the bucket")
    try:
        for path in paths:
            name = str(path.relative_to(settings.DATA.documents))
            if not default_storage.exists(name):
                with path.open("rb") as file:
                    default_storage.save(name, File(file))
    except OSError as error:
        raise CommandError(f"The documents were not all copied: {error.strerror}") from None
    mark.write_text(copied)
