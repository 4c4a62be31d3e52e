"""Runs Celery's beat as a thread of the worker that includes this module, which saves a process's memory."""

import logging
import os
import signal
import threading
from typing import Any

from celery.beat import Service
from celery.signals import worker_ready

from commission.celery import app

logger = logging.getLogger(__name__)


@worker_ready.connect
def start_beat(**event: Any) -> None:
    threading.Thread(target=_beat, name="beat", daemon=True).start()


def _beat() -> None:
    try:
        Service(app, scheduler_cls="celery.beat:Scheduler").start()
    except Exception:
        logger.exception("The beat failed. The worker stops too, so that both are started again.")
        os.kill(os.getpid(), signal.SIGTERM)
