import hashlib

from django.db import connection


def lock(name: str) -> None:
    """Wait for sole use of a named thing, and hold it until the transaction ends."""
    if not connection.in_atomic_block:
        raise RuntimeError("A lock outside a transaction would be dropped at once.")
    key = int.from_bytes(hashlib.sha256(name.encode()).digest()[:8], signed=True)
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_xact_lock(%s)", [key])
