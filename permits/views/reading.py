"""A case's own page, its versions, and its documents."""

from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from crossings.notices import without_accounts
from office import docket
from office.access import CASEWORKERS, PUBLIC, open_to, signed_in_user
from office.current import adoptions
from office.documents import serve
from permits.lookups import casefile_or_404, roster_today, version_or_404
from permits.models import Certificate
from permits.offers import offers_in
from permits.variances import variances_in
from permits.visibility import documents_for, follows_the_case, milestones_for, partings


@open_to(*CASEWORKERS)
@require_safe
def case_page(request: HttpRequest, number: int) -> HttpResponse:
    file = casefile_or_404(request, number)
    user = signed_in_user(request)
    case = file.case
    if not follows_the_case(user, case, file.roster):
        milestones = milestones_for(user, file.roster).filter(case=case).select_related("version__filing__case")
        left = {"case": case, "milestones": milestones, "partings": partings(user, file.crossings, file.roster)}
        return render(request, "permits/former_party.html", left)
    context = {
        "file": file,
        "case": case,
        "offers": offers_in(file, user),
        "may_revise": case.is_in_draft and bool(file.parties_of(user)),
        "returned": file.return_to_answer,
        "unreached": without_accounts(file.parties),
        "has_adopted": bool(adoptions()),
        "variances": variances_in(case),
        "entries": docket.entries_read_by(user, case),
    }
    return render(request, "permits/case.html", context)


@open_to(*CASEWORKERS)
@require_safe
def version_page(request: HttpRequest, number: int, pk: int) -> HttpResponse:
    file, contents = version_or_404(request, number, pk)
    return render(request, "permits/version.html", {"file": file, "contents": contents})


@open_to(*CASEWORKERS)
@require_safe
def document(request: HttpRequest, pk: int) -> HttpResponseBase:
    return serve(get_object_or_404(documents_for(signed_in_user(request), roster_today(request)), pk=pk))


@open_to(PUBLIC)
@require_safe
def certificate(request: HttpRequest, number: int, edition: int) -> HttpResponseBase:
    return serve(get_object_or_404(Certificate, permit__number=number, edition=edition).document, issued_here=True)
