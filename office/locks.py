"""PostgreSQL advisory locks."""

import hashlib
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import connection

REGISTER = "register"
SECONDS_A_REQUEST_WAITS = 4
MOST_REQUESTS_WAITING = 5  # In one process. Its other threads are kept for reading.

_is_in_a_request: ContextVar[bool] = ContextVar("is in a request", default=False)
_waiting_places = threading.BoundedSemaphore(MOST_REQUESTS_WAITING)


class TooManyWaitingError(Exception):
    """A request needs a lock that is taken, and enough of this process's threads are waiting already."""


@contextmanager
def limited_waiting() -> Iterator[None]:
    """For a web request, which gives up on a lock after a few seconds. The worker and commands wait their turn."""
    token = _is_in_a_request.set(True)
    try:
        yield
    finally:
        _is_in_a_request.reset(token)


def lock(name: str) -> None:
    """Wait for sole use of a named thing, and hold it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be dropped at once.")
    if _is_in_a_request.get():
        _lock_for_a_request(name)
    else:
        _wait_for(name)


def _lock_for_a_request(name: str) -> None:
    """The limit lasts until the transaction ends, so it covers the rows that the act goes on to lock."""
    query = "SELECT pg_try_advisory_xact_lock(%s), set_config('lock_timeout', %s, true)"
    with connection.cursor() as cursor:
        cursor.execute(query, [_key(name), f"{SECONDS_A_REQUEST_WAITS}s"])
        is_ours, _ = cursor.fetchone()
    if is_ours:
        return
    if not _waiting_places.acquire(blocking=False):
        raise TooManyWaitingError(name)
    try:
        _wait_for(name)
    finally:
        _waiting_places.release()


def _wait_for(name: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_key(name)])


def try_lock(name: str) -> bool:
    """As `lock`, but without waiting. False if another transaction has it."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_xact_lock(%s)", [_key(name)])
        return bool(cursor.fetchone()[0])


def lock_register() -> None:
    """Whatever a clerk records, and whatever opens a case, goes one at a time across the office.

    These acts are rare, and each rests on the others' records. Take this before any other lock on the record.
    """
    lock(REGISTER)


@contextmanager
def holding_the_register() -> Iterator[None]:
    """The same lock, for a job that commits its progress as it goes."""
    if connection.in_atomic_block:  # Were the transaction to fail, a session's lock could not be let go.
        lock_register()
        yield
        return
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_key(REGISTER)])
    try:
        yield
    finally:
        _unlock(REGISTER)


@contextmanager
def try_session_lock(name: str) -> Iterator[bool]:
    """Whether a named job is free to take. It is held across transactions, and let go if this process dies."""
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_try_advisory_lock(%s)", [_key(name)])
        (taken,) = cursor.fetchone()
    try:
        yield taken
    finally:
        if taken:
            _unlock(name)


def _unlock(name: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_unlock(%s)", [_key(name)])


def _key(name: str) -> int:
    return int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)


# The names of release 0.1.0.
sole_use = try_session_lock
