"""The administrator's view of mail that has not gone out."""

from typing import Any

from django.db.models import Count, Min
from django.urls import reverse
from django.utils import timezone

from office.act_view import ActView, Done
from office.doorbell import ring
from office.models import Notice, Role
from office.tasks import mail_notices

MOST_SHOWN = 50


class Outbox(ActView):
    roles = (Role.ADMINISTRATOR,)
    template_name = "office/outbox.html"
    title = "Mail waiting to go"
    intro = "Each message is tried again until it goes. A notice is in its reader’s inbox here all the while."
    button = "Try them all now"

    def back(self) -> str:
        return reverse("desk")

    def context(self) -> dict[str, Any]:
        unsent = Notice.objects.unsent()
        return {
            "waiting": unsent.aggregate(count=Count("pk"), since=Min("dated")),
            "notices": unsent.select_related("recipient").order_by("-attempts", "pk")[:MOST_SHOWN],
        }

    def perform(self, **answers: Any) -> Done:
        Notice.objects.unsent().update(next_attempt_at=timezone.now())
        ring(mail_notices)
        return Done(reverse("outbox"), "The worker is asked to try them. Load this page again in a moment.")
