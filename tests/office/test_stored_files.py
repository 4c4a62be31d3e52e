"""Papers that were altered in the store, and backups on disks that are full or have no hard links."""

import errno
import os
import resource
import signal
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import pyrage
import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError

from commission.folders import DataFolder
from commission.safekeeping import encryption
from commission.safekeeping.backup import write_backup
from office.documents import store
from office.storage import DurableStorage
from office.whole_files import whole_file
from previews.rendering import copy_to_file
from tests.support.pages import text_of
from tests.support.running import ROOT

KILLED_WHILE_WRITING = """
import os, pathlib, signal, sys
from office.whole_files import whole_file
with whole_file(pathlib.Path(sys.argv[1])) as draft:
    draft.write(b"half")
    draft.flush()
    os.kill(os.getpid(), signal.SIGKILL)
"""


@pytest.fixture
def paper(taylor):
    """A permit's certificate, its address and its file, which is put back afterwards."""
    permit = taylor.permitted().case.permit
    document = permit.certificates.get().document
    path = Path(default_storage.path(document.storage_name))
    content = path.read_bytes()
    yield document, f"/permits/{permit.number}/edition-1.pdf", path
    path.write_bytes(content)


def test_an_altered_paper_is_not_given_out_until_it_is_sent_again(client, cast, paper, tmp_path, caplog):
    document, address, path = paper
    original = path.read_bytes()
    assert client.get(address).getvalue() == original
    path.write_bytes(original[:-1] + b"!")
    answer = client.get(address)
    assert (answer.status_code, "This paper has been altered" in text_of(answer)) == (500, True)
    assert document.storage_name in caplog.text
    with pytest.raises(FileNotFoundError, match="altered"):
        copy_to_file(document, tmp_path / "for the viewer or the case file")

    store(cast.clerk, "again.pdf", original)
    assert client.get(address).getvalue() == original
    [aside] = path.parent.parent.glob(f"altered/{document.sha256}-*")
    assert aside.read_bytes() == original[:-1] + b"!"


def test_a_missing_paper_is_called_that(client, paper):
    _, address, path = paper
    path.unlink()
    assert "This paper is missing" in text_of(client.get(address))


def test_nothing_needs_a_hard_link(tmp_path, monkeypatch):
    def refuse(*paths, **options):
        raise PermissionError(errno.EPERM, "Operation not permitted")

    monkeypatch.setattr(os, "link", refuse)
    DurableStorage(tmp_path / "share").save("nightly.zip", ContentFile(b"whole"))
    assert {path.name: path.read_bytes() for path in (tmp_path / "share").iterdir()} == {"nightly.zip": b"whole"}
    assert DataFolder(tmp_path / "office").secret_key == DataFolder(tmp_path / "office").secret_key


@contextmanager
def room_for(size):
    """The kernel refuses to write a file past this size, as it does on a full disk."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_backup_that_fills_its_disk_leaves_nothing(committing, tmp_path):
    with pytest.raises(CommandError, match="Cannot write the backup"), room_for(5000):
        write_backup(tmp_path / "office.zip")
    assert list(tmp_path.iterdir()) == []


def test_the_next_backup_removes_what_a_killed_one_left_and_no_other_draft(committing, tmp_path):
    killed = subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, tmp_path / "killed.zip"], cwd=ROOT)
    assert (killed.returncode, len(list(tmp_path.glob(".partial-*")))) == (-signal.SIGKILL, 1)
    with whole_file(tmp_path / "meanwhile.zip") as draft:
        draft.write(b"under way")
        draft.flush()
        write_backup(tmp_path / "office.zip")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["meanwhile.zip", "office.zip"]


@pytest.fixture
def key(tmp_path, settings):
    identity = pyrage.x25519.Identity.generate()
    settings.BACKUP_PUBLIC_KEYS = [str(identity.to_public())]
    (tmp_path / "key.txt").write_text(str(identity))
    return tmp_path / "key.txt"


@pytest.mark.parametrize("size", [2_000, 300_000])
def test_a_full_disk_is_neither_missed_in_encrypting_nor_blamed_on_the_key(tmp_path, key, size):
    plain, encrypted = tmp_path / "backup.zip", tmp_path / "backup.zip.age"
    plain.write_bytes(b"x" * size)
    with pytest.raises(OSError, match="too large"), room_for(size - 10):
        encryption.encrypt(plain, encrypted)
    assert sorted(tmp_path.iterdir()) == [plain, key]

    encryption.encrypt(plain, encrypted)
    with pytest.raises(CommandError, match=r"temporary folder.*TMPDIR"), room_for(size - 10):
        encryption.decrypted(encrypted, key).__enter__()
    with encryption.decrypted(encrypted, key) as copy:
        assert copy.read_bytes() == plain.read_bytes()
