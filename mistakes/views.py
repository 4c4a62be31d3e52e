"""The pages that strike out, take back and merge. Each says what will follow before it asks for a reason."""

from functools import cached_property
from typing import Any, NamedTuple, NotRequired, TypedDict, Unpack

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from crossings.duplicates import crossings_like, crossings_of_the_same_roads, railroads_like
from crossings.forms.fields import crossing_choices, crossing_label
from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from mistakes import budget, jobs
from mistakes.acts import entry_that_names_the_act
from mistakes.consequences import Consequences, foresee
from mistakes.forms import ReasonForm
from mistakes.links import read_what_they_name, struck_or_not
from mistakes.obstacles import InTheWay, Obstacle
from mistakes.proposals import Merging, Proposal, Striking, TakingBack
from mistakes.rules import RULES, name_of, owners_of, rule_for, url_of
from mistakes.tasks import work_on_revisions
from office.act_view import ActView, Done, Doubt
from office.current import worded
from office.docket import Facts
from office.doorbell import enqueue_on_commit
from office.matching import containing
from office.models import DocketEntry, Role
from office.prepared import first_or_404
from office.records import Record
from office.refusals import Refusal

MOST_OFFERED = 20
# A part of a record is put right through its whole, or by taking back the act that made it.
STRIKABLE = {str(model._meta.model_name): model for model, rule in RULES.items() if not rule.part_of}
# These have a way of their own: a plant goes with its permits, and an account strikes its own lines.
for kind in ("plant", "bill", "accountentry"):
    del STRIKABLE[kind]


class Outlook(NamedTuple):
    consequences: Consequences
    obstacles: list[Obstacle]
    is_long: bool = False  # Then neither of those is known, and the worker must find them out.


class RevisionView(ActView):
    roles = (Role.CLERK,)
    form_class = ReasonForm
    template_name = "mistakes/confirm.html"

    def proposal(self) -> Proposal:
        raise NotImplementedError

    def done(self) -> Done:
        raise NotImplementedError

    @cached_property
    def outlook(self) -> Outlook:
        try:
            return Outlook(foresee(self.proposal().work(), most_rows=budget.ROWS_IN_A_REQUEST), [])
        except InTheWay as refusal:
            return Outlook(Consequences(), refusal.obstacles)
        except budget.TooLongError:
            return Outlook(Consequences(), [], is_long=True)

    @property
    def is_long(self) -> bool:
        return self.outlook.is_long

    def obstacles(self) -> list[str]:
        return [each.words for each in self.outlook.obstacles]

    def facts(self) -> Facts:
        return self.outlook.consequences.facts

    def new_form(self, *data: Any) -> forms.BaseForm:
        """A long one asks for the reason later, under its preview."""
        return forms.Form(*data) if self.is_long else super().new_form(*data)

    def context(self) -> dict[str, Any]:
        return {"consequences": self.outlook.consequences, "in_the_way": self.outlook.obstacles}

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        job = jobs.find_unfinished(self.proposal())
        return redirect(job) if job and job.is_worth_returning_to else super().get(request, **kwargs)

    class Answers(TypedDict):
        reason: NotRequired[str]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        if not self.is_long:
            self._carry_out(answers["reason"])
            return self.done()
        job = jobs.ask_for_preview(
            self.actor, self.proposal(), title=worded(self.title), caption=self.full_caption(), back=self.back()
        )
        enqueue_on_commit(work_on_revisions)
        return Done(job.get_absolute_url(), "You have asked for a preview.")

    def _carry_out(self, reason: str) -> None:
        """A railroad files without the lock on the register, so something may have arrived since the preview."""
        try:
            self.proposal().carry_out(self.actor, reason, shown=self.facts())
        except Refusal:
            del self.outlook
            raise

    def _page(self, form: forms.BaseForm | None, facts: Facts, **more: Any) -> HttpResponse:
        """Its ticket is for the preview that it shows, which is a new one after a refusal."""
        return super()._page(form, self.facts(), **more)

    def full_caption(self) -> str:
        """All that it concerns, for the page of a long one."""
        return self.caption()


class StrikeOut(RevisionView):
    intro = (
        "Use this only for something that should never have been entered. Every day will then read as if it had not "
        "been. Nothing is deleted, and you can restore it."
    )
    button = "Strike it out"

    @cached_property
    def record(self) -> Record:
        if self.kwargs["kind"] not in STRIKABLE:
            raise Http404
        # A second click finds it struck already, and must still land on the first one's result.
        model = STRIKABLE[self.kwargs["kind"]]
        record = first_or_404(struck_or_not([self.kwargs["pk"]], model=model))
        if record.struck_by_id and not self.request.POST:
            raise Http404
        read_what_they_name([record])
        return record

    @property
    def title(self) -> str:  # type: ignore[override]
        return f"Strike out this {rule_for(self.record).noun}"

    def caption(self) -> str:
        return name_of(self.record)

    def back(self) -> str:
        return url_of(self.record) or reverse("docket")

    def proposal(self) -> Proposal:
        return Striking(self.record)

    def done(self) -> Done:
        standing = [each for each in owners_of(self.record) if type(each).objects.filter(pk=each.pk).exists()]
        return Done(url_of(standing[0]) if standing else self.back(), "It is struck out.")


class TakeBack(RevisionView):
    title = "Take back an entry made in error"
    intro = (
        "Every day will then read as if this had not been done. If it was right at the time, and things have changed "
        "since, record the change instead. The entry stays in the docket, and you can restore it."
    )
    button = "Take it back"

    @cached_property
    def entry(self) -> DocketEntry:
        return entry_that_names_the_act(get_object_or_404(DocketEntry, pk=self.kwargs["pk"]))

    def caption(self) -> str:
        return f"Entry {self.entry.pk}: {self.entry.summary}"

    def back(self) -> str:
        return reverse("docket")

    def proposal(self) -> Proposal:
        return TakingBack(self.entry)

    def done(self) -> Done:
        records = [each for each in self.outlook.consequences.records if type(each).objects.filter(pk=each.pk).exists()]
        return Done(next(filter(None, map(url_of, records)), self.back()), f"Entry {self.entry.pk} is taken back.")


class Merge(RevisionView):
    """The survivor is chosen first, and comes in the address."""

    model: Any
    template_name = "mistakes/merge.html"
    title = "Merge this entry into another"
    button = "Merge them"
    intro = (
        "For two entries that are one and the same. All that names this one will name the other, on every date, and "
        "this one’s address will lead there. You can take it back."
    )

    @cached_property
    def duplicate(self) -> Any:
        return get_object_or_404(self.model, **self.kwargs)

    @cached_property
    def survivor(self) -> Any:
        pk = self.request.GET.get("into", "")
        return get_object_or_404(self.model, pk=pk[:18]) if pk.isdecimal() else None

    def candidates(self, words: str) -> list[tuple[int, str]]:
        raise NotImplementedError

    def caption(self) -> str:
        return str(self.duplicate)

    def back(self) -> str:
        return str(self.duplicate.get_absolute_url())

    def context(self) -> dict[str, Any]:
        if self.survivor:
            return {**super().context(), "heading": f"Merge it into {self.survivor}"}
        words = self.request.GET.get("q", "").strip()[:120]
        found = [each for each in self.candidates(words) if each[0] != self.duplicate.pk]
        return {"words": words, "candidates": found[:MOST_OFFERED], "has_more": len(found) > MOST_OFFERED}

    def full_caption(self) -> str:
        return f"{self.duplicate}, into {self.survivor}"

    def proposal(self) -> Proposal:
        return Merging(self.duplicate, self.survivor)

    def done(self) -> Done:
        return Done(self.survivor.get_absolute_url(), f"{self.duplicate} is merged into this entry.")


class MergeCrossing(Merge):
    model = Crossing

    def doubts(self, **answers: object) -> list[Doubt]:
        is_alike = self.survivor in crossings_of_the_same_roads(list(self.duplicate.railroads.all()))
        return [] if is_alike or not self.survivor else [Doubt("These two are not crossings of the same railroads.")]

    def candidates(self, words: str) -> list[tuple[int, str]]:
        railroads = list(self.duplicate.railroads.all())
        if words:
            found = list(crossing_choices().filter(containing(words, "location"))[: MOST_OFFERED + 2])
        else:
            found = [*crossings_like(self.duplicate.location, railroads), *crossings_of_the_same_roads(railroads)]
        return [(each.pk, crossing_label(each)) for each in list(dict.fromkeys(found))[: MOST_OFFERED + 2]]


class MergeRailroad(Merge):
    model = Railroad

    def candidates(self, words: str) -> list[tuple[int, str]]:
        roster = Roster.whole()
        found = [roster.railroads[pk] for pk in roster.search(words)] if words else railroads_like(self.duplicate.name)
        return [(each.pk, each.name) for each in found]
