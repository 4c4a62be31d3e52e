"""Locks the data folder, and checks that the port is free."""

import errno
import fcntl
import socket
from collections.abc import Iterator
from contextlib import contextmanager

from django.core.management import CommandError

from commission.folders import DataFolder

HOST = "127.0.0.1"


@contextmanager
def claim_folder(folder: DataFolder, address: str) -> Iterator[None]:
    try:
        folder.create()
        lock = folder.claim.open("a+")
    except OSError as error:
        raise CommandError(
            f"Cannot keep data in {folder.root}: {error.strerror}. Choose another with --data."
        ) from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            raise CommandError(f"An office is already running on {folder.root}, at {lock.read()}") from None
        lock.truncate(0)
        lock.write(address)
        lock.flush()
        yield


def check_port(port: int) -> None:
    if not 1 <= port <= 65535:
        raise CommandError(f"There is no port {port}. Give --port a number from 1 to 65535.")
    with socket.socket() as probe:
        probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        try:
            probe.bind((HOST, port))
        except OSError as error:
            cause = "is already in use" if error.errno == errno.EADDRINUSE else f"is closed to us ({error.strerror})"
            raise CommandError(f"Port {port} {cause}. Choose another with --port.") from None
