"""What a request that changes nothing reads once, however many of its parts ask."""

from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, TypeVar

_kept: ContextVar[dict[object, Any] | None] = ContextVar("kept", default=None)
Value = TypeVar("Value")


@contextmanager
def read_only_request() -> Iterator[None]:
    """For a request that changes nothing, so that `cached_for_request` can be trusted."""
    token = _kept.set({})
    try:
        yield
    finally:
        _kept.reset(token)


@contextmanager
def without_request_cache() -> Iterator[None]:
    """Within such a request, for trying a change that will be rolled back."""
    token = _kept.set(None)
    try:
        yield
    finally:
        _kept.reset(token)


def request_cache() -> dict[object, Any] | None:
    return _kept.get()


def is_read_only_request() -> bool:
    return _kept.get() is not None


def cached_for_request(read: Callable[..., Value], *arguments: Hashable) -> Value:
    """Within a request that changes nothing, it is read once."""
    values = _kept.get()
    if values is None:
        return read(*arguments)
    key = (read, *arguments)
    if key not in values:
        values[key] = read(*arguments)
    return values[key]
