"""The demo's accounts, named by role. They have no password: a demo signs in by one click."""

from commission.demo.casework import Cast
from crossings.models import Railroad
from office.models import Role, User


def make_commission() -> Cast:
    cast = Cast(
        clerk=make_account("Clerk", "clerk", Role.CLERK),
        inspector=make_account("Inspector", "inspector", Role.INSPECTOR),
    )
    make_account("Administrator", "administrator", Role.ADMINISTRATOR)
    return cast


def make_officers(cast: Cast, title: str) -> None:
    for railroad in Railroad.objects.all():
        officer = make_account(f"Officer of the {railroad.abbreviation}", railroad.code.lower(), Role.OFFICER, title)
        cast.officers[railroad.pk] = officer
        railroad.officials.add(officer)


def make_account(name: str, mailbox: str, role: Role, title: str = "") -> User:
    user = User(name=name, email=f"{mailbox}@demo.invalid", role=role, title=title)
    user.set_unusable_password()
    user.save()
    return user
