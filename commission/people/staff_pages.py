"""An officer's pages for the railroad's own people, and the administrator's answer to a request for an officer."""

from functools import cached_property
from typing import Any, TypedDict, Unpack

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from commission.people import acts, staff
from crossings.models import OfficerRequest, Railroad
from office.access import open_to, signed_in_user
from office.act_view import ActView, Done, NoAnswers
from office.current import title_choices
from office.docket import Facts
from office.forms import TextField
from office.mail import has_mail_server
from office.models import Role, User

REQUESTS_SHOWN = 10


@open_to(Role.OFFICER)
@require_safe
def staff_page(request: HttpRequest) -> HttpResponse:
    officer = signed_in_user(request)
    people = list(staff.people_of(officer).prefetch_related("railroads"))
    requests = OfficerRequest.objects.filter(railroad__in=officer.railroads.all()).select_related("railroad")
    context = {
        "railroads": officer.railroads.all(),
        "has_mail_server": has_mail_server(),
        "may_invite": bool(staff.operating_railroads(officer)),
        "officers": [person for person in people if person.holds(Role.OFFICER)],
        "staff": [(person, _link_to_pass_on(officer, person)) for person in people if person.holds(Role.STAFF)],
        "removed": [person for person in people if person.role == Role.STAFF and not person.is_active],
        "requests": requests.order_by("-pk")[:REQUESTS_SHOWN],
    }
    return render(request, "people/staff.html", context)


def _link_to_pass_on(officer: User, person: User) -> str:
    """Only where no mail goes out, and only for an account that no one has used: the link would let an officer in."""
    is_new = person.last_login is None and not person.has_usable_password()
    is_ours = set(person.railroads.all()) <= set(officer.railroads.all())
    return settings.SITE_URL + acts.invitation_path(person) if is_new and is_ours and not has_mail_server() else ""


def _how_the_link_goes(officer: User, person: User) -> str:
    if has_mail_server():
        return f"A link is on its way to {person.email}."
    if _link_to_pass_on(officer, person):
        return "This office has no mail server, so pass on the link below yourself."
    return "This office has no mail server, so ask the Commission’s administrator to pass on the link."


class StaffForm(forms.Form):
    name = forms.CharField(max_length=150)
    email = forms.EmailField(label="Email address", max_length=254)

    def __init__(self, *args: Any, railroads: list[Railroad], **options: Any) -> None:
        super().__init__(*args, **options)
        self.railroads = railroads
        if len(railroads) > 1:
            choices = Railroad.objects.filter(pk__in=[railroad.pk for railroad in railroads])
            self.fields["railroad"] = forms.ModelChoiceField(choices, widget=forms.RadioSelect)

    def clean(self) -> dict[str, Any]:
        if not self.railroads:
            raise forms.ValidationError("Your railroad has been taken over, so it takes on no one.")
        return {"railroad": self.railroads[0], **self.cleaned_data}


class OfficerForm(StaffForm):
    title = forms.ChoiceField(choices=title_choices, widget=forms.RadioSelect({"class": "inline"}))
    remarks = TextField(required=False, help_text="Such as when they were appointed, or whom they replace.")


class OfficersPage(ActView):
    roles = (Role.OFFICER,)

    def caption(self) -> str:
        return "Staff"

    def back(self) -> str:
        return reverse("staff")


class InviteStaff(OfficersPage):
    form_class = StaffForm
    title = "Invite someone to the staff"
    intro = (
        "Staff read your railroad’s cases, draft filings and reports, and write to the Commission. They cannot sign."
    )
    button = "Send the invitation"

    def obstacles(self) -> list[str]:
        is_operating = bool(staff.operating_railroads(self.actor))
        return [] if is_operating else ["Your railroad has been taken over, so it takes on no one."]

    def form_options(self) -> dict[str, Any]:
        pk = self.request.GET.get("again", "")[:18]
        before = staff.people_of(self.actor).filter(pk=pk).values("name", "email").first() if pk.isdecimal() else None
        return {"railroads": staff.operating_railroads(self.actor), "initial": before}

    class Answers(TypedDict):
        railroad: Railroad
        name: str
        email: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        person = staff.invite_staff(self.actor, **answers)
        if person.has_usable_password():
            return Done(self.back(), f"{person} has an account already, and now serves the {answers['railroad']} too.")
        return Done(self.back(), f"{person} is invited. {_how_the_link_goes(self.actor, person)}")


class AskForOfficer(InviteStaff):
    form_class = OfficerForm
    title = "Ask for another officer"
    intro = "An officer signs for the railroad, so only the Commission’s administrator can appoint one."
    button = "Ask the administrator"

    class Answers(TypedDict):
        railroad: Railroad
        name: str
        email: str
        title: str
        remarks: str

    def perform(self, **answers: Unpack[Answers]) -> Done:  # type: ignore[override]
        staff.ask_for_officer(self.actor, **answers)
        return Done(self.back(), "Your request has gone to the administrator. You will be told the answer.")


class OnStaff(OfficersPage):
    @cached_property
    def person(self) -> User:
        # A second click finds someone who serves another railroad too already gone from this one.
        people = User.objects.all() if self.was_sent_before() else staff.people_of(self.actor)
        return get_object_or_404(people.filter(role=Role.STAFF), pk=self.kwargs["pk"])

    def caption(self) -> str:
        return f"{self.person}, {self.person.email}"


class RemoveStaff(OnStaff):
    title = button = "Remove from the staff"
    intro = "Their access to your railroad’s cases ends at once. What they did stands. You can invite them again."

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        staff.remove_staff(self.actor, self.person)
        return Done(self.back(), f"{self.person} is removed.")


class ResendInvitation(OnStaff):
    title = button = "Send the invitation again"

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        staff.resend_invitation(self.actor, self.person)
        return Done(self.back(), f"Earlier links no longer work. {_how_the_link_goes(self.actor, self.person)}")


class WithdrawRequest(OfficersPage):
    title = button = "Withdraw the request"

    @cached_property
    def asked(self) -> OfficerRequest:
        return get_object_or_404(OfficerRequest, railroad__in=self.actor.railroads.all(), pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.asked)

    def obstacles(self) -> list[str]:
        return _if_closed(self.asked)

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        staff.withdraw_officer_request(self.actor, self.asked)
        return Done(self.back(), "The request is withdrawn.")


class AnswerForm(forms.Form):
    sometimes_needed = ("reason",)

    reason = TextField(label="If you decline, say why", required=False)


class DecideRequest(ActView):
    roles = (Role.ADMINISTRATOR,)
    form_class = AnswerForm
    template_name = "people/officer_request.html"
    title = "A railroad asks for another officer"
    button = "Appoint this officer"

    @cached_property
    def asked(self) -> OfficerRequest:
        return get_object_or_404(OfficerRequest, pk=self.kwargs["pk"])

    def back(self) -> str:
        return reverse("desk")

    def obstacles(self) -> list[str]:
        return _if_closed(self.asked)

    def facts(self) -> Facts:
        return {"Request": self.asked.get_state_display()}

    def context(self) -> dict[str, Any]:
        return {"asked": self.asked, "account": User.objects.filter(email__iexact=self.asked.email).first()}

    class Answers(TypedDict):
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        if "decline" in self.request.POST:
            staff.decline_officer_request(self.actor, self.asked, **answers)
            return Done(self.back(), "The request is declined, and the railroad has notice.")
        person = staff.grant_officer_request(self.actor, self.asked)
        return Done(reverse("person", args=[person.pk]), f"{person} is an officer of the {self.asked.railroad}.")


def _if_closed(request: OfficerRequest) -> list[str]:
    is_waiting = request.state == OfficerRequest.State.WAITING
    return [] if is_waiting else [f"This request is already {request.get_state_display().lower()}."]
