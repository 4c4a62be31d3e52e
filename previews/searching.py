"""Finding words in the text of PDFs."""

import re
from dataclasses import dataclass
from functools import cache

from django.contrib.postgres.search import SearchQuery
from django.urls import reverse

from crossings.roster import Roster
from interlocking.accents import unaccented
from office.models import Document, User
from office.related import by_id
from previews.models import LANGUAGE, Page
from previews.visibility import holders_of, place_of

CHARACTERS_AROUND = 90
STEM = 5


@dataclass(frozen=True)
class Passage:
    document: Document
    page: int
    place: str
    excerpt: str

    def __str__(self) -> str:
        return f"{self.document}, page {self.page}"

    def get_absolute_url(self) -> str:
        return f"{reverse('paper', args=[self.document.pk])}?page={self.page}"


def passages_with(words: str, user: User | None, roster: Roster, *, most: int) -> list[Passage]:
    """The first page that has all the words, in each paper that this person may read. The newest papers come first."""
    pages = Page.objects.filter(words=SearchQuery(unaccented(words), config=LANGUAGE, search_type="websearch"))
    contents = dict(Document.objects.filter(sha256__in=pages.values("preview")).values_list("pk", "sha256"))
    holders = holders_of(contents, user, roster)
    latest_copies = {contents[pk]: pk for pk in sorted(holders)}
    documents = by_id(Document, sorted(latest_copies.values())[-most:])
    if not documents:
        return []
    shown = pages.filter(preview__in=[each.sha256 for each in documents.values()]).defer("words")
    first_pages = {page.preview_id: page for page in shown.order_by("preview_id", "number").distinct("preview_id")}
    place = cache(lambda holder: place_of(holder.read())[0])
    passages = []
    for pk in sorted(documents, reverse=True):
        page = first_pages[contents[pk]]
        passages.append(Passage(documents[pk], page.number, place(holders[pk]), excerpt(page.text, words)))
    return passages


def excerpt(text: str, words: str) -> str:
    """The text around the first of the words to occur in it."""
    text = " ".join(text.split())
    stems = [re.escape(word[:STEM]) for word in re.findall(r"\w{3,}", unaccented(words))] or [re.escape(words)]
    found = re.search(rf"\b(?:{'|'.join(stems)})", unaccented(text), re.IGNORECASE)
    start = max((found.start() if found else 0) - CHARACTERS_AROUND, 0)
    end = start + 3 * CHARACTERS_AROUND
    return f"{'…' if start else ''}{text[start:end]}{'…' if end < len(text) else ''}"
