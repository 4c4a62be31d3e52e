"""Letters as a PDF, each beginning on a sheet of its own."""

from collections.abc import Sequence

from crossings.models import Letter
from crossings.roster import Roster
from office.addresses import address_lines
from office.current import the_office
from office.dates import long_date
from office.pdf import Paper


def letters_paper(letters: Sequence[Letter], clerk_name: str) -> Paper:
    office = the_office()
    railroads = Roster(office.today).railroads
    contact = [", ".join(office.address_lines), office.telephone, office.contact_email]
    return Paper(
        "letters.typ",
        {
            "commission": office.name,
            "contact": " · ".join(filter(None, contact)),
            "watermark": "Practice" if office.is_demo else "",
            "clerk": clerk_name,
            "letters": [
                {
                    "number": str(letter.pk),
                    "dated": long_date(letter.dated),
                    "to": railroads[letter.railroad_id].name,
                    "address": address_lines(railroads[letter.railroad_id].postal_address),
                    "subject": letter.subject,
                    "body": letter.body,
                }
                for letter in letters
            ],
        },
    )
