"""A small file is made while its reader waits, and a large one by the worker."""

import json
from typing import Any

from django.db.models import Sum
from django.http import Http404, HttpRequest, HttpResponseBase
from django.views.decorators.http import require_safe

from commission.case_file.binding import bind
from commission.case_file.gathering import Gathering
from downloads.offering import file_response
from interlocking.files import MEGABYTE
from office.access import CASEWORKERS, open_to, signed_in_user
from office.file_kinds import PDF
from office.models import Document
from permits.lookups import casefile_or_404
from permits.visibility import follows_the_case
from previews.models import Preview

# The most that a small file holds.
FEW_PAPERS = 12
FEW_PAGES = 60
FEW_BYTES = 3 * MEGABYTE
FEW_CHARACTERS = 100_000


def _gather(request: HttpRequest, number: int) -> dict[str, Any]:
    file = casefile_or_404(request, number)
    user = signed_in_user(request)
    if not follows_the_case(user, file.case, file.roster):
        raise Http404
    return Gathering(file, user).contents()


def _is_small(contents: dict[str, Any]) -> bool:
    papers = Document.objects.filter(pk__in=contents["enclosures"])
    size = papers.aggregate(total=Sum("size", default=0))["total"]
    pages = Preview.objects.filter(pk__in=papers.values("sha256")).aggregate(total=Sum("page_count", default=0))[
        "total"
    ]
    is_short = len(json.dumps(contents)) <= FEW_CHARACTERS
    return is_short and len(contents["enclosures"]) <= FEW_PAPERS and size <= FEW_BYTES and pages <= FEW_PAGES


@open_to(*CASEWORKERS)
@require_safe
def case_file_pdf(request: HttpRequest, number: int) -> HttpResponseBase:
    contents = _gather(request, number)
    filename = f"case-{number}.pdf"
    return file_response(
        request, bind, contents, filename=filename, media_type=PDF.media_type, is_short=lambda: _is_small(contents)
    )
