"""A form that cannot be acted on, as when its sign-in has ended, is held in the session and comes back filled in."""

import secrets
from dataclasses import asdict, dataclass
from datetime import timedelta

from django.contrib import messages
from django.http import HttpRequest, QueryDict

from interlocking.wording import listed, quoted
from office.models import User
from office.refusals import Refusal
from office.tickets import read_ticket
from office.uploads import kept_token, store_upload

SESSION_KEY = "held forms"
PARAMETER = "held"
MOST_HELD = 5
SIGNED_OUT = "your sign-in had ended"
OLDEST_TICKET = timedelta(days=14)  # The ticket alone vouches for whose files these are, so it must be recent.


@dataclass(frozen=True)
class HeldForm:
    holder_id: int
    path: str
    answers: dict[str, list[str]]
    unkept_files: list[str]
    because: str = SIGNED_OUT

    @property
    def data(self) -> QueryDict:
        data = QueryDict(mutable=True)
        for name, values in self.answers.items():
            data.setlist(name, values)
        return data

    @property
    def explanation(self) -> str:
        words = f"Nothing was filed, because {self.because}. What you entered is here: check it and send it again."
        if self.unkept_files:
            words += f" Choose {listed(quoted(name) for name in self.unkept_files[:10])} again."
        return words


def hold_form(request: HttpRequest, *, because: str = SIGNED_OUT, path: str = "") -> str | None:
    """Hold the form that came with a request that cannot be carried out. Gives the address that brings it back.

    It comes back on its own page, unless a `path` names another.
    """
    path = path or request.path
    if request.method != "POST":
        return None
    ticket = read_ticket(request.POST.get("ticket", ""))
    holder = User.objects.filter(pk=ticket.holder_id, is_active=True).first() if ticket and ticket.holder_id else None
    if holder is None or (request.user.is_authenticated and request.user != holder):
        return None

    held = HeldForm(holder.pk, path, dict(request.POST.lists()), [], because)
    is_recent = read_ticket(request.POST["ticket"], max_age=OLDEST_TICKET) is not None
    for name, uploads in request.FILES.lists():
        takes_documents = is_recent and f"{name}-takes-documents" in request.POST
        for upload in uploads:
            upload.seek(0)  # The form may have read it already.
            try:
                document = store_upload(holder, upload) if takes_documents else None
            except Refusal:
                document = None
            if document:
                token = kept_token(holder, document)
                held.answers.setdefault(f"{name}-kept", []).append(token)
                held.answers[f"{name}-caption-{token}"] = [request.POST.get(f"{name}-caption-{upload.name}", "")]
            else:
                held.unkept_files.append(upload.name or "")

    key = secrets.token_hex(8)
    latest = list(request.session.get(SESSION_KEY, {}).items())[1 - MOST_HELD :]
    request.session[SESSION_KEY] = dict([*latest, (key, asdict(held))])
    query = request.GET.copy()
    query[PARAMETER] = key
    return f"{path}?{query.urlencode()}"


def after_signing_in(request: HttpRequest) -> str:
    """Where to come back to, for a request that must wait for a sign-in. If it brought a form, that is said."""
    address = hold_form(request)
    if address:
        messages.warning(request, "Your sign-in had ended, so nothing was filed. Sign in, and your form comes back.")
    elif request.method == "POST":
        messages.warning(request, "Your sign-in had ended, so nothing was done. Sign in, and try again.")
    return address or request.get_full_path()


def held_form(request: HttpRequest) -> HeldForm | None:
    """Only for the person who filled it in."""
    stored = request.session.get(SESSION_KEY, {}).get(request.GET.get(PARAMETER))
    held = HeldForm(**stored) if stored else None
    return held if held and (held.holder_id, held.path) == (request.user.pk, request.path) else None


def release_form(request: HttpRequest) -> None:
    if held_form(request):
        del request.session[SESSION_KEY][request.GET[PARAMETER]]
        request.session.modified = True
