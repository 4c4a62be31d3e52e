"""The view model of the document viewer."""

from dataclasses import dataclass
from functools import cached_property

from django.urls import reverse

from office.doorbell import enqueue_on_commit
from office.models import Document
from previews.models import Page, Preview
from previews.rendering import MOST_PAGES, PAGES_AT_A_TIME
from previews.tasks import render_previews

NEIGHBOURS = 4


@dataclass(frozen=True)
class Paper:
    """A document, with what the worker has found of it so far."""

    document: Document
    preview: Preview | None

    @property
    def url(self) -> str:
        return reverse("paper", args=[self.document.pk])

    @property
    def is_ready(self) -> bool:
        return self.preview is not None and self.preview.state == Preview.State.READY

    @property
    def cannot_be_shown(self) -> bool:
        return self.preview is not None and self.preview.state == Preview.State.FAILED

    @property
    def page_count(self) -> int | None:
        return self.preview.page_count if self.preview else None


def papers_of(documents: list[Document]) -> list[Paper]:
    """Calls the worker for any that it has not yet opened."""
    previews = Preview.objects.in_bulk([document.sha256 for document in documents])
    papers = [Paper(document, previews.get(document.sha256)) for document in documents]
    if any(paper.preview is None for paper in papers):
        enqueue_on_commit(render_previews)
    return papers


class Viewer:
    def __init__(self, document: Document, number: int = 1) -> None:
        (self.paper,) = papers_of([document])
        self.document = document
        self.last = min(self.paper.page_count or number, MOST_PAGES)
        self.number = max(min(number, self.last), 1)
        if self.paper.is_ready:
            ask_for_pages(document, self.number)

    @cached_property
    def nearby(self) -> list[Page]:
        numbers = (self.number - NEIGHBOURS, self.number + NEIGHBOURS)
        return list(Page.objects.filter(preview=self.document.sha256, number__range=numbers).defer("words"))

    @property
    def page(self) -> Page | None:
        return next((page for page in self.nearby if page.number == self.number), None)

    @property
    def is_waiting(self) -> bool:
        if self.page is None:
            return not self.paper.cannot_be_shown
        return self.page.state in (Page.State.UNDRAWN, Page.State.WANTED)


def ask_for_pages(document: Document, number: int) -> None:
    """This page and the next few, so that a reader who goes on does not wait."""
    coming = Page.objects.filter(preview=document.sha256, number__range=(number, number + PAGES_AT_A_TIME - 1))
    if coming.filter(state=Page.State.UNDRAWN).update(state=Page.State.WANTED):
        enqueue_on_commit(render_previews)
