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
from downloads.prepared_files import Maker, Queue, State
from downloads.tasks import TASK_OF
from office.doorbell import enqueue_on_commit
from office.refusals import Refusal

SALT = "errand"


class Job(NamedTuple):
    maker: Maker
    contents: Any
    queue: str = Queue.FILES  # It does not change the result, so it is no part of the key.

    @property
    def key(self) -> str:
        return prepared_files.key_of(self.maker, self.contents)


class NotReady(Refusal):
    pass


@dataclass
class Errand:
    """What one request still needs of the worker."""

    missing: dict[str, Job] = field(default_factory=dict)
    refusal: NotReady | None = None

    def results(self, jobs: Sequence[Job], *, otherwise: str) -> list[bytes]:
        """Raises NotReady, with the words `otherwise`, unless all of them are made."""
        results = [kept_result(job) for job in jobs]
        if None in results:
            self.missing |= {job.key: job for job, result in zip(jobs, results, strict=True) if result is None}
            self.refusal = NotReady(otherwise)
            raise self.refusal
        return [result for result in results if result is not None]

    @property
    def address(self) -> str:
        """Of its progress."""
        return reverse("errand-progress", args=[signing.dumps(list(self.missing), salt=SALT)])

    def hand_over(self) -> None:
        """Call it outside the act, which is rolled back."""
        for job in self.missing.values():
            prepared = prepared_files.ask_for(job.maker, job.contents, queue=job.queue)
            if prepared.state == State.FAILED:
                prepared_files.start_again(prepared)
            enqueue_on_commit(TASK_OF[job.queue])


def kept_result(job: Job) -> bytes | None:
    prepared = prepared_files.find(job.key)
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
