"""Encrypting a backup to public keys, in the age format, and opening one again."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pyrage
from django.conf import settings
from django.core.management import CommandError

MAGIC = b"age-encryption.org/"


def recipients() -> list[pyrage.x25519.Recipient]:
    try:
        return [pyrage.x25519.Recipient.from_str(key) for key in settings.BACKUP_PUBLIC_KEYS]
    except pyrage.RecipientError:
        # The value is not repeated, since the usual slip is to give the private key.
        raise CommandError("BACKUP_PUBLIC_KEYS must hold only public keys of age, which begin with age1.") from None


def encrypt(source: Path, target: Path) -> None:
    try:
        pyrage.encrypt_file(str(source), str(target), recipients())
    except pyrage.EncryptError as error:
        raise CommandError(f"The backup could not be encrypted: {error}.") from None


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
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / path.stem
        try:
            pyrage.decrypt_file(str(path), str(copy), identities)
        except (pyrage.DecryptError, OSError) as error:
            cause = f"That key does not open {path}, or the file is damaged ({str(error).strip()})."
            raise CommandError(f"{cause} Nothing was restored.") from None
        yield copy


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
