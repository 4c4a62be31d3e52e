"""Paths of the program's own files, and of an office's data folder."""

import fcntl
import hashlib
import os
import re
import secrets
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import platformdirs

from office.whole_files import whole_file

PACKAGE = Path(__file__).resolve().parent
INSTALLED = (PACKAGE / "assets").is_dir()
ASSETS = PACKAGE / "assets" if INSTALLED else PACKAGE.parent
ON_TRIAL = "COMMISSION_ON_TRIAL"  # Set for the commands that restore a backup on trial, beside the running office.
# The settings that lead outside the data folder. Without them, a command can touch only the folder that it is given.
PLACES_OF_THE_OFFICE = (
    "DATABASE_URL",
    "CELERY_BROKER_URL",
    "EMAIL_URL",
    "EMAIL_OAUTH_TOKEN_URL",
    "SECRET_KEY",
    "STORAGE_URL",
    "BACKUP_URL",
)


def default_folder(*, demo: bool = False) -> Path:
    parent = platformdirs.user_data_path("commission") if INSTALLED else ASSETS / "data"
    return parent / ("demo" if demo else "office")


@dataclass(frozen=True)
class DataFolder:
    """One office's folder. Naming it creates nothing."""

    root: Path

    @property
    def database(self) -> Path:
        return self.root / "postgres"

    @property
    def documents(self) -> Path:
        return self.root / "documents"

    @property
    def derived(self) -> Path:
        """Pictures of pages, and long downloads. They are made again if they are missing."""
        return self.root / "derived"

    @property
    def mail(self) -> Path:
        return self.root / "mail"

    @property
    def rulebooks(self) -> Path:
        return self.root / "rulebooks"

    @property
    def backups(self) -> Path:
        return self.root / "backups"

    @property
    def trial(self) -> Path:
        """Where the nightly backup is written and restored on trial. It is removed afterwards."""
        return self.root / "trial"

    @property
    def logs(self) -> Path:
        return self.root / "logs"

    @property
    def private(self) -> Path:
        return self.root / "private"

    @property
    def socket(self) -> Path:
        """The folder of the database's socket, whose path must be short and need no quoting."""
        beside = self.root / "socket"
        if re.fullmatch(r"[\w/.-]{1,85}", str(beside), re.ASCII):
            return beside
        return Path("/tmp") / f"commission-{hashlib.sha256(os.fsencode(self.root)).hexdigest()[:16]}"

    @property
    def claim(self) -> Path:
        """Locked while the office runs. It holds the address at which the office was last started."""
        return self.private / "office.lock"

    @property
    def last_address(self) -> str:
        with suppress(OSError):
            return address if (address := self.claim.read_text()).startswith("http") else ""
        return ""

    def create(self) -> None:
        self.root.mkdir(mode=0o700, parents=True, exist_ok=True)
        for folder in (self.documents, self.mail, self.logs, self.private):
            folder.mkdir(mode=0o700, exist_ok=True)

    def close_backups(self) -> None:
        """Makes their folder, if need be, and closes it to other users."""
        self.backups.mkdir(mode=0o700, exist_ok=True)
        with suppress(PermissionError):  # It may be another's disk, mounted here. That must not stop a backup.
            self.backups.chmod(0o700)

    @cached_property
    def secret_key(self) -> str:
        """The office's key, made on first use. Of two processes that race to make it, one wins whole."""
        path = self.private / "secret-key"
        if not path.exists():
            self.create()
            with (self.private / "secret-key.lock").open("a") as turn:
                fcntl.flock(turn, fcntl.LOCK_EX)
                if not path.exists():
                    with whole_file(path) as draft:
                        draft.write(secrets.token_urlsafe(50).encode())
        return path.read_text().strip()
