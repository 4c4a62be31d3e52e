"""Views for subscribing to a calendar feed, and for serving it."""

from typing import Any, Unpack

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.decorators.http import require_safe

from office.access import CASEWORKERS, PUBLIC, open_to
from office.act_view import ActView, Done, NoAnswers
from upkeep.calendar_feed import is_alive, make_feed, revoke_feed, write_feed
from upkeep.models import CalendarFeed


@open_to(PUBLIC)
@require_safe
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    found = get_object_or_404(CalendarFeed, secret=secret)
    if not is_alive(found):
        raise Http404
    headers = {"Cache-Control": "private, no-store", "X-Robots-Tag": "noindex"}
    return HttpResponse(write_feed(found.user), content_type="text/calendar; charset=utf-8", headers=headers)


class Subscription(ActView):
    roles = CASEWORKERS
    template_name = "upkeep/subscription.html"
    title = "Your dates in a calendar"
    intro = "A calendar program can follow your inspections and deadlines at a private address."

    def back(self) -> str:
        return reverse("own-account")

    def context(self) -> dict[str, Any]:
        own = CalendarFeed.objects.filter(user=self.actor).first()
        return {"address": settings.SITE_URL + own.get_absolute_url() if own and is_alive(own) else ""}

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        if "revoke" in self.request.POST:
            revoke_feed(self.actor)
            return Done(self.request.path, "The address is revoked. A calendar may keep what it has already read.")
        make_feed(self.actor)
        return Done(self.request.path, "Here is your address. Any that you had before no longer works.")
