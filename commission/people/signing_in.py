"""Sign-in views: by password, by invitation, by the first start's link, and in a demo by one click."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.views.decorators.http import require_POST, require_safe

from commission.people.acts import BETWEEN_LINKS, ask_for_password_link, choose_password
from commission.people.forms import AddressForm, FirstAdministratorForm, PasswordForm, SignInForm
from commission.people.sessions import BACKEND, redirect_to_next
from commission.people.throttling import remember_browser
from office.access import PUBLIC, SIGNED_IN, open_to
from office.current import the_office
from office.errors import error_page
from office.mail import has_mail_server
from office.models import User
from office.opening import create_first_administrator, is_first_administrator_token
from office.refusals import Refusal
from office.sign_in_links import is_valid_token


class SignIn(auth.LoginView):
    roles = (PUBLIC,)
    template_name = "people/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        context["provider"] = settings.OIDC_NAME if settings.OIDC_ISSUER else ""
        context["provider_is_required"] = settings.OIDC_REQUIRED_FOR_STAFF
        if the_office().is_demo:
            people = list(User.objects.filter(is_active=True))
            context["of_commission"] = [person for person in people if not person.is_of_railroad]
            context["of_railroads"] = [person for person in people if person.is_of_railroad]
        return super().get_context_data(**context)

    def form_valid(self, form: Any) -> HttpResponse:
        return remember_browser(super().form_valid(form), form.get_user())


class SignOut(auth.LogoutView):
    roles = (PUBLIC,)


class ChangePassword(auth.PasswordChangeView):
    roles = SIGNED_IN
    template_name = "people/password.html"
    success_url = reverse_lazy("desk")
    extra_context = {"heading": "Change your password", "button": "Change the password"}

    def form_valid(self, form: Any) -> HttpResponse:
        messages.success(self.request, "Your password is changed.")
        return super().form_valid(form)


@open_to(PUBLIC)
@require_POST
def demo_sign_in(request: HttpRequest, pk: int) -> HttpResponse:
    # Whether an office is a demo is fixed in its database when it opens. No setting can change it.
    if not the_office().is_demo:
        raise Http404
    login(request, get_object_or_404(User, pk=pk, is_active=True), BACKEND)
    return redirect_to_next(request.POST.get("next", ""))


@open_to(PUBLIC)
@require_POST
def demo_switch(request: HttpRequest) -> HttpResponse:
    chosen = request.POST.get("person", "")
    if not chosen.isdecimal():
        raise Http404
    return demo_sign_in(request, int(chosen[:18]))


@open_to(PUBLIC)
def forgotten_password(request: HttpRequest) -> HttpResponse:
    if not has_mail_server():
        advice = "This office has no mail server to send you a link. Ask its administrator for one."
        return error_page(request, 200, "Forgotten your password?", advice)
    form = AddressForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        ask_for_password_link(form.cleaned_data["email"])
        messages.success(
            request,
            "If that address has an account, look in its mail for a link to choose a new password. If you asked "
            f"in the last {BETWEEN_LINKS.seconds // 60} minutes and have not used that link, no other is sent.",
        )
        return redirect("sign-in")
    context = {"form": form, "heading": "Forgotten your password?", "button": "Mail me a link"}
    return render(request, "people/password.html", context)


@open_to(*SIGNED_IN)
@require_safe
def account_page(request: HttpRequest) -> HttpResponse:
    return render(request, "people/account.html")


@open_to(PUBLIC)
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not is_first_administrator_token(token):
        return _spent(request)
    form = FirstAdministratorForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            login(request, create_first_administrator(token, **form.cleaned_data), BACKEND)
        except Refusal:
            return _spent(request)
        messages.success(request, "You are the administrator. Now invite the others.")
        return redirect("desk")
    context = {"form": form, "heading": "Create the administrator", "button": "Create the account"}
    return render(request, "people/password.html", context)


@open_to(PUBLIC)
def accept_invitation(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person = User.objects.filter(pk=pk, is_active=True).first()
    if person is None or not is_valid_token(person, token):
        return redirect("desk") if person == request.user else _spent(request)
    if settings.OIDC_REQUIRED_FOR_STAFF and not person.is_of_railroad:
        advice = f"You need no password here. Sign in with {settings.OIDC_NAME}, as {person.email}."
        return error_page(request, 200, "Your account is ready", advice, ("Sign in", "single-sign-on"))
    form = PasswordForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        choose_password(person, form.cleaned_data["password"])
        login(request, person, BACKEND)
        return remember_browser(redirect("desk"), person)
    is_reset = person.has_usable_password()
    context = {"form": form, "caption": f"{person}, {person.email}", "heading": "Choose your password"}
    return render(request, "people/password.html", {**context, "button": "Save it and sign in", "is_reset": is_reset})


def _spent(request: HttpRequest) -> HttpResponse:
    advice = "It has been used, or has expired. Sign in, or ask for a new one on the sign-in page."
    return error_page(request, 404, "This link no longer works", advice)


onward = redirect_to_next  # Its name in release 0.1.0.
