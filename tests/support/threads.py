import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection, transaction

from office.refusals import Refusal
from office.sql import fetch
from tests.support.running import wait_for

WAITING_FOR_ME = "SELECT FROM pg_locks WHERE NOT granted AND pg_backend_pid() = ANY(pg_blocking_pids(pid))"


def at_once(*jobs):
    """Run each job on its own connection, all released together. A refusal is returned, not raised."""
    barrier = threading.Barrier(len(jobs))

    def run(job):
        try:
            connection.ensure_connection()
            barrier.wait(30)
            return job()
        except Refusal as refusal:
            return refusal
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as pool:
        return list(pool.map(run, jobs))


def overtaking(first, second):
    """Does the first job, and commits it only once the second is waiting for it. Gives the second's outcome."""
    is_done = threading.Event()
    second_is_over = threading.Event()

    def lead():
        with transaction.atomic():
            try:
                first()
            finally:
                is_done.set()
            wait_for(lambda: second_is_over.is_set() or fetch(WAITING_FOR_ME, {}))
            assert not second_is_over.is_set(), "The second job did not wait for the first."

    def follow():
        is_done.wait(30)
        try:
            return second()
        finally:
            second_is_over.set()

    return at_once(lead, follow)[1]
