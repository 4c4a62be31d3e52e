"""Queues a Celery task once the transaction commits.

The work itself is in the database, and a periodic sweep finds it if the message is lost.
"""

import logging
import math
import time
from dataclasses import dataclass
from threading import Lock, Timer

from celery import Task
from django.db import transaction

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_CALLS = 1  # To one task, from one process. One call takes up all the work that waits.
_latest_calls: dict[str, float] = {}  # The moment of each task's, which may be still to come.
_choosing_a_moment = Lock()


@dataclass(frozen=True)
class _Enqueue:
    task: Task

    def __call__(self) -> None:
        wait = _seconds_to_wait(self.task.name)
        if wait == 0:
            self._call()
        elif wait is not None:
            timer = Timer(wait, self._call)
            timer.daemon = True
            timer.start()

    def _call(self) -> None:
        try:
            with self.task.app.producer_or_acquire() as producer:
                producer.connection.ensure_connection(max_retries=0)  # Left to itself, it would try for six seconds.
                self.task.apply_async(producer=producer, retry=False)
        except Exception:  # The act is committed, whatever ails the broker.
            logger.warning("The broker did not take the call to %s.", self.task.name, exc_info=True)


def _seconds_to_wait(name: str) -> float | None:
    """None if a call is still to come, which will find this work too."""
    with _choosing_a_moment:
        now = time.monotonic()
        latest = _latest_calls.get(name, -math.inf)
        if latest > now:
            return None
        _latest_calls[name] = max(now, latest + SECONDS_BETWEEN_CALLS)
        return _latest_calls[name] - now


def enqueue_on_commit(task: Task) -> None:
    """After the commit; and once for a transaction, however many acts it holds."""
    if not any(_Enqueue(task) in callback for callback in transaction.get_connection().run_on_commit):
        transaction.on_commit(_Enqueue(task))


# The names of release 0.1.0.
ring = enqueue_on_commit
