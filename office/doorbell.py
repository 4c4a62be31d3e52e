"""Queues a Celery task once the transaction commits.

The work itself is in the database, and a periodic sweep finds it if the message is lost.
"""

import logging
from dataclasses import dataclass

from celery import Task
from django.db import transaction

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Enqueue:
    task: Task

    def __call__(self) -> None:
        try:
            with self.task.app.producer_or_acquire() as producer:
                producer.connection.ensure_connection(max_retries=0)  # Left to itself, it would try for six seconds.
                self.task.apply_async(producer=producer, retry=False)
        except Exception:  # The act is committed, whatever ails the broker.
            logger.warning("The broker did not take the call to %s.", self.task.name, exc_info=True)


def enqueue_on_commit(task: Task) -> None:
    """After the commit; and once for a transaction, however many acts it holds."""
    if not any(_Enqueue(task) in callback for callback in transaction.get_connection().run_on_commit):
        transaction.on_commit(_Enqueue(task))


# The names of release 0.1.0.
ring = enqueue_on_commit
