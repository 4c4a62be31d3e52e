"""Threads in the worker, one for each kind of slow work, so that no kind waits behind another.

The work itself waits in the database. A task only wakes its lane, so this holds however the worker is run. If the
process ends in the middle of a job, the next sweep takes the job up again.
"""

import ctypes
import gc
import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import wraps

from celery import current_task
from django.db import OperationalError, connection

from office.stack import with_stack_room

logger = logging.getLogger(__name__)

LONGEST_WAIT_FOR_MEMORY = 60  # Seconds.
_memory = threading.Lock()


class Lane:
    def __init__(self, name: str, work: Callable[[], object]) -> None:
        self._name = name
        self._work = with_stack_room(work)
        self._wanted = threading.Event()
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def wake(self) -> None:
        self._wanted.set()
        with self._starting:
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._run, name=self._name, daemon=True)
                self._thread.start()

    def _run(self) -> None:
        while self._wanted.wait():
            self._wanted.clear()
            try:
                _connect()
                self._work()
            except Exception:  # Such as the database going away. The sweep will wake it again.
                logger.exception("The worker could not finish %s.", self._name)
            finally:
                connection.close()


def _connect() -> None:
    """Celery's prefork pool closes all connections after each task, which may be just as a lane asks for one."""
    try:
        connection.ensure_connection()
    except OperationalError:
        time.sleep(0.2)
        connection.ensure_connection()


@contextmanager
def needing_much_memory() -> Iterator[None]:
    """Such jobs take turns. One that has waited a minute goes ahead all the same, so that none is starved."""
    is_ours = _memory.acquire(timeout=LONGEST_WAIT_FOR_MEMORY)
    try:
        yield
    finally:
        _give_memory_back()
        if is_ours:
            _memory.release()


def _give_memory_back() -> None:
    """The C library of Linux keeps what was freed, unless it is asked."""
    gc.collect()
    with suppress(AttributeError):
        ctypes.CDLL(None).malloc_trim(0)


def in_its_own_lane(work: Callable[[], None]) -> Callable[[], None]:
    """Goes under `shared_task`. Called as a plain function, or eagerly, the task does its work there and then."""
    lane = Lane(work.__name__, work)

    @wraps(work)
    def task() -> None:
        if not current_task or current_task.request.called_directly or current_task.request.is_eager:
            work()
        else:
            lane.wake()

    return task
