"""The page on which a railroad draws its track, and the answers to its edits."""

from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, JsonResponse
from django.template.loader import render_to_string
from django.views.decorators.http import require_POST

from downloads.errands import NotReady
from interlocking.plans.tables import PlanError
from interlocking.track.editing import Drawing
from office.access import RAILROAD, open_to, signed_in_user
from permits import steps
from permits.casefile import Casefile
from permits.editor import Editor, choice_in
from permits.forms.tables import DrawingForm, tables_from_json
from permits.large_plans import proof_by_the_worker
from permits.lookups import casefile_or_404
from permits.plan_context import two_railroads
from permits.proceeding import check_right
from permits.views.tables import EditTables


class DrawTrack(EditTables):
    form_class = DrawingForm
    template_name = "plans/draw.html"
    title = "Draw the track"

    def form_options(self) -> dict[str, Any]:
        return {"file": self.file, "present": self.starting_point()[0]}


@open_to(*RAILROAD)
@require_POST
def edit_track(request: HttpRequest, number: int) -> JsonResponse:
    file = casefile_or_404(request, number)
    check_right(signed_in_user(request), file, steps.REVISE)
    asked = {key: str(value) for key, value in request.POST.dict().items()}
    drawing = Drawing(tables_from_json(asked.get("drawing", "{}")))
    editor = Editor(drawing, two_railroads(file), choice_in(asked.get("chosen", "")))
    try:
        if asked.get("edit") == "prove":
            return JsonResponse(_proof(editor))
        editor.apply(asked)
        return JsonResponse(_answer(editor, file))
    except NotReady as not_ready:
        editor.errand.hand_over()
        return JsonResponse({"said": str(not_ready), "wait_at": editor.errand.address})
    except PlanError as error:
        raise BadRequest(str(error)) from error


def _answer(editor: Editor, file: Casefile) -> dict[str, Any]:
    context = {**editor.context(file.case.rulebook), "file": file}
    return {
        "drawing": editor.drawing.tables.data(),
        "chosen": context["chosen"],
        "said": " ".join(editor.said),
        "is_refused": editor.is_refused,
        "parts": render_to_string("plans/editor.html", context),
    }


def _proof(editor: Editor) -> dict[str, Any]:
    """What the page asks for when an answer has come without it."""
    tables = editor.drawing.tables
    tables.check_size()
    proof = proof_by_the_worker(tables, editor.errand)
    return {"proof": render_to_string("plans/editor_proof.html", {"proof": proof})}
