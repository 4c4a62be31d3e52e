"""The administrator's pages."""

from functools import cached_property
from typing import Any, Unpack

import django_filters
from django.conf import settings
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_safe

from commission.people import acts
from commission.people.acts import PersonFacts
from commission.people.codes import has_authenticator
from commission.people.forms import ChangePersonForm, PersonForm
from crossings.models import Railroad
from crossings.roster import officials_of
from interlocking.wording import listed
from office import docket
from office.access import open_to
from office.act_view import ActView, Done, NoAnswers
from office.current import worded
from office.filters import ChoiceFilter, Filters
from office.list_tables import Column, Table
from office.lists import ListView
from office.locks import lock
from office.mail import has_mail_server
from office.matching import containing
from office.models import Role, User
from office.models.notices import Delivery
from office.models.people import COMMAND_LINE
from office.sign_in_links import link_works
from office.templatetags.record import mark


class PeopleFilters(Filters):
    q = django_filters.CharFilter(label="Name or address", method="search")
    role = ChoiceFilter(label="Role", choices=Role.choices)

    def search(self, people: QuerySet, name: str, words: str) -> QuerySet:
        return people.filter(containing(words, "name", "email"))


class PeopleTable(Table):
    name = Column("Name")
    email = Column("Email address")
    role = Column("Role")
    railroads = Column("Railroads", "pk", orderable=False)
    access = Column("Access", "is_active")

    def render_name(self, record: User) -> str:
        return format_html('<a href="{}">{}</a>', reverse("person", args=[record.pk]), record.name)

    def render_role(self, value: str) -> str:
        return worded(value)

    def render_railroads(self, record: User) -> str:
        return "; ".join(railroad.abbreviation for railroad in record.railroads.all())

    def render_access(self, record: User) -> str:
        if not record.is_active:
            return mark("Deactivated", "stop")
        return mark("Active", "clear") if record.has_usable_password() else mark("No password yet", "waiting")


class People(ListView):
    roles = (Role.ADMINISTRATOR,)
    template_name = "people/list.html"
    filters = PeopleFilters
    table = PeopleTable
    title = "People"
    noun = "person,people"
    when_empty = "Invite a clerk first."

    def rows(self) -> QuerySet:
        return User.objects.exclude(email=COMMAND_LINE).prefetch_related("railroads")


@open_to(Role.ADMINISTRATOR)
@require_safe
def person_page(request: HttpRequest, pk: int) -> HttpResponse:
    person = get_object_or_404(User, pk=pk)
    invited = person.is_active and not person.has_usable_password()
    context = {
        "person": person,
        "facts": acts.person_facts(person) | {"Authenticator": "In use" if has_authenticator(person) else "None"},
        "mailing": _mailing_of_the_link(person) if invited else "",
        "link": settings.SITE_URL + acts.invitation_path(person) if invited else "",
        "tokens": person.tokens.all(),
        "entries": docket.entries_about(person),
    }
    return render(request, "people/person.html", context)


def _mailing_of_the_link(person: User) -> str:
    """What has become of the latest invitation, and what the administrator can do."""
    if not has_mail_server():
        return "This office has no mail server, so pass on this link yourself."
    latest = person.notices.filter(by_mail_only=True).order_by("pk").last()
    if latest and not (latest.mailed_at or latest.refused_at or latest.discarded_at):
        return "The invitation waits to be mailed. You can also pass on this link yourself."
    if latest and latest.delivery == Delivery.MAILED and link_works(person, latest.path):
        return "The invitation has been mailed. You can also pass on this link yourself."
    if latest and latest.refused_at:
        return "The mail server refused the invitation. Correct the address, or pass on this link yourself."
    return "No working invitation is known to have been mailed. Send a new sign-in link, or pass on this one yourself."


def _how_the_link_goes(address: str) -> str:
    if has_mail_server():
        return f"A new link is on its way to {address}."
    return "This office has no mail server, so pass on the new link below yourself."


class Invite(ActView):
    roles = (Role.ADMINISTRATOR,)
    form_class = PersonForm
    title = "Invite someone"
    button = "Send the invitation"

    def form_options(self) -> dict[str, Any]:
        pk = self.request.GET.get("succeeds", "")
        if before := User.objects.filter(pk=pk).first() if pk.isdecimal() else None:
            return {"initial": {"role": before.role, "title": before.title, "railroads": before.railroads.all()}}
        return {"initial": {"role": self.request.GET.get("role")}}

    def back(self) -> str:
        return reverse("people")

    class Answers(PersonFacts):
        railroads: list[Railroad]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        person = acts.invite(self.actor, **answers)
        return Done(reverse("person", args=[person.pk]), f"{person} is invited.")


class OnPerson(ActView):
    roles = (Role.ADMINISTRATOR,)

    @cached_property
    def person(self) -> User:
        return get_object_or_404(User, pk=self.kwargs["pk"])

    def lock_record(self) -> None:
        lock("people")

    def caption(self) -> str:
        return self.person.name

    def back(self) -> str:
        return reverse("person", args=[self.person.pk])

    def facts(self) -> docket.Facts:
        return acts.person_facts(self.person)


class ChangePerson(OnPerson):
    form_class = ChangePersonForm
    title = "Change the account"
    button = "Save"
    intro = "To replace someone, deactivate this account and invite the successor. Past signatures stand."

    def form_options(self) -> dict[str, Any]:
        initial = {name: getattr(self.person, name) for name in ChangePersonForm.base_fields}
        return {"initial": {**initial, "railroads": self.person.railroads.all()}}

    class Answers(PersonFacts):
        railroads: list[Railroad]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        acts.change_person(self.actor, self.person, **answers)
        is_invited = answers["is_active"] and not self.person.has_usable_password()
        needs_a_link = answers["email"] != self.person.email or not self.person.is_active
        resent = f" {_how_the_link_goes(answers['email'])}" if is_invited and needs_a_link else ""
        return Done(reverse("desk") if self.person == self.actor else self.back(), f"The account is saved.{resent}")


class Deactivate(OnPerson):
    title = button = "Deactivate the account"
    intro = "This ends the person’s sign-ins, calendar feed and API tokens at once. What they have signed stands."

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        acts.change_person(self.actor, self.person, is_active=False)
        unserved = [road for road in self.person.railroads.all() if not officials_of([road]).filter(role=Role.OFFICER)]
        gap = f" No one can now sign for {listed(f'the {road}' for road in unserved)}." if unserved else ""
        return Done(
            reverse("home") if self.person == self.actor else self.back(), f"{self.person} can no longer sign in.{gap}"
        )


class InviteAgain(OnPerson):
    title = button = "Send a new sign-in link"
    intro = (
        "For a lost invitation, password or authenticator. All of those stop working, "
        "and so do the person’s API tokens and calendar feed."
    )

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        acts.invite_again(self.actor, self.person)
        return Done(self.back(), _how_the_link_goes(self.person.email))
