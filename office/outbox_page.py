"""The administrator's view of mail that has not gone out."""

from typing import Any, Unpack

from django.db.models import Count, Min
from django.urls import reverse

from interlocking.wording import counted
from office.act_view import ActView, Done, NoAnswers
from office.models import Notice, Role
from office.models.notices import NoticeQuerySet
from office.outbox import discard_mail, retry_mail

MOST_SHOWN = 50


class Outbox(ActView):
    roles = (Role.ADMINISTRATOR,)
    template_name = "office/outbox.html"
    title = "Mail waiting to go"
    intro = "Each message is tried again until it goes, or is refused for good. Inboxes here do not wait for it."
    button = "Try them all now"

    def back(self) -> str:
        return reverse("desk")

    def context(self) -> dict[str, Any]:
        unsent = Notice.objects.unsent()
        return {
            "waiting": unsent.aggregate(count=Count("pk"), refused=Count("refused_at"), since=Min("dated")),
            "notices": unsent.select_related("recipient").order_by("refused_at", "-attempts", "pk")[:MOST_SHOWN],
            "discarded": _discarded().select_related("recipient").order_by("-discarded_at", "-pk")[:MOST_SHOWN],
        }

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        """The button that was pressed says what to do."""
        sent = self.request.POST
        unsent = Notice.objects.unsent()
        if "discard" in sent:
            chosen = unsent.exclude(refused_at=None) if sent["discard"] == "refused" else _one(unsent, sent["discard"])
            count = discard_mail(self.actor, chosen)
            return Done(reverse("outbox"), f"{counted(count, 'message')} discarded. Inboxes are not changed.")
        retry_mail(self.actor, _one(_discarded(), sent["restore"]) if "restore" in sent else unsent)
        return Done(reverse("outbox"), "The worker is asked to try. Load this page again in a moment.")


def _discarded() -> NoticeQuerySet:
    """A sign-in link is not brought back, since it may no longer work. Send a new one from the person's page."""
    return Notice.objects.in_inbox().filter(mailed_at=None).exclude(discarded_at=None)


def _one(notices: NoticeQuerySet, pk: object) -> NoticeQuerySet:
    return notices.filter(pk=int(str(pk)[:18])) if str(pk).isdecimal() else notices.none()
