"""Finds a path's route without trying each of some hundreds in turn."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

from django.urls import ResolverMatch, URLPattern, URLResolver
from django.urls.resolvers import RoutePattern

from office.grouping import group_by


class ByFirstWord(URLResolver):
    """It tries, in their usual order, the routes whose first word is the path's.

    So every route must begin with a fixed word, and an `include` with no prefix can have no namespace or arguments.
    A test compares what it finds with what Django does.
    """

    def __init__(self, *patterns: URLPattern | URLResolver) -> None:
        super().__init__(RoutePattern(""), patterns)

    def resolve(self, path: Any) -> ResolverMatch:
        few = self._by_word.get(_first_word(str(path)))
        return few.resolve(path) if few else super().resolve(path)

    @cached_property
    def _by_word(self) -> dict[str, URLResolver]:
        groups = group_by(_routes(self.url_patterns), lambda route: _first_word(str(route.pattern)))
        return {word: URLResolver(self.pattern, routes) for word, routes in groups.items()}


def _routes(patterns: Iterable[URLPattern | URLResolver]) -> Iterator[URLPattern | URLResolver]:
    """An `include` that has a prefix stays whole."""
    for each in patterns:
        if isinstance(each, URLResolver) and not str(each.pattern):
            yield from _routes(each.url_patterns)
        else:
            yield each


def _first_word(path: str) -> str:
    return path.partition("/")[0]
