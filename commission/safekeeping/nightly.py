"""The nightly backup: written, restored on trial, encrypted if there is a key, stored, and the old ones deleted."""

import logging
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.core.files import File
from django.core.files.storage import FileSystemStorage, storages
from django.core.management import CommandError
from django.db.models import Sum
from django.template.defaultfilters import filesizeformat
from django.utils import timezone

from commission.embedded.server import Server
from commission.folders import ON_TRIAL, PACKAGE, PLACES_OF_THE_OFFICE, DataFolder
from commission.models import BackupRun
from commission.safekeeping import encryption, retention
from commission.safekeeping.backup import write_backup
from office.lanes import needing_much_memory
from office.locks import try_session_lock
from office.models import Document, Office
from office.sql import fetch
from office.whole_files import remove_abandoned_drafts

logger = logging.getLogger(__name__)

HOUR = 2
WAIT_AFTER_A_FAILURE = timedelta(hours=3)
STALE_AFTER = timedelta(hours=36)
RUNS_REMEMBERED = 100
SECONDS_FOR_A_TRIAL = 6 * 60 * 60
SPARE_BYTES = 300 * 1024**2
CUT_SHORT = "It was stopped before it had finished."


def last_good() -> BackupRun | None:
    return BackupRun.objects.filter(trouble="").exclude(finished_at=None).first()


def is_stale(run: BackupRun) -> bool:
    return timezone.now() - run.started_at > STALE_AFTER


def is_due() -> bool:
    """From two in the morning, so a machine that was off at night makes up for it."""
    if not Office.objects.filter(is_demo=False).exists():
        return False
    last = BackupRun.objects.first()
    if last is None:
        return True
    if last != last_good():
        return timezone.now() - last.started_at >= WAIT_AFTER_A_FAILURE
    return last.started_at < _last_night()


def _last_night() -> datetime:
    now = timezone.localtime()
    today = now.replace(hour=HOUR, minute=0, second=0, microsecond=0)
    return today if today <= now else today - timedelta(days=1)


def back_up_if_due() -> None:
    with try_session_lock("nightly backup") as ours:
        if ours and is_due():
            _run()


def back_up_now() -> BackupRun:
    with try_session_lock("nightly backup") as ours:
        if not ours:
            raise CommandError("A backup is being made already.")
        return _run()


def _run() -> BackupRun:
    BackupRun.objects.filter(finished_at=None).update(finished_at=timezone.now(), trouble=CUT_SHORT)
    run = BackupRun.objects.create(started_at=timezone.now())
    try:
        with _empty_trial_folder() as folder:
            _back_up(run, folder)
    except CommandError as error:
        run.trouble = str(error)
    except OSError as error:
        run.trouble = f"The backup could not be stored: {error.strerror}."
    if run.trouble:
        logger.error("The nightly backup failed. %s", run.trouble)
    run.finished_at = timezone.now()
    run.save()
    if not run.trouble:
        BackupRun.objects.filter(pk__in=BackupRun.objects.values("pk")[RUNS_REMEMBERED:]).delete()
    return run


def _back_up(run: BackupRun, folder: Path) -> None:
    """One that fails its trial is stored all the same, under another name: it may still be the best there is."""
    is_encrypted = bool(encryption.recipients())
    _check_room(folder)
    archive = folder / "backup.zip"
    write_backup(archive)
    with needing_much_memory():
        run.trouble = _trouble_in_restoring(archive, folder / "office")
    if is_encrypted:
        encryption.encrypt(archive, folder / "backup.zip.age")
        archive = folder / "backup.zip.age"
    name = retention.name_of(timezone.localtime(run.started_at), is_proved=not run.trouble, is_encrypted=is_encrypted)
    settings.DATA.close_backups()  # The storage closes only the folder that it writes in, and not those above it.
    store = storages["backups"]
    if isinstance(store, FileSystemStorage):
        remove_abandoned_drafts(Path(store.location))
    with archive.open("rb") as file:
        store.save(name, File(file))
    run.name = name
    run.size = archive.stat().st_size
    for old in retention.expired(store.listdir("")[1]):
        store.delete(old)


def _check_room(folder: Path) -> None:
    """To fill the disk would stop the database. The trial holds a second database, and the documents twice."""
    ((database,),) = fetch("SELECT pg_database_size(current_database())", {})
    documents = Document.objects.aggregate(total=Sum("size", default=0))["total"]
    needed = 2 * database + 3 * documents + SPARE_BYTES
    free = shutil.disk_usage(folder).free
    if free < needed:
        sizes = f"It needs {filesizeformat(needed)}, and {filesizeformat(free)} is free."
        raise CommandError(f"The data folder’s disk has no room for a backup and its trial. {sizes}")


def _trouble_in_restoring(archive: Path, folder: Path) -> str:
    """By the very commands that an operator would use, into a folder with a database of its own."""
    environment = {name: value for name, value in os.environ.items() if name not in PLACES_OF_THE_OFFICE}
    environment["DJANGO_SETTINGS_MODULE"] = "commission.settings"
    environment[ON_TRIAL] = "yes"
    for arguments in (["restore", str(archive)], ["verify"]):
        command = [sys.executable, "-m", "commission", *arguments, "--data", str(folder)]
        try:
            done = subprocess.run(
                command,
                cwd=PACKAGE.parent,
                env=environment,
                capture_output=True,
                text=True,
                timeout=SECONDS_FOR_A_TRIAL,
            )
        except subprocess.TimeoutExpired:
            return "The trial restore did not finish in time."
        if done.returncode:
            return f"The trial restore failed. {done.stdout[:600]} {done.stderr[-300:]}".strip()
    return ""


@contextmanager
def _empty_trial_folder() -> Iterator[Path]:
    _clear_trial_folder()
    settings.DATA.trial.mkdir(mode=0o700, parents=True)
    try:
        yield settings.DATA.trial
    finally:
        _clear_trial_folder()


def _clear_trial_folder() -> None:
    """A trial that was killed leaves its database running."""
    office = DataFolder(settings.DATA.trial / "office")
    if (office.database / "postmaster.pid").exists():
        with suppress(CommandError):
            server = Server(office, before_release=lambda: None)
            server.hold()
            server.release()
    shutil.rmtree(settings.DATA.trial, ignore_errors=True)
