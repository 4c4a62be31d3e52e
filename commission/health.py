"""The health address, for monitoring. Anyone may read it, so it names no host, path or error."""

import logging
import shutil
from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Literal

from django.conf import settings
from django.db import DatabaseError
from django.db.migrations.recorder import MigrationRecorder
from django.http import HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from commission.models import BackupRun, Heartbeat
from commission.safekeeping import nightly
from interlocking.wording import counted
from office.access import PUBLIC, for_monitors, open_to
from office.current import the_office
from office.mail import has_mail_server
from office.models import Notice, Office

logger = logging.getLogger(__name__)

WORKER_PATIENCE = timedelta(minutes=2)
MAIL_PATIENCE = timedelta(minutes=5)
LEAST_FREE_SHARE = 0.1
LEAST_FREE_BYTES = 1024**3


@dataclass(frozen=True)
class Health:
    status: Literal["ok", "pending", "failing", "off", "unknown"]
    detail: str


def database() -> Health:
    try:
        is_open = Office.objects.exists()
    except DatabaseError as error:
        logger.warning("The database cannot be reached: %s", error)
        return Health("failing", "It cannot be reached.")
    return Health("ok", "It answers.") if is_open else Health("failing", "The office is not yet open.")


def note_heartbeat() -> None:
    Heartbeat.objects.bulk_create(
        [Heartbeat(pk=1, heard_at=timezone.now())],
        update_conflicts=True,
        update_fields=["heard_at"],
        unique_fields=["pk"],
    )


def worker() -> Health:
    """Beat asks a worker through the broker, so this speaks for all three."""
    heartbeat = Heartbeat.objects.first()
    if heartbeat is None:
        return Health("failing", "No worker has answered yet.")
    silence = timezone.now() - heartbeat.heard_at
    return Health(
        "ok" if silence <= WORKER_PATIENCE else "failing", f"It last answered {silence.total_seconds():.0f} s ago."
    )


def mail() -> Health:
    """One address that is refused, or one full mailbox, is no fault of the mail as a whole."""
    if not has_mail_server():
        return Health("off", "No mail server is set.")
    unsent = Notice.objects.unsent().filter(refused_at=None)
    if unsent.filter(attempts__gt=0, is_error_particular=False).exists():
        return Health("failing", "The mail server is not taking messages.")
    if unsent.filter(next_attempt_at__lt=timezone.now() - MAIL_PATIENCE).exists():
        return Health("failing", "Messages are waiting, and have not been tried.")
    if held := unsent.filter(attempts__gt=0).count():
        return Health("ok", f"The mail server answers. Recipients’ own mailboxes hold up {counted(held, 'message')}.")
    return Health("ok", "No message is held up.")


def backup() -> Health:
    if the_office().is_demo:
        return Health("off", "A practice office is not backed up.")
    good = nightly.last_good()
    if good is None:
        if BackupRun.objects.exclude(trouble="").exists():
            return Health("failing", "None has succeeded.")
        if _is_new():
            return Health("pending", "The first is made about ten minutes after the office starts.")
        return Health("failing", "None has been made yet.")
    hours = (timezone.now() - good.started_at).total_seconds() // 3600
    return Health("failing" if nightly.is_stale(good) else "ok", f"The last good one is {hours:.0f} h old.")


def _is_new() -> bool:
    """Whether the database was made, restored or upgraded too lately for a backup to be overdue."""
    return MigrationRecorder.Migration.objects.filter(applied__gt=timezone.now() - nightly.STALE_AFTER).exists()


def disk() -> Health:
    """That of the data folder, on the machine that answers."""
    if not settings.DATA.root.exists():
        return Health("off", "This machine keeps no data folder.")
    usage = shutil.disk_usage(settings.DATA.root)
    share = usage.free / (usage.used + usage.free)
    is_nearly_full = share < LEAST_FREE_SHARE or usage.free < LEAST_FREE_BYTES
    return Health("failing" if is_nearly_full else "ok", f"{share:.0%} is free, or {usage.free / 1024**3:,.1f} GB.")


NEED_THE_DATABASE: dict[str, Callable[[], Health]] = {"worker": worker, "mail": mail, "backup": backup}
UNKNOWN = Health("unknown", "Only the database can tell.")


def _ask_the_database(check: Callable[[], Health]) -> Health:
    try:
        return check()
    except DatabaseError as error:  # It went away after it had answered.
        logger.warning("The database cannot be reached: %s", error)
        return UNKNOWN


@open_to(PUBLIC)
@for_monitors
@require_safe
@never_cache
def report(request: HttpRequest, name: str = "") -> JsonResponse:
    if name not in ("", "database", *NEED_THE_DATABASE, "disk"):
        return JsonResponse({"detail": "Not found."}, status=404)
    parts = {"database": database()}
    for part, check in NEED_THE_DATABASE.items():
        parts[part] = _ask_the_database(check) if parts["database"].status == "ok" else UNKNOWN
    parts["disk"] = disk()
    asked = {name: parts[name]} if name else parts
    is_well = all(each.status in ("ok", "pending", "off") for each in asked.values())
    return JsonResponse({part: asdict(each) for part, each in asked.items()}, status=200 if is_well else 503)
