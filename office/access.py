"""Who may reach which page. A view that does not say is closed to everyone."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.text import get_text_list

from office.models import Role, User

PUBLIC = "public"
COMMISSION = (Role.CLERK, Role.INSPECTOR)
RAILROAD = (Role.OFFICER, Role.STAFF)
CASEWORKERS = (*COMMISSION, *RAILROAD)
SIGNED_IN = tuple(Role)

View = TypeVar("View", bound=Callable[..., Any])


def open_to(*roles: str) -> Callable[[View], View]:
    """Open a view function to these roles. A view class sets `roles` itself."""

    def mark(view: View) -> View:
        view.roles = roles  # type: ignore[attr-defined]
        return view

    return mark


def require(actor: User, *roles: Role, to: str) -> None:
    if not actor.holds(*roles):
        raise PermissionDenied(f"Only {_named(roles)} may {to}.")


def signed_in(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    return request.user


class DenyByDefault(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        roles = getattr(getattr(view, "view_class", view), "roles", ())
        if PUBLIC in roles:
            return None
        if not roles:
            raise PermissionDenied("This page is open to no one.")
        if not request.user.is_authenticated:
            return redirect_to_login(request.get_full_path())
        require(signed_in(request), *roles, to="use this page")
        return None


def _named(roles: tuple[Role, ...]) -> str:
    names = {
        Role.CLERK: "a clerk",
        Role.INSPECTOR: "an inspector",
        Role.OFFICER: "a railroad's general manager or general superintendent",
        Role.STAFF: "a railroad's staff",
        Role.ADMINISTRATOR: "an administrator",
    }
    return get_text_list([names[role] for role in roles], "or")
