"""The test users, named by role."""

from datetime import date
from functools import cached_property

from django.contrib.auth.hashers import make_password

from crossings.models import Railroad
from office.models import Role, Title, User

TODAY = date(1904, 3, 7)
PASSWORD = "levers and derails"


def make_cast(codes=None):
    """With an officer for each railroad, or for those with these codes."""
    hashed = make_password(PASSWORD)
    railroads = Railroad.objects.filter(code__in=codes) if codes else Railroad.objects.all()

    def account(mailbox, role, **more):
        user = User(name=mailbox.replace("-", " ").capitalize(), email=f"{mailbox}@example.com", role=role, **more)
        user.password = hashed
        user.save()
        return user

    for role in (Role.CLERK, Role.INSPECTOR, Role.ADMINISTRATOR):
        account(role.value, role)
    account("second-clerk", Role.CLERK)
    account("second-inspector", Role.INSPECTOR)
    for railroad in railroads:
        railroad.officials.add(account(f"officer-{railroad.code.lower()}", Role.OFFICER, title=Title.GENERAL_MANAGER))
    for code in ("IGN", "TP"):
        Railroad.objects.get(code=code).officials.add(account(f"staff-{code.lower()}", Role.STAFF))


class Cast:
    def named(self, mailbox):
        return User.objects.get(email=f"{mailbox.lower()}@example.com")

    def officer(self, code):
        return self.named(f"officer-{code}")

    def staff(self, code):
        return self.named(f"staff-{code}")

    @cached_property
    def clerk(self):
        return self.named("clerk")

    @cached_property
    def inspector(self):
        return self.named("inspector")

    @cached_property
    def administrator(self):
        return self.named("administrator")
