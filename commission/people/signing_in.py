"""Ways in: by password, by invitation, by the first start's link, and in a demo by one click."""

from typing import Any

from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth import views as auth
from django.contrib.auth.tokens import default_token_generator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse_lazy
from django.utils import timezone
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_POST

from commission.people.forms import FirstAdministratorForm, PasswordForm, SignInForm
from office.access import PUBLIC, SIGNED_IN, open_to
from office.current import the_office
from office.errors import error_page
from office.models import User
from office.opening import create_first_administrator, is_first_administrator_token
from office.refusals import Refusal


class SignIn(auth.LoginView):
    roles = (PUBLIC,)
    template_name = "people/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **context: Any) -> dict[str, Any]:
        if the_office().is_demo:
            people = list(User.objects.filter(is_active=True))
            context["of_commission"] = [person for person in people if not person.is_of_railroad]
            context["of_railroads"] = [person for person in people if person.is_of_railroad]
        return super().get_context_data(**context)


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
    login(request, get_object_or_404(User, pk=pk, is_active=True))
    onward = request.POST.get("next", "")
    is_ours = onward.startswith("/") and url_has_allowed_host_and_scheme(onward, allowed_hosts=None)
    return redirect(onward if is_ours else "desk")


@open_to(PUBLIC)
def first_administrator(request: HttpRequest, token: str) -> HttpResponse:
    if not is_first_administrator_token(token):
        return _spent(request)
    form = FirstAdministratorForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            login(request, create_first_administrator(token, **form.cleaned_data))
        except Refusal:
            return _spent(request)
        messages.success(request, "You are the administrator. Now invite the others.")
        return redirect("desk")
    context = {"form": form, "heading": "Create the administrator", "button": "Create the account"}
    return render(request, "people/password.html", context)


@open_to(PUBLIC)
def accept_invitation(request: HttpRequest, pk: int, token: str) -> HttpResponse:
    person = User.objects.filter(pk=pk, is_active=True).first()
    if person is None or not default_token_generator.check_token(person, token):
        return redirect("desk") if person == request.user else _spent(request)
    form = PasswordForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        person.set_password(form.cleaned_data["password"])
        person.save(update_fields=["password"])
        person.notices.filter(path=request.path).update(read_at=timezone.now())
        login(request, person)
        return redirect("desk")
    context = {"form": form, "caption": f"{person}, {person.email}", "heading": "Choose your password"}
    return render(request, "people/password.html", {**context, "button": "Save it and sign in"})


def _spent(request: HttpRequest) -> HttpResponse:
    advice = "It has been used, or has expired. Sign in, or ask the administrator for a new one."
    return error_page(request, 404, "This link no longer works", advice)
