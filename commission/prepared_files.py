"""Long downloads, made by the worker with progress, and kept for as long as what went into them is unchanged."""

import hashlib
import json
import logging
import tempfile
from collections.abc import Callable
from datetime import timedelta
from pathlib import Path
from typing import Any

from django.core.files import File
from django.core.files.storage import storages
from django.utils import timezone
from django.utils.module_loading import import_string

from commission.models import PreparedFile
from office.locks import sole_use

logger = logging.getLogger(__name__)

State = PreparedFile.State
Progress = Callable[[int, int], object]

# Each takes the contents, the path to write, and a function to tell how much is done of how much.
MAKERS = {"case-file": "commission.case_file.binding.bind"}
MOST_ATTEMPTS = 2
KEPT_FOR = timedelta(days=7)


def ask_for(kind: str, contents: Any) -> PreparedFile:
    """The same contents give the same file. Whoever can gather them may read it."""
    key = hashlib.sha256(json.dumps([kind, contents], sort_keys=True).encode()).hexdigest()
    files = PreparedFile.objects.defer("contents")
    prepared, _ = files.get_or_create(key=key, defaults={"kind": kind, "contents": contents})
    if prepared.state == State.READY and not storages["derived"].exists(prepared.storage_name):
        start_again(prepared)
    return prepared


def start_again(prepared: PreparedFile) -> None:
    prepared.state = State.WAITING
    prepared.attempts = prepared.done = 0
    prepared.save(update_fields=["state", "attempts", "done"])


def make_waiting(*, only: PreparedFile | None = None) -> None:
    waiting = PreparedFile.objects.filter(state=State.WAITING)
    for key in [only.key] if only else list(waiting.order_by("asked_at").values_list("key", flat=True)):
        with sole_use(f"prepared file {key}") as ours:
            if ours and (prepared := waiting.filter(key=key).first()):
                _make(prepared)


def forget_old_files() -> None:
    for prepared in PreparedFile.objects.filter(asked_at__lt=timezone.now() - KEPT_FOR).defer("contents"):
        storages["derived"].delete(prepared.storage_name)
        prepared.delete()


def _make(prepared: PreparedFile) -> None:
    this = PreparedFile.objects.filter(key=prepared.key)
    if prepared.attempts >= MOST_ATTEMPTS:  # It has brought down a worker each time.
        this.update(state=State.FAILED)
        return
    this.update(attempts=prepared.attempts + 1)
    make = import_string(MAKERS[prepared.kind])
    try:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "made"
            make(prepared.contents, path, lambda done, total: this.update(done=done, total=total))
            with path.open("rb") as made:
                storages["derived"].save(prepared.storage_name, File(made))
    except Exception:  # Its reader is told, and can try again.
        logger.exception("%s could not be made.", prepared)
        this.update(state=State.FAILED)
    else:
        this.update(state=State.READY)
