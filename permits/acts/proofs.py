"""Running a proof again, after its time ran out."""

from django.db import transaction

from office import docket
from office.access import CASEWORKERS, require
from office.calendar import today
from office.doorbell import enqueue_on_commit
from office.models import User
from office.refusals import Refusal
from permits.models import Case, Proof
from permits.tasks import prove_lockings


def proving_obstacles(proof: Proof) -> list[str]:
    if proof.is_waiting:
        return ["The proof is being run now."]
    return [] if proof.unsettled else ["The proof was finished, so another would say the same."]


@transaction.atomic
def prove_again(actor: User, case: Case, proof: Proof) -> None:
    """It can only settle what was left open, so there is nothing to take back."""
    require(actor, *CASEWORKERS, to="run a proof again")
    proof = Proof.objects.select_for_update(no_key=True).get(pk=proof.pk)
    if obstacles := proving_obstacles(proof):
        raise Refusal(*obstacles)
    summary = f"{case}: the locking proof is run again"
    docket.enter("prove_again", actor, today(), summary, about=[case], detail=f"It stood at “{proof}”.")
    Proof.objects.filter(pk=proof.pk).update(is_asked_again=True, started_at=None, attempts=0, settled=0, questions=0)
    enqueue_on_commit(prove_lockings)
