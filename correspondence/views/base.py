"""Base views for pages about a case, an accident or a plant."""

from functools import cached_property
from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404

from correspondence.models import Subject, subject_title
from correspondence.subjects import about, own_among, parties_to
from correspondence.visibility import messages_for
from crossings.models import Plant, Railroad
from crossings.models.plants import at_address
from crossings.roster import Roster
from office.act_view import ActView, Doubt
from oversight.models import Accident
from permits.models import Case


def lock_subject(subject: Subject) -> None:
    """If it is struck out while this waits, the page that explains that is the answer."""
    if not type(subject).objects.select_for_update(no_key=True).filter(pk=subject.pk):
        raise Http404


class OnSubject(ActView):
    """A page under a case, an accident or a plant. Its address says which."""

    @cached_property
    def roster(self) -> Roster:
        return Roster(self.today)

    @cached_property
    def named(self) -> Subject:
        if "number" in self.kwargs:
            return get_object_or_404(Case, number=self.kwargs["number"])
        if "tower" in self.kwargs:
            return get_object_or_404(Plant, at_address(self.kwargs["tower"]))
        accident = get_object_or_404(Accident, pk=self.kwargs["pk"])
        return accident.same_as or accident

    @cached_property
    def parties(self) -> list[Railroad]:
        return parties_to(self.named, self.roster)

    @cached_property
    def may_write(self) -> bool:
        return self.actor.is_of_commission or bool(own_among(self.actor, self.parties))

    @cached_property
    def subject(self) -> Subject:
        """To an outsider it does not exist. A former party can still read what was written to it."""
        if not (self.may_write or messages_for(self.actor, self.roster).filter(about(self.named)).exists()):
            raise Http404
        return self.named

    def lock_record(self) -> None:
        lock_subject(self.subject)

    def doubts(self, **answers: object) -> list[Doubt]:
        if not self.was_sent_before():
            return []
        words = "You have already sent this form once. This would be added to what you sent, and not replace it."
        return [Doubt(words, self.back())]

    def caption(self) -> str:
        return subject_title(self.subject)

    def back(self) -> str:
        return f"{self.subject.get_absolute_url()}#correspondence"

    def form_options(self) -> dict[str, Any]:
        return {"actor": self.actor, "subject": self.subject, "parties": self.parties}
