"""Encrypting a backup to public keys, in the age format, and opening one again."""

import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import IO

import pyrage
from django.conf import settings
from django.core.management import CommandError
from django.template.defaultfilters import filesizeformat

from office.whole_files import whole_file

MAGIC = b"age-encryption.org/"


def recipients() -> list[pyrage.x25519.Recipient]:
    try:
        return [pyrage.x25519.Recipient.from_str(key) for key in settings.BACKUP_PUBLIC_KEYS]
    except pyrage.RecipientError:
        # The value is not repeated, since the usual slip is to give the private key.
        raise CommandError("BACKUP_PUBLIC_KEYS must hold only public keys of age, which begin with age1.") from None


class _Output:
    """A file for pyrage to write to. It drops an error in its last write, and reports others as its own."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.error: OSError | None = None

    def write(self, content: bytes) -> int:
        try:
            self._file.write(content)
            self._file.flush()
        except OSError as error:
            self.error = error
            raise
        return len(content)

    def flush(self) -> None:
        """Each write is flushed already."""


def encrypt(source: Path, target: Path) -> None:
    """Raises `OSError` if the target cannot be written in full."""
    with source.open("rb") as plain, whole_file(target) as draft:
        output = _Output(draft)
        try:
            pyrage.encrypt_io(plain, output, recipients())
        except pyrage.EncryptError as error:
            raise output.error or CommandError(f"The backup could not be encrypted: {error}.") from None
        if output.error:
            raise output.error


def _is_encrypted(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as file:
        return file.read(len(MAGIC)) == MAGIC
    return False


@contextmanager
def decrypted(path: Path, key_file: Path | None) -> Iterator[Path]:
    """The path itself if it is not encrypted, or else a private copy that lasts as long as the context."""
    if not _is_encrypted(path):
        yield path
        return
    if key_file is None:
        raise CommandError(f"{path} is encrypted. Name the file of its private key with --key.")
    identities = _identities(key_file)
    with ExitStack() as stack:
        try:
            copy = Path(stack.enter_context(tempfile.TemporaryDirectory())) / path.stem
            _decrypt(path, copy, identities)
        except OSError as error:
            room = f"It needs {filesizeformat(path.stat().st_size)}. Set TMPDIR to a private folder that has room."
            cause = f"The backup cannot be opened into the temporary folder: {error.strerror}."
            raise CommandError(f"{cause} {room} Nothing was restored.") from None
        yield copy


def _decrypt(source: Path, target: Path, identities: list[pyrage.x25519.Identity]) -> None:
    """Raises `OSError` only if the target cannot be written in full."""
    with source.open("rb") as encrypted, target.open("wb") as plain:
        output = _Output(plain)
        try:
            pyrage.decrypt_io(encrypted, output, identities)
        except (pyrage.DecryptError, OSError) as error:
            cause = f"That key does not open {source}, or the file is damaged ({str(error).strip()})."
            raise output.error or CommandError(f"{cause} Nothing was restored.") from None
        if output.error:
            raise output.error


def _identities(key_file: Path) -> list[pyrage.x25519.Identity]:
    """As age-keygen writes them. NULs are dropped, for a file that PowerShell has saved as UTF-16."""
    try:
        text = key_file.read_bytes().replace(b"\0", b"").decode("ascii", errors="ignore")
    except OSError as error:
        raise CommandError(f"Cannot read {key_file}: {error.strerror}.") from None
    with suppress(pyrage.IdentityError):
        keys = [word for word in text.split() if word.startswith("AGE-SECRET-KEY-")]
        if keys:
            return [pyrage.x25519.Identity.from_str(key) for key in keys]
    raise CommandError(f"{key_file} does not hold a private key of age, which begins with AGE-SECRET-KEY-.")
