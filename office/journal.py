"""The journal of what each act did to the record's rows, from which any act can be taken back.

An act runs as one change set. While it does, triggers on the record's tables write a `RowChange` for each insert,
update and delete, whatever code made it. Its docket entries carry the same change set. `mistakes/` reads both.
"""

import uuid
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import ParamSpec, TypeVar

from django.db import connection, transaction
from django.dispatch import Signal

act_is_ending = Signal()  # For keeping a derived table right. Its receivers run inside the act's transaction.
SETTING = "office.change_set"

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

_current: ContextVar[uuid.UUID | None] = ContextVar("change set", default=None)
_latest: ContextVar[uuid.UUID | None] = ContextVar("latest change set", default=None)


def latest_change_set() -> uuid.UUID | None:
    """That of the act which this thread did last, for a page to say what it did."""
    return _latest.get()


def current_change_set() -> uuid.UUID | None:
    return _current.get()


@contextmanager
def change_set() -> Iterator[uuid.UUID]:
    """One transaction, and one change set. An act that another calls is part of the caller's."""
    with transaction.atomic():
        if outer := _current.get():
            yield outer
            return
        own = uuid.uuid4()
        token = _current.set(own)
        _latest.set(own)
        try:
            _tell_the_triggers(str(own))
            yield own
            if not transaction.get_rollback():
                _tell_the_triggers("")  # Rolling back would do this by itself.
                act_is_ending.send(None)
        finally:
            _current.reset(token)


def _tell_the_triggers(value: str) -> None:
    with connection.cursor() as cursor:
        cursor.execute("SELECT set_config(%s, %s, true)", [SETTING, value])


def journaled(act: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """For every act on the record, in place of `transaction.atomic`. It is what gives the act its way back."""

    @wraps(act)
    def run(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
        with change_set():
            return act(*args, **options)

    run.is_journaled = True  # type: ignore[attr-defined]
    return run
