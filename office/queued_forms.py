"""The office's side of a form that can wait on a device. The device's side is in `static/device/`.

Such a form has a number of its own, `queued`. The device sends it until an answer comes, and it is acted on once.
"""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from http import HTTPStatus

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpRequest, JsonResponse
from django.utils import timezone

from office.digests import json_digest
from office.models import Submission, User

# These differ between two sendings of the same answers.
NOT_ANSWERS = ("csrfmiddlewaretoken", "ticket", "despite", "queued", "file_count", "waited")
TAKEN = "taken"  # The query parameter of a confirmation.
LONGEST_WAIT = timedelta(days=3650)

CHANGED_SINCE = "The office had already taken this form before you changed it. Your changes are not on the record."
PERHAPS_CHANGED_SINCE = (
    "The office had already taken this form, and cannot tell whether you have changed it since. "
    "Compare what you wrote with what is on the record."
)


@dataclass(frozen=True)
class EarlierSending:
    """The office acted on this form before, but not on these answers."""

    landing: str
    explanation: str


class QueuedForm:
    def __init__(self, request: HttpRequest, sender: User) -> None:
        self.request = request
        self.identity = [sender.pk, request.POST["queued"]]

    @cached_property
    def key(self) -> str:
        """The key of the `Submission` that is made when these very answers are acted on."""
        posted = self.request.POST.lists()
        answers = [(name, values) for name, values in posted if name not in NOT_ANSWERS and any(values)]
        files = [(name, file.name, _sha256(file)) for name, chosen in self.request.FILES.lists() for file in chosen]
        return json_digest(["queued answers", *self.identity, sorted(answers), sorted(files)])

    @property
    def key_of_any_answers(self) -> str:
        return json_digest(["queued form", *self.identity])

    def earlier_sending(self) -> EarlierSending | None:
        """For a form whose own answers have not been acted on."""
        sender_id, number = self.identity
        key_in_release_0_2 = json_digest([sender_id, "queued", number])  # It kept no digest of the answers.
        explanations = {self.key_of_any_answers: CHANGED_SINCE, key_in_release_0_2: PERHAPS_CHANGED_SINCE}
        earlier = Submission.objects.filter(key__in=explanations).first()
        return EarlierSending(earlier.landing, explanations[earlier.key]) if earlier else None

    def note_taken(self, landing: str) -> None:
        Submission.objects.create(key=self.key_of_any_answers, landing=landing)


def queued_form(request: HttpRequest, sender: User) -> QueuedForm | None:
    return QueuedForm(request, sender) if request.POST.get("queued") else None


def is_from_a_queue(request: HttpRequest) -> bool:
    """Whether a device's script sent the form, and so wants its answer as JSON."""
    return "queued" in request.POST and request.headers.get("Accept") == "application/json"


def is_cut_short(request: HttpRequest) -> bool:
    """A device counts the form's files. It gives its number in a header, and again as the last field of the body."""
    number = request.headers.get("X-Queued")
    if number is not None and request.POST.get("queued") != number:
        return True
    file_count = str(sum(len(files) for _, files in request.FILES.lists()))
    return is_from_a_queue(request) and request.POST.get("file_count", file_count) != file_count


def first_made_at(request: HttpRequest) -> datetime:
    """When the form was first finished, by the office's clock. A device says how many milliseconds it has waited."""
    waited = request.POST.get("waited", "")
    milliseconds = int(waited) if waited.isdecimal() and len(waited) < 15 else 0
    return timezone.now() - min(timedelta(milliseconds=milliseconds), LONGEST_WAIT)


def taken(request: HttpRequest, submission: Submission) -> JsonResponse:
    """A sender who is waiting goes on to `confirmation`. If this answer is lost, no later page says that it is done."""
    confirmation = f"{request.path}?{TAKEN}={submission.key}"
    return JsonResponse({"landing": submission.landing, "message": submission.message, "confirmation": confirmation})


def refused(problems: Sequence[str], *, is_closed: bool) -> JsonResponse:
    """`is_closed` says that no correction would be taken either."""
    return JsonResponse({"problems": problems, "is_closed": is_closed}, status=HTTPStatus.UNPROCESSABLE_ENTITY)


def taken_before(earlier: EarlierSending) -> JsonResponse:
    answer = {"problems": [earlier.explanation], "is_closed": True, "earlier": earlier.landing}
    return JsonResponse(answer, status=HTTPStatus.UNPROCESSABLE_ENTITY)


def cut_short() -> JsonResponse:
    return JsonResponse({"delay": "It did not reach the office whole."}, status=HTTPStatus.BAD_REQUEST)


def _sha256(file: UploadedFile) -> str:
    digest = hashlib.sha256()
    for chunk in file.chunks():
        digest.update(chunk)
    file.seek(0)
    return digest.hexdigest()
