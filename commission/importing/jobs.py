"""Imports made in the browser. A short one is worked at once, and a long one by the worker."""

from collections.abc import Mapping
from datetime import timedelta

from django.db import transaction
from django.utils import timezone

from commission.importing.running import Outcome, Pass, row_json
from commission.models import Import, PreviewPage
from office import docket
from office.access import require
from office.calendar import today
from office.documents import plain_name
from office.journal import change_set
from office.locks import holding_the_register, try_session_lock
from office.models import Role, User
from office.refusals import Refusal

State = Import.State
SHORT_FILE = 64 * 1024
ROWS_TO_A_PAGE = 100
MOST_ATTEMPTS = 3
KEPT_FOR = timedelta(days=30)


def begin_import(actor: User, kind: str, name: str, content: bytes) -> Import:
    require(actor, Role.CLERK, to="import a table")
    return Import.objects.create(kind=kind, name=plain_name(name), content=content, size=len(content), made_by=actor)


@transaction.atomic
def go_on(actor: User, job: Import, *, confirm: bool, chosen: Mapping[str, int]) -> None:
    """Confirm a sound preview; or preview again, with the clerk's choices of crossing."""
    require(actor, Role.CLERK, to="import a table")
    job = Import.objects.select_for_update().defer("content").get(pk=job.pk)
    if job.state != State.PREVIEWED or (confirm and not job.is_sound):
        raise Refusal("Only a preview with no errors can be confirmed, and only once.")
    job.state = State.ENTERING if confirm else State.READING
    job.chosen = {**job.chosen, **chosen}
    job.made_by = actor
    job.done = 0
    job.attempts = 0
    job.warning = ""
    job.save()


def work_on_waiting(*, only: Import | None = None) -> None:
    waiting = Import.objects.filter(state__in=(State.READING, State.ENTERING))
    for pk in [only.pk] if only else list(waiting.values_list("pk", flat=True)):
        with try_session_lock(f"import {pk}") as ours:
            if ours and (job := waiting.filter(pk=pk).first()):
                _work(job)


def delete_old_imports() -> None:
    """What they entered is in the record and the docket. The file and its preview are not."""
    Import.objects.filter(made_at__lt=timezone.now() - KEPT_FOR).delete()


def _work(job: Import) -> None:
    Import.objects.filter(pk=job.pk).update(attempts=job.attempts + 1)
    if job.attempts >= MOST_ATTEMPTS or not job.made_by.is_clerk:
        with transaction.atomic():
            _keep(job, Outcome(refusal="The import could not be finished, and nothing of it was entered."))
        return
    if job.state == State.ENTERING:
        with holding_the_register():  # What is new is settled as the file is read, so nothing may change meanwhile.
            _run(job)
    else:
        _run(job)


def _run(job: Import) -> None:
    this = Import.objects.filter(pk=job.pk)
    run = Pass(job.made_by, job.kind, job.name, bytes(job.content), job.chosen)
    outcome = run.understand(lambda done, total: this.update(done=done, total=total))
    confirmed = job.state == State.ENTERING and outcome.digest == job.digest
    if job.state == State.ENTERING and not confirmed:
        job.warning = "The register changed after the preview, so nothing was entered. Read this new one."
    with change_set():  # So that the whole import can be taken back as one.
        run.enter(dry_run=not confirmed)
        _keep(job, outcome, entered=confirmed and outcome.is_sound)


def record_import(actor: User, title: str, name: str, outcome: Outcome) -> None:
    counts = outcome.counts
    if counts["new"] or counts["changed"]:
        summary = f"{title} imported from {name}: {counts['new']:,} new, {counts['changed']:,} changed"
        docket.enter("import_table", actor, today(), summary, about=[])


def _keep(job: Import, outcome: Outcome, *, entered: bool = False) -> None:
    if entered:
        record_import(job.made_by, job.title, job.name, outcome)
    else:
        order = {"error": 0, "changed": 1, "new": 2, "unchanged": 3}
        rows = [
            {**row_json(row), "errors": row.errors, "choices": row.choices}
            for row in (*outcome.rows, *(each for each in outcome.totals if each.errors))
        ]
        rows.sort(key=lambda row: (not row["choices"], order[row["status"]]))
        job.pages.all().delete()
        PreviewPage.objects.bulk_create(
            (
                PreviewPage(job=job, number=number, rows=rows[at : at + ROWS_TO_A_PAGE])
                for number, at in enumerate(range(0, len(rows), ROWS_TO_A_PAGE), 1)
            ),
            batch_size=20,
        )
    state = State.ENTERED if entered else State.PREVIEWED
    kept = {key: getattr(outcome, key) for key in ("counts", "notes", "refusal", "digest")}
    Import.objects.filter(pk=job.pk).update(state=state, warning=job.warning, **kept)


# The names of release 0.1.0.
forget_old_imports = delete_old_imports
