"""Entering a filing that came on paper, with its true date."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import cast

from crossings.models import Crossing, Railroad
from office.dates import long_date
from office.journal import journaled
from office.models import Document, User
from office.refusals import Refusal, save_valid
from permits import steps
from permits.acts.opening import begin_filing
from permits.acts.tables import OfferedTables, keep_tables
from permits.acts.versions import add_version
from permits.casefile import Casefile
from permits.contents import SCAN, Contents, required_particulars, required_slots
from permits.models import Case, Filing, Signature

PAPERS = "papers"
SIGNERS = "signers"
PAPER_STEPS: dict[str, steps.Step] = {
    Filing.Kind.APPLICATION: steps.ENTER_PAPER_APPLICATION,
    Filing.Kind.PETITION: steps.ENTER_PAPER_PETITION,
}


@dataclass(frozen=True)
class Signer:
    name: str
    title: str


@journaled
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
    not_known: Collection[str] = (),
    **particulars: object,
) -> Case:
    """`enclosed` holds the slot key of each required paper that the clerk found in the filing.

    It goes by today's parties. `signers` goes by the companies as they were on the day, and a successor stands for
    the one company that it has taken over here.

    `not_known` names what the record does not tell: particulars, the "scan", and the "papers" and "signers" not given.
    """
    proceeding = begin_filing(actor, crossing, others, kind, PAPER_STEPS[kind], on)
    file = proceeding.file
    case = proceeding.case
    filing = Filing.objects.create(case=case, kind=kind) if proceeding.opens_a_filing else file.filing
    particulars["tables"] = keep_tables(file, tables) if tables else None
    parties = file.roster.as_of(on).operators(file.railroad_ids)
    signers = _signers_of_the_day(file, parties, signers)
    if case.rulebook.policies.petitioner_alone_signs:
        particulars["petitioner"] = next(iter(signers), None)
        parties = list(signers)[:1] or parties
    unknown = [
        name for name in required_particulars(kind, case.kind) if name in not_known and not particulars.get(name)
    ]
    if SCAN.key in not_known and not scans:
        unknown.append(SCAN.key)
    if PAPERS in not_known:
        slots = required_slots(case, kind, file.parties, cast(list[str], particulars.get("declared", ())))
        unknown += [slot.key for slot in slots if slot.key not in enclosed]
    if SIGNERS in not_known:
        signers = {party: signers.get(party, Signer("", "")) for party in parties}
    else:
        signers = {party: signer for party, signer in signers.items() if signer.name}
    particulars["not_known"] = unknown
    version = add_version(actor, filing, particulars, {SCAN: scans}, on_paper=True)
    contents = file.contents_of(version)
    if lacking := contents.missing + _lacking(
        contents, [*enclosed, *unknown], [each for each in parties if each not in signers]
    ):
        raise Refusal(*lacking)
    for railroad, signer in signers.items():
        save_valid(Signature(version=version, railroad=railroad, name=signer.name, title=signer.name and signer.title))
    detail = f"Received on paper, and entered on {long_date(file.roster.on)}."
    proceeding.record(f"{kind} filed on paper", detail=detail, version=version)
    return case


def _signers_of_the_day(
    file: Casefile, parties: list[Railroad], signers: Mapping[Railroad, Signer]
) -> dict[Railroad, Signer]:
    """Where one company has since taken over two, its signer is never put down for both."""
    successors = [file.roster.operator(party.pk) for party in parties]
    found = {}
    for party, successor in zip(parties, successors, strict=True):
        if party in signers:
            found[party] = signers[party]
        elif successor in signers and successors.count(successor) == 1:
            found[party] = signers[successor]
    return found


def _lacking(contents: Contents, enclosed: Collection[str], unsigned: list[Railroad]) -> list[str]:
    filing = contents.filing
    rulebook = contents.filing.case.rulebook
    slots = required_slots(filing.case, filing.kind, contents.parties, contents.version.declared)
    must = f"{rulebook.worded('Every party must sign')} ({rulebook.cite('signatures')})."
    return [f"Missing paper: {slot.name} ({contents.rule})." for slot in slots if slot.key not in enclosed] + [
        f"No one is named as signing for the {party}. {must}" for party in unsigned
    ]
