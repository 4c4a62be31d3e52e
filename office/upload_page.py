"""Takes one file ahead of its form, so that the page can show its progress. The form then names it by its token."""

from django.http import HttpRequest, JsonResponse
from django.template.defaultfilters import filesizeformat
from django.views.decorators.http import require_POST

from office.access import CASEWORKERS, open_to, signed_in_user
from office.act_view import REFUSED
from office.file_kinds import PAPERS
from office.refusals import Refusal
from office.uploads import kept_token, store_upload


@open_to(*CASEWORKERS)
@require_POST
def upload(request: HttpRequest) -> JsonResponse:
    user = signed_in_user(request)
    wanted = request.GET.get("kinds", "").split(",")
    allowed = tuple(kind for kind in PAPERS if kind.name in wanted) or PAPERS
    file = request.FILES.get("file")
    if file is None:
        return JsonResponse({"refusal": "No file came."}, status=REFUSED)
    try:
        document = store_upload(user, file, allowed)
    except Refusal as refusal:
        return JsonResponse({"refusal": str(refusal)}, status=REFUSED)
    return JsonResponse(
        {"token": kept_token(user, document), "name": document.name, "size": filesizeformat(document.size)}
    )
