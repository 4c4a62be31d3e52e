"""Views for a person's own API tokens."""

import secrets
from functools import cached_property
from typing import Unpack

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.cache import never_cache

from office.access import CASEWORKERS, SIGNED_IN, open_to, signed_in_user
from office.act_view import ActView, Done, NoAnswers
from office.models import ApiToken
from office.refusals import Refusal
from office.tokens import make_token, revoke_tokens


class TokenForm(forms.Form):
    name = forms.CharField(label="Which program is it for?", max_length=80)
    nonce = forms.CharField(min_length=32, max_length=32)


@open_to(*CASEWORKERS)
@never_cache
def tokens_page(request: HttpRequest) -> HttpResponse:
    """Not an `ActView`, which would store its message, and so the secret."""
    user = signed_in_user(request)
    secret = ""
    form = TokenForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        try:
            secret = make_token(user, **form.cleaned_data)
            form = TokenForm()
        except Refusal as refusal:
            form.add_error(None, str(refusal))
    context = {"form": form, "secret": secret, "nonce": secrets.token_hex(16), "tokens": user.tokens.all()}
    return render(request, "people/tokens.html", context)


class RevokeToken(ActView):
    roles = SIGNED_IN
    title = button = "Revoke the token"
    intro = "The program that uses it is shut out at once. What it has filed stands."

    @cached_property
    def token(self) -> ApiToken:
        return get_object_or_404(ApiToken if self.actor.is_administrator else self.actor.tokens, pk=self.kwargs["pk"])

    def caption(self) -> str:
        return str(self.token)

    def back(self) -> str:
        return reverse("tokens") if self.token.user == self.actor else reverse("person", args=[self.token.user_id])

    def perform(self, **answers: Unpack[NoAnswers]) -> Done:
        revoke_tokens(self.actor, [self.token])
        return Done(self.back(), "The token is revoked.")
