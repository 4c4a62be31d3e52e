"""Celery's beat: its scheduler, and the thread that runs it in a worker that includes this module, to save memory."""

import logging
import os
import signal
import threading
from typing import Any

from celery import beat
from celery.beat import ScheduleEntry, Service
from celery.signals import worker_ready

from commission.celery import app

logger = logging.getLogger(__name__)


class Scheduler(beat.Scheduler):
    """Sends each task on a new connection.

    Celery's own keeps one for ever. With PostgreSQL as the broker, that one never recovers from a failed call.
    """

    def apply_async(self, entry: ScheduleEntry, producer: Any = None, advance: bool = True, **options: Any) -> Any:
        with self.app.connection_for_write() as connection:
            return super().apply_async(entry, self.Producer(connection, auto_declare=False), advance, **options)


@worker_ready.connect
def start_beat(**event: Any) -> None:
    threading.Thread(target=_beat, name="beat", daemon=True).start()


def _beat() -> None:
    try:
        Service(app, scheduler_cls=Scheduler).start()
    except Exception:
        logger.exception("The beat failed. The worker stops too, so that both are started again.")
        os.kill(os.getpid(), signal.SIGTERM)
