"""The railroads' acts on a filing: revise, sign or decline, file, amend and withdraw."""

from collections.abc import Collection, Mapping, Sequence
from datetime import date

from django.utils.text import get_text_list

from crossings.models import Railroad
from downloads.errands import Errand
from office.docket import differences
from office.documents import store
from office.journal import journaled
from office.models import Document, User
from office.refusals import Refusal, require_text
from permits import steps
from permits.acts.tables import OfferedTables, keep_tables
from permits.acts.versions import Papers, add_version, particulars_of
from permits.contents import OTHER_PAPERS, SCAN, Contents, Slot, possible_slots
from permits.models import Case, Event, PlanTables, Signature, Version
from permits.plan_papers import SERVES_AS, Sheet, file_name, print_sheets
from permits.proceeding import Proceeding


def the(railroads: Sequence[Railroad]) -> str:
    return get_text_list([f"the {railroad}" for railroad in railroads], "and")


@journaled
def state_particulars(actor: User, case: Case, on: date, **particulars: object) -> None:
    _revise(Proceeding(actor, case, steps.REVISE, on), particulars, {})


@journaled
def attach_papers(actor: User, case: Case, on: date, *, slot: str, documents: Sequence[Document]) -> None:
    """Make these the documents under a slot's key, in place of any that were there."""
    proceeding = Proceeding(actor, case, steps.REVISE, on)
    found = next((each for each in proceeding.file.contents.papers if each.key == slot), None)
    if found is None:
        raise Refusal("This filing does not take that paper.")
    _revise(proceeding, {}, {found: documents})


@journaled
def revise_filing(actor: User, case: Case, on: date, *, particulars: Mapping[str, object], papers: Papers) -> None:
    """State particulars and attach papers in one save. What is not named stays as it is."""
    proceeding = Proceeding(actor, case, steps.REVISE, on)
    if not set(papers) <= set(possible_slots(case, proceeding.file.filing.kind, proceeding.file.parties)):
        raise Refusal("This filing does not take that paper.")
    _revise(proceeding, particulars, papers)


@journaled
def attach_tables(
    actor: User, case: Case, on: date, *, tables: OfferedTables | None, errand: Errand | None = None
) -> None:
    """Make these the filing's plan tables, or with None take them out. They settle its count of levers.

    With an `errand`, this act and the next leave a large plant's sheets to the worker.
    """
    proceeding = Proceeding(actor, case, steps.REVISE, on)
    kept = keep_tables(proceeding.file, tables) if tables else None
    old = proceeding.file.contents
    outdated = _papers_made_from(old) if kept != old.version.tables else {}
    sheets = _print(proceeding, list(outdated), kept, errand) if kept and kept.plan.track else {}
    papers = {slot: [*others, *sheets.get(slot, [])] for slot, others in outdated.items()}
    _revise(proceeding, {"tables": kept, **(kept.particulars if kept else {})}, papers)


@journaled
def attach_sheets_of_the_plan(
    actor: User, case: Case, on: date, *, slots: Collection[str], errand: Errand | None = None
) -> None:
    """Add the plan's own diagram and sheets under these slots' keys. They are made again whenever it changes."""
    proceeding = Proceeding(actor, case, steps.REVISE, on)
    contents = proceeding.file.contents
    chosen = [slot for slot in slots_for_sheets(contents) if slot.key in slots]
    if not chosen or contents.version.tables is None:
        raise Refusal("Choose a paper that can be made from the track.", field="slots")
    sheets = _print(proceeding, chosen, contents.version.tables, errand)
    _revise(proceeding, {}, {slot: [*contents.papers[slot], *sheets[slot]] for slot in chosen})


def slots_for_sheets(contents: Contents) -> list[Slot]:
    """Those that a sheet made from the track can fill, and that hold none yet."""
    made = _papers_made_from(contents)
    has_track = contents.plan and contents.plan.track
    return [slot for slot in contents.papers if has_track and slot.kind in SERVES_AS and slot not in made]


def _papers_made_from(contents: Contents) -> dict[Slot, list[Document]]:
    """Each slot that holds a sheet made from the version's tables, with its other documents."""
    tables = contents.version.tables
    found = {}
    for slot, documents in contents.papers.items():
        if tables and slot.kind in SERVES_AS:
            others = [each for each in documents if each.name != file_name(SERVES_AS[slot.kind], tables)]
            if others != documents:
                found[slot] = others
    return found


def _print(proceeding: Proceeding, slots: Sequence[Slot], tables: PlanTables, errand: Errand | None) -> Papers:
    sheets = [Sheet.of(SERVES_AS[slot.kind], tables, proceeding.case) for slot in slots]
    printed = print_sheets(sheets, errand)
    return {
        slot: [store(proceeding.actor, file_name(sheet.kind, tables), pdf)]
        for slot, sheet, pdf in zip(slots, sheets, printed, strict=True)
    }


def _revise(proceeding: Proceeding, particulars: Mapping[str, object], papers: Papers) -> None:
    old = proceeding.file.contents
    stated = particulars_of(old)
    same_papers = all(
        [each.identity for each in documents] == [each.identity for each in old.papers.get(slot, [])]
        for slot, documents in papers.items()
    )
    if same_papers and {**stated, **particulars} == stated:
        return  # Saving without a change must not void a signature.
    version = add_version(proceeding.actor, old.filing, {**stated, **particulars}, {**old.papers, **papers})
    new = proceeding.file.contents_of(version)
    newly_complete = not new.missing and bool(old.missing or old.given)
    detail = f"This makes version {version.number}." if version.number != old.version.number else ""
    if old.signed_by:
        detail += f" It voids the signing by {the(old.signed_by)}."
    proceeding.record(
        f"{old.filing.kind} ready to sign" if newly_complete else f"{old.filing.kind} changed",
        detail=detail,
        changes=differences(old.facts(), new.facts()),
        tell_parties=newly_complete or bool(old.given),
        what_next="Each railroad’s officer checks and signs it." if newly_complete else "",
        to_sign=new if newly_complete else None,
    )


@journaled
def sign_filing(actor: User, case: Case, on: date, *, version: Version) -> None:
    """Sign for each party that the officer serves. `version` is the one that the officer read."""
    proceeding = Proceeding(actor, case, steps.SIGN, on)
    contents = proceeding.file.contents
    own = proceeding.file.parties_of(actor)
    railroads = [party for party in own if party in contents.awaited]
    _answer(proceeding, version, railroads)
    if not railroads:
        raise Refusal(f"This version is already signed for {the(own)}.")
    awaited = [party for party in contents.awaited if party not in railroads]
    proceeding.record(
        f"{contents.filing.kind} signed by {the(railroads)}",
        detail=f"{actor.name}, {actor.get_title_display().lower()}, signed version {version.number}.",
        what_next=f"It awaits signing by {the(awaited)}." if awaited else "All have signed. Any party may file it.",
        to_sign=contents,
    )


@journaled
def decline_to_sign(actor: User, case: Case, on: date, *, version: Version, reason: str) -> None:
    proceeding = Proceeding(actor, case, steps.DECLINE, on)
    reason = require_text(reason, "Tell the other railroads why you decline.", field="reason")
    railroads = proceeding.file.parties_of(actor)
    _answer(proceeding, version, railroads, declined_because=reason)
    proceeding.record(
        f"{the(railroads)} declined to sign the {version.filing.kind}",
        detail=reason,
        what_next="It cannot be filed until every party signs. Change it to meet the objection, or withdraw it.",
    )


def _answer(proceeding: Proceeding, version: Version, railroads: list[Railroad], declined_because: str = "") -> None:
    officer = proceeding.actor
    current = proceeding.file.contents.version
    if version != current:
        rule = proceeding.case.cite("signatures")
        raise Refusal(f"The filing has changed since you read it. Read it as it now stands first ({rule}).")
    for railroad in railroads:
        Signature.objects.create(
            version=current,
            railroad=railroad,
            officer=officer,
            name=officer.name,
            title=officer.title,
            on=proceeding.on,
            declined_because=declined_because,
        )


@journaled
def file_with_commission(actor: User, case: Case, on: date) -> None:
    proceeding = Proceeding(actor, case, steps.FILE, on)
    contents = proceeding.file.contents
    detail = f"Version {contents.version.number}, signed by {the(contents.signed_by)}."
    proceeding.record(f"{contents.filing.kind} filed", detail=detail, tell_clerks=True)


@journaled
def amend_filing(actor: User, case: Case, on: date) -> None:
    """Reopen a returned filing as a new, unsigned version of what was filed."""
    proceeding = Proceeding(actor, case, steps.AMEND, on)
    old = proceeding.file.contents
    add_version(actor, old.filing, particulars_of(old), _as_scanned(old) if old.version.on_paper else old.papers)
    proceeding.record(f"{old.filing.kind} reopened for amendment")


def _as_scanned(paper: Contents) -> Papers:
    """One scan holds every paper that came, so it stands for each until it is replaced."""
    scans = paper.papers[SCAN]
    return {slot: scans for slot, came in paper.slots_on_paper.items() if came} or {OTHER_PAPERS: scans}


@journaled
def withdraw_filing(actor: User, case: Case, on: date, *, reason: str) -> None:
    proceeding = Proceeding(actor, case, steps.WITHDRAW, on)
    reason = require_text(reason, "Say why the filing is withdrawn.", field="reason")
    file = proceeding.file
    if visit := file.awaited_visit:
        visit.called_off = True
        visit.save()
    proceeding.record(
        f"{file.filing.kind} withdrawn" + (", and its inspection called off" if visit else ""),
        detail=reason,
        tell_clerks=any(each.event == Event.FILED and each.version.filing == file.filing for each in file.milestones),
        also_tell=visit.inspectors if visit else [],
    )
