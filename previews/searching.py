"""Finding words in the text of PDFs."""

import re
from dataclasses import dataclass

from django.contrib.postgres.search import SearchQuery
from django.urls import reverse

from crossings.roster import Roster
from interlocking.accents import unaccented
from office.models import Document, User
from previews.models import LANGUAGE, Page
from previews.visibility import holder_of, place_of, readable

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
    if not pages.exists():
        return []
    passages = []
    documents = readable(Document.objects.filter(sha256__in=pages.values("preview")), user, roster)
    one_copy_each = documents.order_by("sha256", "-pk").distinct("sha256")
    for document in Document.objects.filter(pk__in=one_copy_each.values("pk")).order_by("-pk")[:most]:
        page = pages.filter(preview=document.sha256).defer("words")[0]
        place, _ = place_of(holder_of(document, user, roster))
        passages.append(Passage(document, page.number, place, excerpt(page.text, words)))
    return passages


def excerpt(text: str, words: str) -> str:
    """The text around the first of the words to occur in it."""
    text = " ".join(text.split())
    stems = [re.escape(word[:STEM]) for word in re.findall(r"\w{3,}", unaccented(words))] or [re.escape(words)]
    found = re.search(rf"\b(?:{'|'.join(stems)})", unaccented(text), re.IGNORECASE)
    start = max((found.start() if found else 0) - CHARACTERS_AROUND, 0)
    end = start + 3 * CHARACTERS_AROUND
    return f"{'…' if start else ''}{text[start:end]}{'…' if end < len(text) else ''}"
