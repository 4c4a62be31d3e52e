"""Writes a file so that it appears whole and on disk, or not at all.

Only a rename is used, so it works on disks and network shares that have no hard links.
"""

import errno
import fcntl
import logging
import os
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

logger = logging.getLogger(__name__)

DRAFT_PREFIX = ".partial-"
SECONDS_TO_LOCK_A_DRAFT = 60


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """Gives a private draft, which takes the name once it is complete. On any error it is removed."""
    descriptor, name = tempfile.mkstemp(dir=path.parent, prefix=DRAFT_PREFIX)
    try:
        with os.fdopen(descriptor, "w+b") as draft:
            with suppress(OSError):  # Where files cannot be locked, no draft is ever taken for abandoned.
                fcntl.flock(draft, fcntl.LOCK_EX)
            yield draft
            draft.flush()
            os.fsync(draft.fileno())
            Path(name).rename(path)
    finally:
        Path(name).unlink(missing_ok=True)
    sync_folder(path.parent)


def remove_abandoned_drafts(folder: Path) -> None:
    """Those left by a process that was killed. One that is being written is locked, or else is new and empty."""
    for path in folder.glob(f"{DRAFT_PREFIX}????????"):
        try:
            with path.open("r+b") as draft:
                found = path.stat()
                if found.st_size or time.time() - found.st_mtime > SECONDS_TO_LOCK_A_DRAFT:
                    fcntl.flock(draft, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    path.unlink()
        except OSError as error:
            logger.info("%s is left where it is: %s", path, error.strerror)


def sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    except OSError as error:
        if error.errno != errno.EINVAL:  # Some network shares cannot sync a folder.
            raise
    finally:
        os.close(descriptor)
