"""Revisions that touch too many rows for a request, such as taking back a large import. The worker does them."""

from dataclasses import asdict
from datetime import timedelta
from typing import Any

from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from mistakes.consequences import Consequences, foresee
from mistakes.models import LongRevision
from mistakes.obstacles import InTheWay, Obstacle
from mistakes.proposals import PROPOSALS, Proposal
from office.access import require
from office.lanes import needing_much_memory
from office.locks import lock_register, try_session_lock
from office.models import Role, User
from office.notices import notify
from office.prepared import first, prepared
from office.refusals import Refusal, require_text

State = LongRevision.State
MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(days=30)
PATIENCE = timedelta(seconds=30)
GIVEN_UP = "The worker could not finish it. If that happens again, tell the administrator: its log has the cause."


def find_unfinished(proposal: Proposal) -> LongRevision | None:
    kept = proposal.as_kept
    return first(_unfinished(kept["act"], kept["kind"], kept["record_id"], kept["survivor_id"]))


@prepared
def _unfinished(act: str, kind: str, record_id: int, survivor_id: int | None) -> QuerySet[LongRevision]:
    alike = LongRevision.objects.filter(act=act, kind=kind, record_id=record_id, survivor_id=survivor_id)
    return alike.exclude(state=State.DONE)


@transaction.atomic
def ask_for_preview(actor: User, proposal: Proposal, *, title: str, caption: str, back: str) -> LongRevision:
    """If another clerk has asked already, the two share it."""
    require(actor, Role.CLERK, to="put a mistake right")
    lock_register()
    if job := find_unfinished(proposal):
        if not job.is_worth_returning_to:
            preview_again(actor, job)
        return job
    return LongRevision.objects.create(**proposal.as_kept, title=title, caption=caption, back=back, asked_by=actor)


def preview_again(actor: User, job: LongRevision) -> None:
    _move(actor, job, State.PREVIEWED, to=State.PREVIEWING)


def confirm(actor: User, job: LongRevision, *, reason: str) -> None:
    reason = require_text(reason, "Say what the mistake was.", field="reason")
    _move(actor, job, State.PREVIEWED, to=State.CONFIRMED, reason=reason)


def call_off(actor: User, job: LongRevision) -> None:
    """Once the worker has begun, this waits for it, and is then too late."""
    _move(actor, job, State.CONFIRMED, to=State.PREVIEWED)


@transaction.atomic
def _move(actor: User, job: LongRevision, expected: str, *, to: str, **more: str) -> None:
    require(actor, Role.CLERK, to="put a mistake right")
    lock_register()
    job.refresh_from_db()
    if job.state != expected:
        raise Refusal(f"Nothing was changed, because it is now: {job.get_state_display().lower()}.")
    if to == State.CONFIRMED and job.obstacles:
        raise Refusal(*(each["words"] for each in job.obstacles))
    changes = {"state": to, "asked_by": actor, "asked_at": timezone.now(), "attempts": 0, "warning": "", **more}
    LongRevision.objects.filter(pk=job.pk).update(**changes)


def work_on_waiting() -> None:
    waiting = LongRevision.objects.filter(state__in=LongRevision.WAITING)
    for pk in list(waiting.values_list("pk", flat=True)):
        # It has not begun, and can still be called off, while it waits for memory.
        with needing_much_memory(), try_session_lock(f"long revision {pk}") as ours:
            if ours and waiting.filter(pk=pk).update(attempts=F("attempts") + 1):
                _work(pk)


def delete_old_revisions() -> None:
    """What one did is in the docket."""
    LongRevision.objects.filter(asked_at__lt=timezone.now() - KEPT_FOR).delete()


@transaction.atomic
def _work(pk: int) -> None:
    """In one transaction, so a worker that dies leaves the record as it was, and the job to be tried again."""
    lock_register()
    job = LongRevision.objects.get(pk=pk)
    if not job.is_waiting:
        return  # It has been called off.
    was_confirmed = job.state == State.CONFIRMED
    if job.attempts > MOST_ATTEMPTS:
        _keep_preview(job, Consequences(), [Obstacle(GIVEN_UP)])
    elif was_confirmed:
        _carry_out(job)
    else:
        _preview(job)
    job.save()
    _tell_its_clerk(job, was_confirmed=was_confirmed)


def _tell_its_clerk(job: LongRevision, *, was_confirmed: bool) -> None:
    """Of good news only if it has taken so long that they may have left its page."""
    if was_confirmed and job.state != State.DONE:
        subject, body = "Not done", f"You confirmed it, but nothing was changed. {job.warning or GIVEN_UP}"
    elif timezone.now() - job.asked_at < PATIENCE:
        return
    elif was_confirmed:
        subject, body = "Done", "What you confirmed has been carried out."
    else:
        subject, body = "Preview ready", "Nothing is changed until you have read it and confirmed it."
    notify(None, [job.asked_by], f"{subject}: {job}", body, job.get_absolute_url())


def _preview(job: LongRevision) -> None:
    try:
        _keep_preview(job, foresee(_proposal_of(job).work()), [])
    except InTheWay as refusal:
        _keep_preview(job, Consequences(), refusal.obstacles)


def _keep_preview(job: LongRevision, consequences: Consequences, obstacles: list[Obstacle]) -> None:
    job.state = State.PREVIEWED
    job.previewed_at = timezone.now()
    job.preview = consequences.as_shown()
    job.obstacles = [asdict(each) for each in obstacles]


def _carry_out(job: LongRevision) -> None:
    try:
        job.entry = _proposal_of(job).carry_out(job.asked_by, job.reason, Consequences(**job.preview).facts)
        job.state = State.DONE
    except (Refusal, PermissionDenied) as refusal:
        job.warning = "Another record has come in the way." if isinstance(refusal, InTheWay) else str(refusal)
        _preview(job)


def _proposal_of(job: LongRevision) -> Proposal:
    return PROPOSALS[job.act](_read(job, job.record_id), job.survivor_id and _read(job, job.survivor_id))


def _read(job: LongRevision, pk: int) -> Any:
    found = apps.get_model(job.kind)._default_manager.filter(pk=pk).first()
    if found is None:
        raise InTheWay(Obstacle("What it concerns has since been struck out, or merged into another entry."))
    return found
