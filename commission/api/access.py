"""API authentication and permissions."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import Http404
from rest_framework import exceptions
from rest_framework.authentication import BaseAuthentication, SessionAuthentication, get_authorization_header
from rest_framework.parsers import JSONParser
from rest_framework.request import Request
from rest_framework.views import APIView

from office.access import PUBLIC, require
from office.models import User
from office.tokens import user_for_token


class BearerToken(BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _, secret = get_authorization_header(request).decode("latin-1").partition(" ")
        if scheme.lower() not in ("bearer", "token"):
            return None
        if user := user_for_token(secret.strip()):
            return user, None
        raise exceptions.AuthenticationFailed("This token is unknown, or has been revoked.")

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class ApiView(APIView):
    """A token is read only here, so the middleware lets every call by, and `readers` stands in for `roles`."""

    roles = (PUBLIC,)
    readers: tuple[str, ...] = ()
    policy = ""
    authentication_classes = [BearerToken, SessionAuthentication]
    parser_classes = [JSONParser]

    def check_permissions(self, request: Request) -> None:
        if PUBLIC in self.readers:
            return
        if not isinstance(request.user, User):
            raise exceptions.NotAuthenticated("Send a token in the header “Authorization: Bearer …”.")
        require(request.user, *self.readers, to="use this")

    def handle_exception(self, error: Exception) -> Any:
        if isinstance(error, RecursionError):
            error = exceptions.ParseError("The JSON is nested too deeply.")
        elif isinstance(error, PermissionDenied | Http404):
            kind = exceptions.NotFound if isinstance(error, Http404) else exceptions.PermissionDenied
            error = kind(str(error) or None)
        return super().handle_exception(error)
