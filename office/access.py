"""Role-based access to views. A view that names no roles is closed to everyone."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db.models import Model, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin
from django.utils.text import get_text_list

from office.current import is_on, worded
from office.held_forms import after_signing_in
from office.models import Role, User
from office.related import is_prefetched, prefetch

PUBLIC = "public"
COMMISSION = (Role.CLERK, Role.INSPECTOR)
RAILROAD = (Role.OFFICER, Role.STAFF)
CASEWORKERS = (*COMMISSION, *RAILROAD)
SIGNED_IN = tuple(Role)

Row = TypeVar("Row", bound=Model)
View = TypeVar("View", bound=Callable[..., Any])


def open_to(*roles: str, policy: str = "") -> Callable[[View], View]:
    """Open a view function to these roles, in an office that has this policy. A view class sets both itself."""

    def mark(view: View) -> View:
        view.roles = roles  # type: ignore[attr-defined]
        view.policy = policy  # type: ignore[attr-defined]
        return view

    return mark


def for_monitors(view: View) -> View:
    """Marks a view that must answer while the database is down, so that no middleware asks who is signed in."""
    view.is_for_monitors = True  # type: ignore[attr-defined]
    return view


def is_for_monitors(view: Callable[..., Any]) -> bool:
    return getattr(view, "is_for_monitors", False)


def require(actor: User, *roles: str, to: str) -> None:
    if not actor.holds(*roles):
        raise PermissionDenied(f"Only {_named(roles)} may {to}.")


def signed_in_user(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied("Sign in first.")
    user: User = getattr(request.user, "_wrapped", request.user)  # Django's lazy stand-in is slow to read through.
    request.user = user
    if user.is_of_railroad and not is_prefetched(user, "railroads"):
        prefetch([user], "railroads")  # Asked for by most of what follows.
    return user


class DenyByDefault(MiddlewareMixin):
    def process_view(self, request: HttpRequest, view: Any, args: Any, kwargs: Any) -> HttpResponse | None:
        view = getattr(view, "view_class", view)
        roles = getattr(view, "roles", ())
        policy = getattr(view, "policy", "")
        if policy and not is_on(policy):
            raise Http404
        if PUBLIC in roles:
            return None
        if not roles:
            raise PermissionDenied("This page is open to no one.")
        if not request.user.is_authenticated:
            return redirect_to_login(after_signing_in(request))
        require(signed_in_user(request), *roles, to="use this page")
        return None


def keep_visible(rows: list[Row], reader: User, visible: Callable[[], QuerySet]) -> list[Row]:
    """For rows from a prepared query. The Commission sees all, and is spared the building of `visible`."""
    if reader.is_of_commission or not rows:
        return rows
    kept = set(visible().filter(pk__in=[row.pk for row in rows]).values_list("pk", flat=True))
    return [row for row in rows if row.pk in kept]


def _named(roles: tuple[str, ...]) -> str:
    names: dict[str, str] = {
        Role.CLERK: "a clerk",
        Role.INSPECTOR: "an inspector",
        Role.OFFICER: "a railroad's general manager or general superintendent",
        Role.STAFF: "a railroad's staff",
        Role.ADMINISTRATOR: "an administrator",
    }
    return worded(get_text_list([names[role] for role in roles], "or"))


# The names of release 0.1.0.
signed_in = signed_in_user


def reader_of(request: HttpRequest) -> User | None:
    """None for someone who is not signed in."""
    return signed_in_user(request) if isinstance(request.user, User) else None
