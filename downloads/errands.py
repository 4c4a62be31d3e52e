"""Work that a page needs and that would take too long in its request, such as designing a large plant's locking.

The request is refused with `NotReady`, and the worker keeps each result as a prepared file. The same request, sent
again, then finds it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core import signing
from django.core.files.storage import storages
from django.http import Http404
from django.urls import reverse

from downloads import prepared_files
from downloads.prepared_files import Maker, State
from downloads.tasks import make_files
from office.doorbell import enqueue_on_commit
from office.refusals import Refusal

SALT = "errand"


class Job(NamedTuple):
    maker: Maker
    contents: Any


class NotReady(Refusal):
    pass


@dataclass
class Errand:
    """What one request still needs of the worker."""

    missing: list[Job] = field(default_factory=list)

    def results(self, jobs: Sequence[Job], *, otherwise: str) -> list[bytes]:
        """Raises NotReady, with the words `otherwise`, unless all of them are made."""
        results = [kept_result(job) for job in jobs]
        self.missing = [job for job, result in zip(jobs, results, strict=True) if result is None]
        if self.missing:
            raise NotReady(otherwise)
        return [result for result in results if result is not None]

    def hand_over(self) -> str:
        """Gives the address of its progress, if anything is missing. Call it outside the act, which is rolled back."""
        if not self.missing:
            return ""
        asked = [prepared_files.ask_for(*job) for job in self.missing]
        for prepared in asked:
            if prepared.state == State.FAILED:
                prepared_files.start_again(prepared)
        enqueue_on_commit(make_files)
        return reverse("errand-progress", args=[signing.dumps([each.key for each in asked], salt=SALT)])


def kept_result(job: Job) -> bytes | None:
    prepared = prepared_files.find(prepared_files.key_of(*job))
    if prepared is None or prepared.state != State.READY:
        return None
    with storages["derived"].open(prepared.storage_name) as made:
        return bytes(made.read())


def state_of(token: str) -> str:
    """Of all its jobs together: "waiting", "begun", "ready" or "failed"."""
    try:
        keys = signing.loads(token, salt=SALT)
    except signing.BadSignature:
        raise Http404 from None
    found = [prepared_files.find(key) for key in keys]
    if any(each is None or each.state == State.FAILED for each in found):
        return "failed"
    if all(each and each.state == State.READY for each in found):
        return "ready"
    return "begun" if any(each and each.attempts for each in found) else "waiting"
