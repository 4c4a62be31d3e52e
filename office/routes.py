"""`reverse`, remembered. A page of fifty rows has a hundred links, and working each out is a sixth of its time."""

from datetime import date
from functools import lru_cache

from django.http import HttpRequest
from django.urls import get_script_prefix, get_urlconf, reverse

from office.request_cache import cached_for_request

PLAIN = {int, str, date}  # Others may be equal and yet be written differently.


def path_to(route: str, *arguments: object) -> str:
    if PLAIN.issuperset(map(type, arguments)):
        return _remembered(cached_for_request(_site), route, arguments)
    return reverse(route, args=arguments)


def _site() -> object:
    return get_script_prefix(), get_urlconf()


@lru_cache(maxsize=20_000)
def _remembered(site: object, route: str, arguments: tuple[object, ...]) -> str:
    return reverse(route, args=arguments)


def query_with(request: HttpRequest, name: str) -> str:
    """The page's query string without its page number, ending in `name=` for a row to add its own value."""
    query = request.GET.copy()
    for each in (name, "page"):
        query.pop(each, None)
    query[name] = ""
    return f"?{query.urlencode()}"
