"""The administrator's desk trays for backups, the disk and the worker."""

from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils import timezone
from django.utils.formats import date_format

from commission import health
from commission.models import BackupRun, Heartbeat
from commission.safekeeping import nightly
from office.current import the_office
from office.trays import Item, Tray


def machine_trays() -> list[Tray]:
    if the_office().is_demo:
        return []
    good = nightly.last_good()
    return [
        Tray("Backups and the machine need attention", _warnings(good), is_grave=True),
        Tray("Last good backup", [_described(good)], needs_me=False),
    ]


def _item(title: str, detail: str) -> Item:
    return Item(title, reverse("health-report"), detail)


def _when(run: BackupRun) -> str:
    return date_format(timezone.localtime(run.started_at), "DATETIME_FORMAT")


def _described(good: BackupRun | None) -> Item:
    if good is None:
        return _item("None yet", "The first is made about ten minutes after the office starts.")
    secrecy = "encrypted" if good.is_encrypted else "not encrypted"
    return _item(_when(good), f"{good.name} · {filesizeformat(good.size or 0)} · {secrecy} · restored on trial")


def _warnings(good: BackupRun | None) -> list[Item]:
    items = []
    last = BackupRun.objects.exclude(finished_at=None).first()
    if last and last.trouble:
        items.append(_item(f"The backup of {_when(last)} failed", last.trouble))
    if good and nightly.is_stale(good):
        items.append(_item("The last good backup is out of date", "Nothing that was done since is in a backup."))
    if (disk := health.disk()).status == "failing":
        items.append(_item("The disk is nearly full", f"{disk.detail} When it is full, nothing can be filed."))
    if Heartbeat.objects.exists() and health.worker().status == "failing":
        items.append(_item("The worker is not answering", "Mail, proofs, long files and backups all wait for it."))
    return items
