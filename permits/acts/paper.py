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
from permits.contents import SCAN, Contents, required_slots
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
    if case.rulebook.policies.petitioner_alone_signs:
        particulars["petitioner"] = next((party for party in file.parties if party in signers), None)
    version = add_version(actor, filing, particulars, {SCAN: scans}, on_paper=True)
    contents = file.contents_of(version)
    if lacking := contents.missing + _lacking(contents, enclosed, signers):
        raise Refusal(*lacking)
    for railroad in Roster(on).operators(pk for each in file.crossings for pk in each.railroad_ids):
        if signer := signers.get(file.roster.operator(railroad.pk)):
            save_valid(Signature(version=version, railroad=railroad, name=signer.name, title=signer.title))
    detail = f"Received on paper, and entered on {long_date(file.roster.on)}."
    proceeding.record(f"{kind} filed on paper", detail=detail, version=version)
    return case


def _lacking(contents: Contents, enclosed: Collection[str], signers: Mapping[Railroad, Signer]) -> list[str]:
    filing, rulebook = contents.filing, contents.filing.case.rulebook
    slots = required_slots(filing.case, filing.kind, contents.parties, contents.version.declared)
    must = f"{rulebook.worded('Every party must sign')} ({rulebook.cite('signatures')})."
    return [f"Missing paper: {slot.name} ({contents.rule})." for slot in slots if slot.key not in enclosed] + [
        f"No one is named as signing for the {party}. {must}" for party in contents.signers if party not in signers
    ]
