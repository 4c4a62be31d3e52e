"""The second step of signing in: a code from an authenticator app (TOTP)."""

import base64
from textwrap import wrap
from typing import Any
from urllib.parse import quote, urlencode

import segno
from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.deprecation import MiddlewareMixin
from django.utils.safestring import mark_safe
from django.views.decorators.cache import never_cache
from django_otp.plugins.otp_totp.models import TOTPDevice

from commission.people.sessions import redirect_to_next
from office import docket
from office.access import SIGNED_IN, is_for_monitors, open_to, signed_in_user
from office.calendar import today
from office.current import the_office
from office.held_forms import after_signing_in
from office.locks import lock
from office.models import User

GIVEN = "code given"
OFFERED = "authenticator offered"  # In the session.


def has_authenticator(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user, confirmed=True).exists()


class RequireCode(MiddlewareMixin):
    """Until a person who owes a code gives it, every page leads to that one."""

    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        if is_for_monitors(view) or not isinstance(request.user, User) or request.session.get(GIVEN):
            return None
        read_with_the_user = getattr(request.user, "has_authenticator", None)
        has_one = has_authenticator(request.user) if read_with_the_user is None else read_with_the_user
        step = "code" if has_one else "authenticator" if the_office().requires_codes else ""
        if not step or request.path in (reverse(step), reverse("sign-out")):
            return None
        if request.path.startswith("/api/"):
            return JsonResponse({"detail": "Finish signing in first."}, status=403)
        return redirect(f"{reverse(step)}?{urlencode({'next': after_signing_in(request)})}")


class CodeForm(forms.Form):
    code = forms.CharField(
        label="The six figures that your app shows",
        max_length=20,
        widget=forms.TextInput({"class": "day", "inputmode": "numeric", "autocomplete": "one-time-code"}),
    )

    def __init__(self, data: Any, device: TOTPDevice) -> None:
        super().__init__(data)
        self.device = device

    def clean_code(self) -> None:
        """The device takes each code once, and doubles its wait after each wrong one."""
        if not self.device.verify_is_allowed()[0]:
            raise forms.ValidationError("That was too soon after a wrong code. Wait a little, and try again.")
        if not self.device.verify_token(self.cleaned_data["code"].replace(" ", "")):
            raise forms.ValidationError("That code is wrong, or has been used. Wait for the next, and try again.")


def _device(user: User) -> TOTPDevice:
    lock(f"authenticator of {user.pk}")
    return TOTPDevice.objects.get_or_create(user=user, defaults={"name": "Authenticator", "confirmed": False})[0]


def _let_in(request: HttpRequest) -> HttpResponse:
    request.session.cycle_key()
    request.session[GIVEN] = True
    return redirect_to_next(request.GET.get("next", ""))


@open_to(*SIGNED_IN)
@transaction.atomic
def give_code(request: HttpRequest) -> HttpResponse:
    user = signed_in_user(request)
    if request.session.get(GIVEN) or not has_authenticator(user):
        return redirect_to_next(request.GET.get("next", ""))
    form = CodeForm(request.POST or None, _device(user))
    return _let_in(request) if form.is_valid() else render(request, "people/code.html", {"form": form})


@open_to(*SIGNED_IN)
@never_cache
@transaction.atomic
def authenticator(request: HttpRequest) -> HttpResponse:
    """Sets one up, or removes it. Either takes a code."""
    user = signed_in_user(request)
    office = the_office()
    device = _device(user)
    if device.pk != request.session.get(OFFERED) and not device.confirmed:
        device.delete()  # A key that another sign-in has seen is never offered.
        device = _device(user)
        request.session[OFFERED] = device.pk
    removing = device.confirmed
    # A second click on "Turn it on" must not be taken for a wish to remove it.
    form = CodeForm(request.POST if request.POST and removing == ("remove" in request.POST) else None, device)
    if form.is_valid():
        summary = f"{user} {'removed' if removing else 'set up'} an authenticator"
        docket.enter("change_authenticator", user, today(), summary, about=[user])
        if removing:
            device.delete()
            request.session[GIVEN] = False
            messages.success(request, "The authenticator is removed.")
            return redirect("desk")
        device.confirmed = True
        device.save()
        messages.success(request, "From now on you sign in with your password and a code.")
        return _let_in(request)
    context = {"form": form}
    if not removing:
        key = base64.b32encode(device.bin_key).decode()
        issuer = office.name.replace(":", "")
        address = f"otpauth://totp/{quote(f'{issuer}:{user.email}')}?secret={key}&issuer={quote(issuer)}"
        picture = segno.make_qr(address).svg_inline(scale=4, light="#fff", title="QR code of the key below")
        return render(
            request,
            "people/authenticator.html",
            {**context, "key": " ".join(wrap(key, 4)), "address": address, "picture": mark_safe(picture)},
        )
    return render(request, "people/authenticator.html", context)
