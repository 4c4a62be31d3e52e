from django.urls import URLResolver, get_resolver


def routes(patterns=None, prefix="/"):
    """Each route's name and its pattern."""
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield each.name, prefix + str(each.pattern)
