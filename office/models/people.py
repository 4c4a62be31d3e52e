"""The user model, with roles and titles."""

from typing import ClassVar

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models.functions import Lower

from office.triggers import never_deleted

# Stands in the docket for whoever runs a command without naming a clerk. It is inactive, so it cannot sign in.
COMMAND_LINE = "command-line@office.invalid"


class Role(models.TextChoices):
    CLERK = "clerk", "Clerk"
    INSPECTOR = "inspector", "Inspector"
    OFFICER = "officer", "Railroad officer"
    STAFF = "staff", "Railroad staff"
    ADMINISTRATOR = "administrator", "Administrator"


class Title(models.TextChoices):
    """Who signs for a railroad. The rulebook says which of these may."""

    GENERAL_MANAGER = "general-manager", "General manager"
    GENERAL_SUPERINTENDENT = "general-superintendent", "General superintendent"
    OFFICER = "officer", "Officer"


class UserManager(BaseUserManager["User"]):
    def get_by_natural_key(self, username: str | None) -> "User":
        return self.get(email__iexact=username)


class User(AbstractBaseUser):
    """A person with one role. A clerk or an inspector may be an administrator as well."""

    email = models.EmailField("email address", unique=True)
    name = models.CharField(max_length=150)
    role = models.CharField(max_length=20, choices=Role)
    title = models.CharField(max_length=30, choices=Title, blank=True)
    also_administrator = models.BooleanField(default=False)
    is_active = models.BooleanField(default=True)
    times_shut_out = models.PositiveIntegerField(default=0, help_text="Each time ends every sign-in for good.")
    times_links_cancelled = models.PositiveIntegerField(db_default=0, default=0)
    railroads_left = ArrayField(
        models.BigIntegerField(),
        default=list,
        db_default=[],
        blank=True,
        help_text="The ids of those that the person no longer serves, whose notices are closed to them.",
    )

    objects: ClassVar[UserManager] = UserManager()

    USERNAME_FIELD = EMAIL_FIELD = "email"

    class Meta:
        ordering = ["name", "pk"]
        constraints = [models.UniqueConstraint(Lower("email"), name="one_account_per_address")]
        triggers = never_deleted()

    def __str__(self) -> str:
        return self.name

    def get_session_auth_hash(self) -> str:
        return f"{super().get_session_auth_hash()} {self.times_shut_out}"

    def holds(self, *roles: str) -> bool:
        return self.is_active and (self.role in roles or (self.also_administrator and Role.ADMINISTRATOR in roles))

    @property
    def is_clerk(self) -> bool:
        return self.holds(Role.CLERK)

    @property
    def is_inspector(self) -> bool:
        return self.holds(Role.INSPECTOR)

    @property
    def is_administrator(self) -> bool:
        return self.holds(Role.ADMINISTRATOR)

    @property
    def is_of_commission(self) -> bool:
        return self.holds(Role.CLERK, Role.INSPECTOR)

    @property
    def is_of_railroad(self) -> bool:
        return self.holds(Role.OFFICER, Role.STAFF)
