"""Each rulebook, and the rules of construction side by side."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from interlocking.rulebooks import Rule, Rulebook, get_rulebook, rulebook_ids
from office.access import PUBLIC, open_to
from office.masthead import office_of


def _rulebooks(request: HttpRequest) -> list[Rulebook]:
    """The office's own comes first."""
    return sorted(map(get_rulebook, rulebook_ids()), key=lambda each: each.id != office_of(request).rulebook_id)


@open_to(PUBLIC)
@require_safe
def rulebook_page(request: HttpRequest, rulebook_id: str = "") -> HttpResponse:
    if rulebook_id and rulebook_id not in rulebook_ids():
        raise Http404
    rulebook = get_rulebook(rulebook_id) if rulebook_id else office_of(request).rulebook
    return render(request, "rules/rulebook.html", {"rulebook": rulebook, "rulebooks": _rulebooks(request)})


@open_to(PUBLIC)
@require_safe
def side_by_side(request: HttpRequest) -> HttpResponse:
    rulebooks = _rulebooks(request)
    topics = dict.fromkeys(rule.topic for each in rulebooks for rule in each.construction)
    rows = [
        [next((rule for rule in each.construction if rule.topic == topic), None) for each in rulebooks]
        for topic in topics
    ]
    context = {
        "rulebooks": rulebooks,
        "rows": [(next(filter(None, row)).title, _differ(row), zip(rulebooks, row, strict=True)) for row in rows],
    }
    return render(request, "rules/side_by_side.html", context)


def _differ(rules: list[Rule | None]) -> bool:
    return len({tuple((check.key, check.limit) for check in rule.checks) for rule in rules if rule}) > 1
