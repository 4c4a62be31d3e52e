"""The template context that every page of a plan shares."""

from typing import Any

from django.http import Http404, HttpRequest

from office.access import signed_in_user
from permits.casefile import Casefile
from permits.lookups import version_or_404
from permits.models import Filing
from permits.plan_papers import SHEETS

TABS = {
    "plan": "Findings",
    "plan-frame": "Lever frame",
    "plan-tables": "Tables",
    "plan-changes": "Against the approved plan",
    "plan-test-sheet": "Test sheet",
}


def plan_context(request: HttpRequest, number: int, pk: int) -> dict[str, Any]:
    file, contents = version_or_404(request, number, pk)
    if contents.plan is None:
        raise Http404
    is_latest = contents.version == file.contents.version
    is_petition = contents.filing.kind == Filing.Kind.PETITION
    return {
        "file": file,
        "contents": contents,
        "version": contents.version,
        "plan": contents.plan,
        "proof": contents.proof,
        "tabs": [each for each in TABS.items() if is_petition or each[0] != "plan-changes"],
        "sheets": SHEETS,
        "is_replaced": contents.filing == file.filing and not is_latest,
        "may_revise": is_latest and file.case.is_in_draft and bool(file.parties_of(signed_in_user(request))),
    }


def two_railroads(file: Casefile) -> tuple[str, str]:
    """The first two parties, or the only one twice."""
    first, second = (file.parties * 2)[:2]
    return first.abbreviation, second.abbreviation
