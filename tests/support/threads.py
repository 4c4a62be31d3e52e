import threading
from concurrent.futures import ThreadPoolExecutor

from django.db import connection

from office.refusals import Refusal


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
