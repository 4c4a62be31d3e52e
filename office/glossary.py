"""The glossary page, and links to its terms. Its text is docs/glossary.md."""

import re
from dataclasses import dataclass
from functools import cache, lru_cache

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.html import format_html
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from office.access import PUBLIC, open_to
from office.routes import path_to


@dataclass(frozen=True)
class Term:
    section: str
    name: str
    meaning: str

    @property
    def anchor(self) -> str:
        return slugify(self.name)


@cache
def terms() -> dict[str, Term]:
    """By anchor, in the file's order."""
    found = []
    for section in settings.GLOSSARY.read_text(encoding="utf-8").split("\n## ")[1:]:
        title, _, body = section.partition("\n")
        found += [Term(title, name, meaning) for name, meaning in re.findall(r"^### (.+)\n(.+)", body, re.MULTILINE)]
    return {term.anchor: term for term in found}


def term_link(name: str, words: str = "") -> str:
    """`words` are what the link says, if not the name itself."""
    return _link(path_to("glossary"), name, words)


@lru_cache(maxsize=500, typed=True)
def _link(glossary: str, name: str, words: str) -> str:
    term = terms()[slugify(name)]
    link = '<a class="term" href="{}#{}" title="{}">{}</a>'
    return format_html(link, glossary, term.anchor, term.meaning, words or name)


@open_to(PUBLIC)
@require_safe
def glossary_page(request: HttpRequest) -> HttpResponse:
    return render(request, "office/glossary.html", {"terms": terms().values()})
