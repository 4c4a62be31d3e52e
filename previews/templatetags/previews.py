"""Template tags of `previews`."""

from collections.abc import Iterable

from django import template

from office.models import Document
from permits.contents import Contents
from previews.viewer import Paper, Viewer, papers_of

register = template.Library()


@register.simple_tag
def papers(documents: Iterable[Document]) -> list[Paper]:
    return papers_of(list(documents))


@register.simple_tag
def first_paper_of(contents: Contents) -> Viewer | None:
    documents = [document for held in contents.papers.values() for document in held]
    return Viewer(documents[0]) if documents else None
