"""The worker's thread for mail. A mail server can hang for minutes, and proofs and imports must not wait for it."""

import logging
import threading

from django.db import connection

from office.mail import mail_unsent

logger = logging.getLogger(__name__)


class Mailer:
    """One for each process. If the process ends in the middle of a message, the next sweep sends it again."""

    def __init__(self) -> None:
        self._wanted = threading.Event()
        self._starting = threading.Lock()
        self._thread: threading.Thread | None = None

    def wake(self) -> None:
        self._wanted.set()
        with self._starting:
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._run, name="mailer", daemon=True)
                self._thread.start()

    def _run(self) -> None:
        while self._wanted.wait():
            self._wanted.clear()
            try:
                mail_unsent()
            except Exception:  # Such as the database going away. The sweep will wake it again.
                logger.exception("The outbox could not be mailed.")
            finally:
                connection.close()


mailer = Mailer()
