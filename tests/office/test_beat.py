"""The beat that `start` runs inside its worker."""

import os
import signal
import threading
from unittest import mock

from commission import beat


def test_if_it_fails_the_worker_stops_so_that_both_are_started_again(caplog):
    stopped = threading.Event()
    with (
        mock.patch.object(beat.Service, "start", side_effect=OSError("A fault")),
        mock.patch.object(beat.os, "kill", side_effect=lambda *_: stopped.set()) as kill,
    ):
        beat.start_beat()
        assert stopped.wait(60)
    kill.assert_called_once_with(os.getpid(), signal.SIGTERM)
    assert "A fault" in caplog.text
