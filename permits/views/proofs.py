"""The page that asks for a proof to be run again."""

from functools import cached_property
from typing import Unpack

from django.http import Http404

from office.access import CASEWORKERS
from office.act_view import ActView, Done, NoAnswers
from permits.acts.proofs import prove_again, proving_obstacles
from permits.casefile import Casefile
from permits.contents import Contents
from permits.lookups import version_or_404
from permits.models import Proof
from permits.proving import TIMES_LONGER_AGAIN


class ProveAgain(ActView):
    roles = CASEWORKERS
    title = "Run the proof again"
    button = "Run it again"
    intro = f"It gets {TIMES_LONGER_AGAIN} times as long as at first. The present result stands until it has finished."

    @cached_property
    def found(self) -> tuple[Casefile, Contents]:
        return version_or_404(self.request, self.kwargs["number"], self.kwargs["pk"])

    @property
    def proof(self) -> Proof:
        proof = self.found[1].proof
        if proof is None:
            raise Http404
        return proof

    def caption(self) -> str:
        return str(self.found[0].case)

    def back(self) -> str:
        return self.found[1].version.plan_url

    def obstacles(self) -> list[str]:
        return proving_obstacles(self.proof)

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        prove_again(self.actor, self.found[0].case, self.proof)
        return Done(self.back(), "The proof is being run again.")
