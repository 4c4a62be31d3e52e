"""The view that lists the notices given in a case."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from correspondence.service import tellings_in
from office.access import CASEWORKERS, open_to, signed_in_user
from permits.lookups import casefile_or_404
from permits.visibility import follows_the_case


@open_to(*CASEWORKERS)
@require_safe
def notices_page(request: HttpRequest, number: int) -> HttpResponse:
    file = casefile_or_404(request, number)
    user = signed_in_user(request)
    if not follows_the_case(user, file.case, file.roster):
        raise Http404
    context = {"case": file.case, "tellings": tellings_in(file.case, user, file.roster)}
    return render(request, "correspondence/notices.html", context)
