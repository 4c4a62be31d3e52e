from typing import Any

from django.conf import settings
from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.record.booklet import BOOKLET, load_booklet
from commission.record.reading import RecordError
from office.dates import long_date


class Command(OfficeCommand):
    help = "Add the interlocking facts of the Texas & New Orleans special instructions of 1 December 1951."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            editions = load_booklet(settings.RECORD_FOLDER / BOOKLET)
        except RecordError as error:
            raise CommandError(f"The booklet was not loaded.\n{error}") from None
        if editions:
            self.stdout.write(
                f"Entered instructions for {len(editions)} places, dated {long_date(editions[0].effective_on)}. "
                "See them at /instructions/."
            )
        else:
            self.stdout.write("The booklet is already entered. Nothing was changed.")
