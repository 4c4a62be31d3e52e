"""PostgreSQL advisory locks."""

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection

REGISTER = "register"


def lock(name: str) -> None:
    """Wait for sole use of a named thing, and hold it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be dropped at once.")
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
