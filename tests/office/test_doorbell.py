"""A burst of acts calls the worker a few times, and always once after the last."""

from types import SimpleNamespace
from unittest import mock

from office import doorbell


def test_calls_in_one_second_are_put_together_and_none_is_lost(db, monkeypatch):
    task, other = mock.MagicMock(), mock.MagicMock()
    clock = SimpleNamespace(now=100.0, monotonic=lambda: clock.now)
    timers = []
    monkeypatch.setattr(doorbell, "SECONDS_BETWEEN_CALLS", 1)
    monkeypatch.setattr(doorbell, "time", clock)
    monkeypatch.setattr(doorbell, "Timer", lambda *timer: timers.append(timer) or mock.Mock())

    def commit_at(moment, task=task):
        clock.now = moment
        with mock.patch.object(doorbell.transaction, "on_commit", lambda call: call()):
            doorbell.enqueue_on_commit(task)
        return task.apply_async.call_count, [wait for wait, _ in timers]

    assert commit_at(100) == (1, [])
    assert commit_at(100.25) == (1, [0.75])
    assert commit_at(100.5) == (1, [0.75]), "The call that is to come will find its work."
    assert commit_at(100.5, other) == (1, [0.75]), "Another task does not wait."
    timers.pop()[1]()
    assert commit_at(101.5) == (2, [0.5])
    timers.pop()[1]()
    assert commit_at(200) == (4, [])
