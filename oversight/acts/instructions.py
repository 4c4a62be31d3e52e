"""Acts on special instructions."""

from collections.abc import Sequence
from datetime import date

from crossings.models import Crossing, Edition, Instruction, Plant, Railroad
from crossings.notices import tell_railroads
from crossings.roster import Roster
from office import docket
from office.access import RAILROAD, require
from office.calendar import check_not_before, check_within_a_year, jurisdiction, today
from office.journal import journaled
from office.models import Document, Role, User
from office.notices import clerks
from office.refusals import Refusal, save_valid
from oversight.instructions import railroads_at
from oversight.visibility import check_acts_for

MOST_INSTRUCTIONS = 100


@journaled
def file_instructions(
    actor: User,
    place: Plant | Crossing,
    *,
    railroad: Railroad,
    title: str,
    effective_on: date,
    booklet: Sequence[Document],
    instructions: Sequence[Instruction],
) -> Edition:
    """A new edition. A mistake in one is mended by filing it again under the same date."""
    require(actor, *RAILROAD, Role.CLERK, to="file special instructions")
    roster = Roster(today())
    check_acts_for(actor, railroad, roster)
    if railroad not in (there := railroads_at(place, roster)):
        raise Refusal(f"The {railroad} does not run through {place}.", field="railroad")
    check_not_before(effective_on, [jurisdiction()], field="effective_on")
    check_within_a_year(effective_on, field="effective_on")
    if not booklet:
        raise Refusal("Attach the booklet, or its pages on this plant.", field="booklet")
    if len(instructions) > MOST_INSTRUCTIONS:
        raise Refusal(f"An edition holds at most {MOST_INSTRUCTIONS} instructions. Leave the rest to the booklet.")
    edition = Edition(railroad=railroad, title=title, effective_on=effective_on, place=place.location)
    if isinstance(place, Plant):
        edition.plant = place
        edition.crossing = place.crossing
        edition.place = f"{place}, {place.location}"
    else:
        edition.crossing = place
    save_edition(edition, instructions)
    edition.booklet.set(booklet)
    entry = docket.enter("file_instructions", actor, today(), f"{edition}: filed", about=[edition, place], detail=title)
    tell_railroads(entry, there, edition.get_absolute_url(), also=clerks())
    return edition


def save_edition(edition: Edition, instructions: Sequence[Instruction]) -> None:
    save_valid(edition)
    for instruction in instructions:
        instruction.edition = edition
        instruction.clean_fields(exclude=["edition"])
    Instruction.objects.bulk_create(instructions)
