"""Making files in the worker, with progress, and keeping each for as long as what went into it is unchanged."""

import hashlib
import json
import logging
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import storages
from django.db.models import Count, Max, QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from downloads.models import PreparedFile
from office.calendar import today
from office.lanes import needing_much_memory
from office.locks import try_session_lock
from office.models import DocketEntry, RowChange

logger = logging.getLogger(__name__)

State = PreparedFile.State
Queue = PreparedFile.Queue
Progress = Callable[[int, int], object]  # Is told how much is done, of how much.
Maker = Callable[[Any, Path, Progress], None]  # Takes the contents, and writes the file at the path.

MOST_ATTEMPTS = 2
KEPT_FOR = timedelta(days=7)
MOST_KEPT = 100  # Of strangers' files, and as many again of each other kind.


def state_of_the_record() -> list[object]:
    """Differs after every act, and on each new day. The count shows an act that began earlier and committed later."""
    entries = DocketEntry.objects.aggregate(count=Count("*"), last=Max("pk"))
    changes = RowChange.objects.aggregate(last=Max("pk"))
    return [today().isoformat(), entries["count"], entries["last"], changes["last"]]


def key_of(maker: Maker, contents: Any) -> str:
    return hashlib.sha256(json.dumps([_path_of(maker), contents], sort_keys=True).encode()).hexdigest()


def _path_of(maker: Maker) -> str:
    return f"{maker.__module__}.{maker.__name__}"


def find(key: str) -> PreparedFile | None:
    """One whose file has gone from the storage is waiting again."""
    prepared = PreparedFile.objects.defer("contents").filter(key=key).first()
    if prepared and prepared.state == State.READY and not storages["derived"].exists(prepared.storage_name):
        start_again(prepared)
    return prepared


def ask_for(maker: Maker, contents: Any, *, queue: str = Queue.FILES, for_a_stranger: bool = False) -> PreparedFile:
    new = {"maker": _path_of(maker), "contents": contents, "queue": queue, "for_a_stranger": for_a_stranger}
    return PreparedFile.objects.defer("contents").get_or_create(key=key_of(maker, contents), defaults=new)[0]


def start_again(prepared: PreparedFile) -> None:
    prepared.state = State.WAITING
    prepared.attempts = prepared.done = 0
    prepared.save(update_fields=["state", "attempts", "done"])


def waiting() -> QuerySet[PreparedFile]:
    return PreparedFile.objects.filter(state=State.WAITING).order_by("for_a_stranger", "asked_at")


def make_waiting(queue: str = Queue.FILES) -> None:
    """The queue is read again after each file, so that one for a signed-in person goes ahead of strangers'."""
    tried: list[str] = []
    while key := waiting().filter(queue=queue).exclude(key__in=tried).values_list("key", flat=True).first():
        tried.append(key)
        make(key)


def make(key: str) -> None:
    """Unless another process is making it."""
    with try_session_lock(f"prepared file {key}") as ours:
        if ours and (prepared := waiting().filter(key=key).first()):
            with needing_much_memory() if prepared.queue == Queue.FILES else nullcontext():
                _make(prepared)


def delete_old_files() -> None:
    files = PreparedFile.objects.defer("contents").order_by("-asked_at")
    old = set(files.filter(asked_at__lt=timezone.now() - KEPT_FOR))
    finished = files.exclude(state=State.WAITING)
    old.update(finished.filter(for_a_stranger=True)[MOST_KEPT:])
    for maker in set(finished.values_list("maker", flat=True)):
        old.update(finished.filter(for_a_stranger=False, maker=maker)[MOST_KEPT:])
    for prepared in old:
        storages["derived"].delete(prepared.storage_name)
        prepared.delete()


def _make(prepared: PreparedFile) -> None:
    this = PreparedFile.objects.filter(key=prepared.key)
    if prepared.attempts >= MOST_ATTEMPTS:  # It has brought down a worker each time.
        this.update(state=State.FAILED)
        return
    this.update(attempts=prepared.attempts + 1)
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "made"
            write = import_string(prepared.maker)
            write(prepared.contents, path, lambda done, total: this.update(done=done, total=total))
            with path.open("rb") as made:
                storages["derived"].save(prepared.storage_name, File(made))
    except Exception:  # Its reader is told, and can try again.
        logger.exception("%s could not be made.", prepared)
        this.update(state=State.FAILED)
    else:
        this.update(state=State.READY)
