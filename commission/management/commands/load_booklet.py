"""The `load_booklet` management command."""

from typing import Any

from django.conf import settings
from django.core.management import CommandError

from commission.launch.commands import OfficeCommand
from commission.record.booklet import BOOKLET, load_booklet, refiled_editions
from commission.record.reading import RecordError
from interlocking.wording import counted
from office.dates import long_date


class Command(OfficeCommand):
    help = "Add or correct the interlocking facts of the Texas & New Orleans special instructions of 1 December 1951."

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            editions = load_booklet(settings.RECORD_FOLDER / BOOKLET)
        except RecordError as error:
            raise CommandError(f"The booklet was not loaded.\n{error}") from None
        if editions:
            done = "Corrected" if any(each.corrects_id for each in editions) else "Entered"
            places = counted(len(editions), "place")
            self.stdout.write(
                f"{done} instructions for {places}, dated {long_date(editions[0].effective_on)}. "
                "See them at /instructions/."
            )
        else:
            self.stdout.write("The booklet is already entered. Nothing was changed.")
        for edition in refiled_editions():
            self.stdout.write(f"{edition.place} is left as it is: someone has filed its instructions again.")
