"""Running the proofs that wait. Any number of workers may do this at once."""

import time
from dataclasses import asdict
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.utils import timezone

from interlocking.locking import pairs, trials
from interlocking.locking.proof import Outcome, kinds_for, prove
from interlocking.track.trials import draw_up_from_the_track
from permits.models import Proof
from permits.models.plans import WAITING

MOST_ATTEMPTS = 3
TIMES_LONGER_AGAIN = 4
SECONDS_OF_GRACE = 30
SECONDS_BETWEEN_REPORTS = 0.3


def prove_waiting() -> None:
    while proof := _claim():
        _run(proof)


@transaction.atomic
def _claim() -> Proof | None:
    """One that is not started, or that has been running for longer than a live worker would take."""
    free = Q(started_at=None)
    for is_asked_again in (False, True):
        longest = _seconds(is_asked_again) + max(settings.PROOF_SECONDS, 2 * trials.SECONDS + pairs.SECONDS)
        lapsed = timezone.now() - timedelta(seconds=longest + SECONDS_OF_GRACE)
        free |= Q(is_asked_again=is_asked_again, started_at__lt=lapsed)
    waiting = Proof.objects.filter(WAITING, free).order_by("is_asked_again", "pk")
    if proof := waiting.select_for_update(skip_locked=True, no_key=True).first():
        proof.started_at = timezone.now()
        proof.attempts += 1
        proof.save()
    return proof


def _seconds(is_asked_again: bool) -> float:
    return settings.PROOF_SECONDS * (TIMES_LONGER_AGAIN if is_asked_again else 1)


def _run(proof: Proof) -> None:
    unfinished = Proof.objects.filter(WAITING, pk=proof.pk)
    seconds = _seconds(proof.is_asked_again)
    reported = 0.0

    def report(settled: int, questions: int) -> None:
        nonlocal reported
        if time.monotonic() - reported > SECONDS_BETWEEN_REPORTS or settled == questions:
            reported = time.monotonic()
            unfinished.update(settled=settled, questions=questions)

    plan = proof.tables.plan
    together = pairs.Pairs(is_complete=False)
    if proof.attempts > MOST_ATTEMPTS:  # It has brought down a worker each time, and must not hold up its case.
        outcome = Outcome(unsettled=kinds_for(plan))
        sheet = trials.TrialSheet(untried=list(plan.levers))
    elif plan.track:
        outcome = prove(plan, seconds=seconds, progress=report)
        sheet = draw_up_from_the_track(plan, outcome.pulls, seconds=settings.PROOF_SECONDS)
    else:
        outcome = prove(plan, seconds=seconds, progress=report)
        sheet = trials.draw_up(plan, seconds=min(trials.SECONDS, settings.PROOF_SECONDS))
        together = pairs.signalled_together(plan, seconds=min(pairs.SECONDS, settings.PROOF_SECONDS))
    if outcome.unsettled and len(outcome.faults) < len(proof.found):  # A fault that was found is never lost.
        unfinished.update(is_asked_again=False)
        return
    unfinished.update(
        is_asked_again=False,
        verdict=outcome.verdict,
        found=[asdict(fault) for fault in outcome.faults],
        unsettled=outcome.unsettled,
        test_sheet={**asdict(sheet), "together": asdict(together), "pulls": outcome.pulls, "tries_each_term": True},
    )
