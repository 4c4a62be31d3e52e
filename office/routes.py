"""`reverse`, remembered. A page of fifty rows has a hundred links, and working each out is a sixth of its time."""

from functools import lru_cache

from django.urls import get_script_prefix, get_urlconf, reverse


def path_to(route: str, *arguments: object) -> str:
    if all(type(each) in (int, str) for each in arguments):
        return _remembered(get_script_prefix(), get_urlconf(), route, arguments)
    return reverse(route, args=arguments)


@lru_cache(maxsize=20_000)
def _remembered(prefix: str, urlconf: object, route: str, arguments: tuple[object, ...]) -> str:
    return reverse(route, args=arguments)
