"""The page for an act: one form, done once, on the record that its user saw."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, TypedDict

from django import forms
from django.contrib import messages
from django.db import transaction
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.datastructures import MultiValueDict
from django.views import View

from interlocking.wording import without_doubled_stops
from office import queued_forms, repeats, tickets
from office.access import signed_in_user
from office.current import the_office
from office.digests import json_digest
from office.docket import Change, Facts, differences
from office.held_forms import held_form, release_form
from office.journal import latest_change_set
from office.locks import lock, lock_register
from office.models import Submission, User
from office.pickers import Picker
from office.prepared import first, first_or_404, prepared
from office.refusals import Refusal
from office.request_cache import without_request_cache
from office.uploads import DocumentsField

TICKET = tickets.SALT
REFUSED = 422
MOST_LEFT_OUT_NAMED = 5


@dataclass(frozen=True)
class Done:
    landing: str
    message: str


@dataclass(frozen=True)
class Doubt:
    """Something allowed that is more often a slip, such as a likely duplicate."""

    words: str
    url: str = ""


class NoAnswers(TypedDict):
    """Of a form that only asks for a confirmation."""


class ActView(View):
    """Every form carries a signed ticket: a random number, and the facts that stood when it was opened.

    The number makes a second click land on the first one's result. The facts let a form that has gone stale
    be refused, with what changed. Records are loaded lazily, so that a POST reads them under its lock.

    A form that can wait on a device is done once however often it is sent: see `office/queued_forms.py`.
    """

    roles: tuple[str, ...] = ()
    policy = ""
    template_name = "forms/act.html"
    form_class: type[forms.BaseForm] = forms.Form
    title: str
    button: str
    intro = ""
    locks_register_for_clerks = True

    @cached_property
    def actor(self) -> User:
        return signed_in_user(self.request)

    @cached_property
    def today(self) -> date:
        return the_office().today

    @cached_property
    def sent(self) -> QueryDict:
        """What was typed, whether it has just been sent or was held over a sign-in."""
        held = None if self.request.method == "POST" else held_form(self.request)
        return held.data if held else self.request.POST

    def perform(self, *unused: Any, **answers: Any) -> Done:
        """Call the act with the form's cleaned answers.

        Each page types them, as `Unpack[Answers]`. `*unused` is what lets mypy accept that in an override.
        """
        raise NotImplementedError

    def back(self) -> str:
        """Where to go without acting."""
        raise NotImplementedError

    def caption(self) -> str:
        """The record acted on, shown above the title."""
        return ""

    def lock_record(self) -> None:
        """Take the act's own lock early, if other pages can change what this form would send back."""

    def facts(self) -> Facts:
        """What the form must not overwrite or act on unseen."""
        return {}

    def obstacles(self) -> list[str]:
        """Why the act is not open, if it is not."""
        return []

    def doubts(self, *unused: Any, **answers: Any) -> list[Doubt]:
        """What to ask about before acting on the form's cleaned answers."""
        return []

    def was_sent_before(self) -> bool:
        """Whether this very copy of the form has already been acted on, with other answers."""
        return bool(_submissions(self._ticket_key()))

    def form_options(self) -> dict[str, Any]:
        return {}

    def new_form(self, *data: Any) -> forms.BaseForm:
        return self.form_class(*data, **self.form_options())

    def context(self) -> dict[str, Any]:
        return {}

    def pickers(self) -> Mapping[str, forms.Field]:
        """The fields that a search from this page may be for."""
        return {} if self.obstacles() else self.new_form().fields

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if key := request.GET.get(queued_forms.TAKEN):
            return self._confirmation(first_or_404(_submissions(key)))
        if name := request.GET.get("find"):
            widget = getattr(self.pickers().get(name), "widget", None)
            if not isinstance(widget, Picker):
                raise Http404
            return HttpResponse(widget.matches(name, request.GET.get("words", "")))
        if held := held_form(request):
            # Checking a form writes to its record, and pages that only read share theirs.
            with without_request_cache():
                facts = self.facts()
                returned = self.new_form(held.data, MultiValueDict())
                returned.add_error(None, held.explanation)
            return self._page(returned, facts, changed=self._check_ticket(returned, facts, held.data))
        obstacles = self.obstacles()
        form = None if obstacles else self.new_form()
        return self._page(form, self.facts(), obstacles=obstacles)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        if queued_forms.is_cut_short(request):
            return queued_forms.cut_short()
        queued = queued_forms.queued_form(request, self.actor)
        key = queued.key if queued else self._submission_key()
        with transaction.atomic():
            lock(request.path)
            if self.actor.is_clerk and self.locks_register_for_clerks:
                lock_register()
            self.lock_record()
            submission = first(_submissions(key))
            if submission is None:
                facts = dict(self.facts())
                form = self.new_form(request.POST, request.FILES)
                form.full_clean()  # Stores the uploads, which outlast any refusal.
                if queued and (earlier := queued.earlier_sending()):
                    return self._taken_before(form, facts, earlier)
                changed = self._check_ticket(form, facts, request.POST)
                if form.errors:
                    return self._page(form, facts, changed=changed)
                done = self._ask_or_act(form, facts, is_queued=queued is not None)
                if isinstance(done, HttpResponse):
                    return done
                message = without_doubled_stops(done.message) + self._files_left_out(form)
                submission = Submission.objects.create(key=key, landing=done.landing, message=message)
                of_the_ticket = Submission(key=self._ticket_key(), landing=done.landing)
                Submission.objects.bulk_create([of_the_ticket], ignore_conflicts=True)
                if queued:
                    queued.note_taken(done.landing)
        release_form(request)
        return self._confirmation(submission)

    def _confirmation(self, submission: Submission) -> HttpResponse:
        if queued_forms.is_from_a_queue(self.request):
            return queued_forms.taken(self.request, submission)
        messages.success(self.request, submission.message)
        return redirect(submission.landing)

    def _taken_before(self, form: forms.BaseForm, facts: Facts, earlier: queued_forms.EarlierSending) -> HttpResponse:
        if queued_forms.is_from_a_queue(self.request):
            return queued_forms.taken_before(earlier)
        form.add_error(None, earlier.explanation)
        return self._page(form, facts)

    def _files_left_out(self, form: forms.BaseForm) -> str:
        """By a lenient field, or by the page before the form was sent."""
        fields = [field for field in form.fields.values() if isinstance(field, DocumentsField) and field.lenient]
        reasons = [reason for field in fields for reason in field.refusals]
        if fields:
            reasons += [reason[:300].replace("\0", "") for reason in self.request.POST.getlist("left_out")]
        return f" Not every file went with it. {' '.join(reasons[:MOST_LEFT_OUT_NAMED])}" if reasons else ""

    def _ask_or_act(self, form: forms.BaseForm, facts: Facts, *, is_queued: bool) -> Done | HttpResponse:
        """Gives the form's page again if there is a doubt to put to its sender, or a refusal."""
        sending = repeats.sending_of(self.request, self.actor, form, facts)
        earlier = None if is_queued else sending.earlier_one()
        doubts = self.doubts(**form.cleaned_data)
        all_doubts = [Doubt(repeats.QUESTION, earlier.landing), *doubts] if earlier else doubts
        doubts_key = json_digest([doubt.words for doubt in doubts or all_doubts])
        is_confirmed = self.request.POST.get("despite") == doubts_key
        if doubts and not is_confirmed:
            return self._page(form, facts, doubts=all_doubts, doubts_key=doubts_key)

        # A repeat is tried before it is asked about, since the act may refuse it, or may add nothing.
        with transaction.atomic():
            act_before = latest_change_set()
            done = self._attempt(form)
            if done is None:
                return self._page(form, facts)
            act = latest_change_set()
            if act is None or act == act_before or not repeats.added_records(act):
                return done
            if earlier is None or is_confirmed:
                sending.remember(done.landing, act)
                return done
            transaction.set_rollback(True)
        return self._page(form, facts, doubts=all_doubts, doubts_key=doubts_key)

    def _attempt(self, form: forms.BaseForm) -> Done | None:
        try:
            with transaction.atomic():
                return self.perform(**form.cleaned_data)
        except Refusal as refusal:
            for field, errors in refusal.error_dict.items():
                form.add_error(field if field in form.fields else None, forms.ValidationError(errors))
            return None

    def _check_ticket(self, form: forms.BaseForm, facts: Facts, sent: QueryDict) -> list[Change]:
        ticket = tickets.read_ticket(sent.get("ticket", ""))
        if ticket is None:
            form.add_error(None, "This form was out of date, so nothing was done. Check it and send it again.")
            return []
        changed = differences(ticket.facts, facts)
        if changed:
            for reason in self.obstacles() or [
                "The record changed after you opened this page, so nothing was done. "
                "What you entered is still here: compare it with the changes, then send it again."
            ]:
                form.add_error(None, reason)
        return changed

    def _submission_key(self) -> str:
        """Covers the answers too: going back and changing one is a new submission, not a second click."""
        answers = sorted(item for item in self.request.POST.lists() if item[0] != "csrfmiddlewaretoken")
        files = [(file.name, file.size) for _, chosen in self.request.FILES.lists() for file in chosen]
        return json_digest([self.actor.pk, self.request.get_full_path(), answers, files])

    def _ticket_key(self) -> str:
        return json_digest([self.actor.pk, self.request.POST.get("ticket")])

    def _page(self, form: forms.BaseForm | None, facts: Facts, **more: Any) -> HttpResponse:
        if form is not None and queued_forms.is_from_a_queue(self.request):
            return self._refusal_for_a_queue(form, **more)
        context = {
            "view": self,
            "form": form,
            "ticket": tickets.issue_ticket(self.actor, facts),
            "facts_key": json_digest(sorted(facts.items())),
            "back": self.back(),
            **self.context(),
            **more,
        }
        return render(self.request, self.template_name, context)

    def _refusal_for_a_queue(
        self, form: forms.BaseForm, changed: Sequence[Change] = (), doubts: Sequence[Doubt] = (), **unused: Any
    ) -> HttpResponse:
        obstacles = self.obstacles()
        problems = [str(error) for error in form.non_field_errors()]
        problems += [f"{change['fact']} is now: {change['new'] or 'none'}." for change in changed]
        problems += [error for field in form for error in getattr(field, "summarised_errors", ())]
        problems += [doubt.words for doubt in doubts]
        return queued_forms.refused(obstacles or problems, is_closed=bool(obstacles))


@prepared
def _submissions(key: str) -> QuerySet[Submission]:
    return Submission.objects.filter(key=key)
