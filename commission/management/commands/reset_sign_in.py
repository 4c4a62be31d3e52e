"""The `reset_sign_in` management command."""

from argparse import ArgumentParser
from typing import Any

from django.conf import settings
from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.people.acts import invitation_path, reset_sign_in
from office.models import User


class Command(OfficeCommand):
    help = "End a person's password and authenticator, and print a new sign-in link. For a locked-out administrator."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")

    def handle(self, *args: Any, email: str, **options: Any) -> None:
        person = User.objects.filter(email__iexact=email, is_active=True).first()
        if person is None:
            raise CommandError(f"No active account has the address {email}.")
        reset_sign_in(None, person)
        self.stdout.write(settings.SITE_URL + invitation_path(person))
