"""The short cut to a path's route ends where Django's own search does."""

import re

import pytest
from django.urls import Resolver404, URLResolver, get_resolver

from tests.support.routes import routes

SAMPLES = {"int": "7", "month": "1904-01"}


def test_every_route_begins_with_a_fixed_word_and_is_found_as_django_finds_it():
    (quick,) = get_resolver().url_patterns
    usual = URLResolver(quick.pattern, quick.url_patterns)
    patterns = [pattern.removeprefix("/") for _, pattern in routes()]
    assert len(patterns) > 200
    for pattern in patterns:
        assert "<" not in pattern.partition("/")[0], pattern
        path = re.sub(r"<(\w+)(:\w+)?>", lambda part: SAMPLES.get(part[1], "word"), pattern)
        ours, theirs = quick.resolve(path), usual.resolve(path)
        assert (ours.func, ours.kwargs, ours.route, ours.view_name) == (
            theirs.func,
            theirs.kwargs,
            theirs.route,
            theirs.view_name,
        )


@pytest.mark.parametrize("path", ["/nowhere/", "/crossings/7/nowhere/", "/crossings", "//"])
def test_a_path_with_no_route_is_not_found(path):
    with pytest.raises(Resolver404):
        get_resolver().resolve(path)
