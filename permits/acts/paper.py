"""Entering a filing that came on paper, with its true date."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction

from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from office.dates import long_date
from office.models import Document, User
from office.refusals import Refusal, save_valid
from permits import steps
from permits.acts.opening import begin_filing
from permits.acts.tables import OfferedTables, keep_tables
from permits.acts.versions import add_version
from permits.casefile import Casefile
from permits.contents import SCAN, required_slots
from permits.models import Case, Filing, Signature

PAPER_STEPS: dict[str, steps.Step] = {
    Filing.Kind.APPLICATION: steps.ENTER_PAPER_APPLICATION,
    Filing.Kind.PETITION: steps.ENTER_PAPER_PETITION,
}


@dataclass(frozen=True)
class Signer:
    name: str
    title: str


@transaction.atomic
def enter_paper_filing(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    kind: str,
    scans: Sequence[Document],
    enclosed: Collection[str],
    signers: Mapping[Railroad, Signer],
    others: Sequence[Crossing] = (),
    tables: OfferedTables | None = None,
    **particulars: object,
) -> Case:
    """`enclosed` holds the slot key of each required paper that the clerk found in the filing.

    It and `signers` go by today's parties. The signature is recorded for the company as it was on the day.
    """
    proceeding = begin_filing(actor, crossing, others, kind, PAPER_STEPS[kind], on)
    file, case = proceeding.file, proceeding.case
    filing = Filing.objects.create(case=case, kind=kind) if proceeding.opens_a_filing else file.filing
    particulars["tables"] = keep_tables(file, tables) if tables else None
    version = add_version(actor, filing, particulars, {SCAN: scans}, on_paper=True)
    if lacking := file.contents_of(version).missing + _lacking(file, kind, enclosed, signers):
        raise Refusal(*lacking)
    for railroad in Roster(on).operators(pk for each in file.crossings for pk in each.railroad_ids):
        signer = signers[file.roster.operator(railroad.pk)]
        save_valid(Signature(version=version, railroad=railroad, name=signer.name, title=signer.title))
    detail = f"Received on paper, and entered on {long_date(file.roster.on)}."
    proceeding.record(f"{kind} filed on paper", detail=detail, version=version)
    return case


def _lacking(file: Casefile, kind: str, enclosed: Collection[str], signers: Mapping[Railroad, Signer]) -> list[str]:
    cite = file.case.rulebook.cite
    slots = required_slots(file.case, kind, file.parties)
    return [f"Missing paper: {slot.name} ({cite(kind)})." for slot in slots if slot.key not in enclosed] + [
        f"No one is named as signing for the {party}. Every party must sign ({cite('signatures')})."
        for party in file.parties
        if party not in signers
    ]
