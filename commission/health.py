"""The health address, for monitoring. Anyone may read it, so it names no host, path or error."""

import shutil
from collections.abc import Callable
from dataclasses import asdict, dataclass
from datetime import timedelta
from typing import Literal

from django.conf import settings
from django.db import DatabaseError
from django.http import Http404, HttpRequest, JsonResponse
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from commission.models import BackupRun, Heartbeat
from commission.safekeeping import nightly
from office.access import PUBLIC, open_to
from office.current import the_office
from office.mail import has_mail_server
from office.models import Notice, Office

WORKER_PATIENCE = timedelta(minutes=2)
MAIL_PATIENCE = timedelta(minutes=5)
LEAST_FREE_SHARE = 0.1
LEAST_FREE_BYTES = 1024**3


@dataclass(frozen=True)
class Health:
    status: Literal["ok", "failing", "off", "unknown"]
    detail: str


def database() -> Health:
    try:
        is_open = Office.objects.exists()
    except DatabaseError:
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
    """One address that the server refuses for good is no fault of the mail as a whole."""
    if not has_mail_server():
        return Health("off", "No mail server is set.")
    unsent = Notice.objects.unsent().filter(refused_at=None)
    if unsent.filter(attempts__gt=0).exists():
        return Health("failing", "The mail server is not taking messages.")
    if unsent.filter(next_attempt_at__lt=timezone.now() - MAIL_PATIENCE).exists():
        return Health("failing", "Messages are waiting, and have not been tried.")
    return Health("ok", "No message is held up.")


def backup() -> Health:
    if the_office().is_demo:
        return Health("off", "A practice office is not backed up.")
    good = nightly.last_good()
    if good is None:
        has_failed = BackupRun.objects.exclude(trouble="").exists()
        return Health("failing", "None has succeeded." if has_failed else "None has been made yet.")
    hours = (timezone.now() - good.started_at).total_seconds() // 3600
    return Health("failing" if nightly.is_stale(good) else "ok", f"The last good one is {hours:.0f} h old.")


def disk() -> Health:
    """That of the data folder, on the machine that answers."""
    if not settings.DATA.root.exists():
        return Health("off", "This machine keeps no data folder.")
    usage = shutil.disk_usage(settings.DATA.root)
    share = usage.free / (usage.used + usage.free)
    is_nearly_full = share < LEAST_FREE_SHARE or usage.free < LEAST_FREE_BYTES
    return Health("failing" if is_nearly_full else "ok", f"{share:.0%} is free, or {usage.free / 1024**3:,.1f} GB.")


NEED_THE_DATABASE: dict[str, Callable[[], Health]] = {"worker": worker, "mail": mail, "backup": backup}


@open_to(PUBLIC)
@require_safe
@never_cache
def report(request: HttpRequest, name: str = "") -> JsonResponse:
    parts = {"database": database()}
    for part, check in NEED_THE_DATABASE.items():
        can_tell = parts["database"].status == "ok"
        parts[part] = check() if can_tell else Health("unknown", "Only the database can tell.")
    parts["disk"] = disk()
    if name and name not in parts:
        raise Http404
    asked = {name: parts[name]} if name else parts
    is_well = all(each.status in ("ok", "off") for each in asked.values())
    return JsonResponse({part: asdict(each) for part, each in asked.items()}, status=200 if is_well else 503)
