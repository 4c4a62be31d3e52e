"""The frame of every act in a case: right, lock, transition and date first; docket and notices last."""

from collections.abc import Iterable, Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.db.models import Model

from crossings.notices import without_accounts, write_letters
from crossings.roster import officials_of
from interlocking.wording import listed
from office import docket
from office.access import require
from office.calendar import check_date
from office.calendar import today as office_today
from office.docket import Change
from office.locks import lock_register
from office.models import User
from office.notices import clerks, notify
from office.refusals import Refusal
from permits.casefile import Casefile
from permits.contents import Contents
from permits.models import Case, Filing, Milestone, Variance, Version, Visit
from permits.signature_requests import ask_for_signatures
from permits.stages import Stage
from permits.steps import Step


def lock_permit_book() -> None:
    """For opening a case, and issuing, ending or correcting a permit. Take it before any case's own lock."""
    lock_register()


def locked_casefile(case: Case) -> Casefile:
    Case.objects.select_for_update(no_key=True).get(pk=case.pk)
    return Casefile.read(case, office_today())


def check_right(actor: User, file: Casefile, step: Step) -> None:
    require(actor, *step.roles, to=step.label[0].lower() + step.label[1:])
    if actor.is_of_railroad and not file.parties_of(actor):
        if any(party in actor.railroads.all() for party in file.parties):
            raise PermissionDenied(
                f"This {file.filing.kind} is the {file.contents.signers[0]}’s. You have notice of it."
            )
        raise PermissionDenied(
            "Only a railroad that is a party today may act here. A successor acts for its predecessor."
        )


class Proceeding:
    def __init__(self, actor: User, case: Case, step: Step, on: date) -> None:
        self.actor = actor
        self.step = step
        self.on = on
        self.file = locked_casefile(case)
        self.case = self.file.case
        check_right(actor, self.file, step)
        if obstacles := step.obstacles(self.file):
            raise Refusal(*obstacles)
        if actor.is_of_railroad and on != self.file.roster.on:
            raise Refusal("A railroad's act bears today's date. Only a clerk may date one back.")
        self.opens_a_filing = self.case.stage in (Stage.NEW, Stage.APPROVED)
        filing = None if self.opens_a_filing else self.file.filing
        topic = step.topic or (filing.kind if filing else Filing.Kind.APPLICATION)
        check_date(on, earliest=self.file.earliest(filing), rule=self.case.cite(topic))

    def record(
        self,
        summary: str,
        *,
        detail: str = "",
        changes: Iterable[Change] = (),
        version: Version | None = None,
        visit: Visit | None = None,
        commissioners: Sequence[str] = (),
        variances: Sequence[Variance] = (),
        about: Iterable[Model] = (),
        tell_parties: bool = True,
        tell_clerks: bool = False,
        also_tell: Iterable[User] = (),
        what_next: str = "",
        to_sign: Contents | None = None,
    ) -> None:
        """With `to_sign`, the officers whom it awaits are asked for their signatures, in place of the usual notice."""
        case = self.case
        step = self.step
        case.stage = step.moves[Stage(case.stage)]
        if case.stage in (Stage.WITHDRAWN, Stage.DENIED) and self.file.approval:
            case.stage = Stage.APPROVED  # Only the later filing falls; the approved plan stands.
        case.save()
        if step.event:
            milestone = Milestone.objects.create(
                case=case,
                event=step.event,
                on=self.on,
                version=version or self.file.contents.version,
                visit=visit,
                reasons=detail,
                commissioners=list(commissioners),
                date_was_typed=self.actor.is_of_commission,
            )
            for variance in variances:
                variance.milestone = milestone
                variance.save()
                detail += f"\nVariance allowed. {variance.finding} Reason: {variance.reason}"
        if commissioners:
            detail += f"\nApproved by Commissioners {listed(commissioners)}."
        about = [case, *self.file.crossings, *about]
        entry = docket.enter(
            step.act, self.actor, self.on, f"{case}: {summary}", about=about, detail=detail.strip(), changes=changes
        )
        recipients = [
            *(officials_of(self.file.parties) if tell_parties else ()),
            *(clerks() if tell_clerks else ()),
            *also_tell,
        ]
        if to_sign:
            asked = ask_for_signatures(entry, to_sign)
            recipients = [person for person in recipients if person not in asked]
        body = f"{entry.in_full}\n\nWhat happens next: {case.rulebook.worded(what_next) or case.what_next}"
        if recipients:
            notify(entry, recipients, entry.summary, body, case.get_absolute_url(), railroads=self.file.parties)
        if tell_parties:
            write_letters(entry, without_accounts(self.file.parties), entry.summary, body)
        case.refresh_from_db()  # Acts hand the case back, and what was read with it is now out of date.
