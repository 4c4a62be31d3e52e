"""The railroads' side: making, amending, signing and withdrawing an application."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied

from correspondence.subjects import own_among, parties_to
from crossings.models import Crossing, Plant, Railroad
from crossings.roster import Roster
from interlocking.wording import listed
from office import docket
from office.access import RAILROAD, require
from office.calendar import Bound, check_not_before, today
from office.current import require_policy, rulebook_providing
from office.journal import journaled
from office.locks import lock_register
from office.models import Document, Role, User
from office.refusals import Refusal, assign, check_fields, require_text
from oversight.visibility import check_filing_date
from plant_changes.acts.steps import announce, locked_at
from plant_changes.models import POLICY, UNDECIDED, ApplicantSignature, ChangeApplication, Stage

Kind = ChangeApplication.Kind
APPLICANTS = (*RAILROAD, Role.CLERK)


@dataclass(frozen=True, kw_only=True)
class Contents:
    applicants: Sequence[Railroad]
    prints: Sequence[Document]
    dropped_crossings: Sequence[Crossing] = ()
    items: Mapping[str, Any]  # Its kind, the `ITEMS`, and whether the others were notified.


def applying_obstacles(plant: Plant) -> list[str]:
    if plant.retired_on:
        return [f"{plant} is retired."]
    return [] if plant.crossing_id else [f"The register has no permit for {plant.in_words}."]


@journaled
def make_application(actor: User, plant: Plant, contents: Contents) -> ChangeApplication:
    """It is filed when an officer of each applicant has signed it."""
    require(actor, *APPLICANTS, to="apply to change a plant")
    require_policy(POLICY)
    lock_register()
    plant = Plant.objects.get(pk=plant.pk)
    rulebook = rulebook_providing(POLICY)
    assert rulebook is not None
    if obstacles := applying_obstacles(plant):
        raise Refusal(*obstacles)
    application = ChangeApplication(number=docket.next_number("docket"), plant=plant, rulebook_id=rulebook.id)
    _fill(application, contents, actor)
    announce("make_application", actor, application, today(), f"drawn up. {_awaited(application)}")
    return application


@journaled
def enter_paper_application(
    actor: User, plant: Plant, on: date, contents: Contents, *, signers: Mapping[Railroad, str]
) -> ChangeApplication:
    require(actor, Role.CLERK, to="enter a paper application")
    check_filing_date(actor, on, Roster(today()))
    application = make_application(actor, plant, contents)
    for railroad in contents.applicants:
        words = f"Name who signed for the {railroad} ({application.rulebook.cite('change-signatures')})."
        signer = require_text(signers.get(railroad, ""), words, field=f"signer-{railroad.code}")
        ApplicantSignature.objects.create(application=application, railroad=railroad, signer=signer, signed_on=on)
    _file(actor, application, on)
    return application


@journaled
def amend_application(actor: User, application: ChangeApplication, contents: Contents) -> None:
    """Until its notice. Every applicant must then sign it again."""
    require(actor, *RAILROAD, to="amend an application")
    application = locked_at(application, Stage.UNSIGNED, Stage.FILED)
    _check_is_an_applicant(actor, application)
    before = application.facts()
    _fill(application, contents, actor)
    if not (changes := docket.differences(before, application.facts())):
        raise Refusal("Nothing was changed.")
    application.signatures.update(is_void=True)
    announce("amend_application", actor, application, today(), f"amended. {_awaited(application)}", changes=changes)
    application.filed_on = None
    application.save(update_fields=["filed_on"])


@journaled
def sign_application(actor: User, application: ChangeApplication) -> None:
    """For each of the officer's railroads that has not signed. The last signature files it."""
    require(actor, Role.OFFICER, to="sign an application")
    application = locked_at(application, Stage.UNSIGNED)
    roster = Roster(today())
    own = own_among(actor, application.unsigned_by(roster))
    if not own:
        raise Refusal("It needs no signature of your railroad’s.")
    signer = f"{actor.name}, {actor.get_title_display().lower()}"
    for railroad in own:
        ApplicantSignature.objects.create(
            application=application, railroad=railroad, signer=signer, signed_on=roster.on
        )
    if application.unsigned_by(roster):
        what = f"signed for the {listed(own)}. {_awaited(application)}"
        announce("sign_application", actor, application, roster.on, what)
    else:
        _file(actor, application, roster.on)


@journaled
def withdraw_application(actor: User, application: ChangeApplication, on: date, *, reason: str) -> None:
    """Any applicant may, until it has taken effect."""
    require(actor, Role.OFFICER, Role.CLERK, to="withdraw an application")
    application = locked_at(application, *UNDECIDED, Stage.GRANTED)
    _check_is_an_applicant(actor, application)
    check_filing_date(actor, on, Roster(today()))
    last_step = application.decided_on or application.noticed_on or application.filed_on
    check_not_before(on, [Bound(last_step, "its last step was taken")] if last_step else [])
    application.withdrawn_on = on
    application.withdrawn_because = require_text(reason, "Say why it is withdrawn.", field="reason")
    application.save()
    announce("withdraw_application", actor, application, on, "withdrawn", application.withdrawn_because)


def is_an_applicant(user: User, application: ChangeApplication) -> bool:
    applicants = Roster(today()).operators(application.applicants.values_list("pk", flat=True))
    return bool(own_among(user, applicants))


def _check_is_an_applicant(user: User, application: ChangeApplication) -> None:
    if not (user.is_clerk or is_an_applicant(user, application)):
        raise PermissionDenied("Only an applicant may do that.")


def _awaited(application: ChangeApplication) -> str:
    railroads = (f"the {railroad.abbreviation}" for railroad in application.unsigned_by(Roster(today())))
    return f"It awaits the signature of {listed(railroads)}"


def _file(author: User, application: ChangeApplication, on: date) -> None:
    application.filed_on = on
    application.save(update_fields=["filed_on"])
    announce("file_application", author, application, on, "signed by every applicant, and filed")


def _fill(application: ChangeApplication, contents: Contents, author: User) -> None:
    assign(application, contents.items)
    check_fields(application)
    _check_applicants(application, contents.applicants, author)
    cite = application.rulebook.cite
    if application.completes_on < application.begins_on:
        raise Refusal("The work cannot be complete before it begins.", field="completes_on")
    if not contents.prints:
        raise Refusal(f"Attach a print of the present and proposed plant ({cite('change-prints')}).", field="prints")
    _check_dropped(application, contents.dropped_crossings)
    application.save()
    application.applicants.set(contents.applicants)
    application.dropped_crossings.set(contents.dropped_crossings)
    application.prints.set(contents.prints)


def _check_applicants(application: ChangeApplication, applicants: Sequence[Railroad], author: User) -> None:
    parties = parties_to(application.plant, Roster(today()))
    rule = application.rulebook.cite("change-signatures")
    if not applicants or not set(applicants) <= set(parties):
        raise Refusal("Tick each railroad at the plant that the change affects.", field="applicants")
    if author.is_of_railroad and not own_among(author, list(applicants)):
        raise Refusal("Your own railroad must be among them.", field="applicants")
    others = [f"the {railroad}" for railroad in parties if railroad not in applicants]
    if others and application.kind == Kind.DISCONTINUE:
        raise Refusal(
            f"Discontinuing the plant affects {listed(others)} too, so all must apply ({rule}).", field="applicants"
        )
    if others and not application.others_were_notified:
        raise Refusal(f"Notify {listed(others)}, and certify that you have ({rule}).", field="others_were_notified")
    application.others_were_notified = bool(others)


def _check_dropped(application: ChangeApplication, dropped: Sequence[Crossing]) -> None:
    if not dropped:
        return
    protected = set(application.plant.permits.newest_first()[0].crossings.all())
    if application.kind != Kind.DECREASE:
        raise Refusal("Only a decrease of limits leaves a crossing out.", field="dropped_crossings")
    if not set(dropped) < protected:
        raise Refusal("Leave it at least one of its crossings, or apply to discontinue it.", field="dropped_crossings")
