"""Relief from an adopted rule, and the equipment that decides which of them apply."""

from collections.abc import Collection
from datetime import date

from django.core.exceptions import PermissionDenied
from django.urls import reverse

from crossings.models import Crossing, Railroad
from crossings.notices import tell_parties
from crossings.roster import Roster
from interlocking.rulebooks import Rule
from office import docket
from office.access import COMMISSION, require
from office.calendar import Bound, check_date, check_not_before, jurisdiction, today
from office.dates import long_date
from office.journal import journaled
from office.models import Adoption, Role, User
from office.notices import clerks
from office.refusals import Refusal, require_text, save_valid
from permits.acts.opening import conformity_of
from permits.models import Equipment, Relief
from permits.models.conformity import Extent
from permits.proceeding import lock_permit_book
from permits.signals import relief_granted


def adopted_rules() -> dict[str, Rule]:
    """Those of construction, and those that ask for tests."""
    rules = (rule for each in Adoption.objects.all() for rule in each.rulebook.rules)
    return {rule.key: rule for rule in rules if rule.force or rule.tests}


def adopted_equipment() -> dict[str, str]:
    return {key: label for each in Adoption.objects.all() for key, label in each.rulebook.equipment.items()}


@journaled
def describe_equipment(actor: User, crossing: Crossing, on: date, *, has: Collection[str], reason: str = "") -> None:
    """`reason` is needed where a rule that the plant fails would no longer apply."""
    require(actor, *COMMISSION, to="describe a plant's equipment")
    lock_permit_book()
    check_date(on, earliest=[jurisdiction()])
    known = adopted_equipment()
    standing = _standing_faults(crossing)
    Equipment.objects.create(crossing=crossing, on=on, has={key: key in has for key in known})
    remaining = _standing_faults(crossing)
    dropped = [words for words in standing if words not in remaining]
    if dropped:
        why = f"This would set aside what stands against the plant. {' '.join(dropped)} Say why it no longer applies."
        require_text(reason, why, field="reason")
    lines = [label for key, label in known.items() if key in has]
    lines += [f"No longer applies: {words}" for words in dropped]
    if reason.strip():
        lines.append(f"Reason: {reason.strip()}")
    summary = f"Equipment at {crossing} described"
    entry = docket.enter("describe_equipment", actor, on, summary, about=[crossing], detail="\n".join(lines))
    if dropped:
        tell_parties(entry, [crossing], reverse("conformity-at", args=[crossing.pk]), also=clerks())


def _standing_faults(crossing: Crossing) -> list[str]:
    return [words for section in conformity_of(crossing, today()).sections for words in section.faults.values()]


@journaled
def apply_for_relief(
    actor: User, crossing: Crossing, on: date, *, railroad: Railroad, rule_key: str, showing: str, signer: str = ""
) -> Relief:
    require(actor, Role.OFFICER, Role.CLERK, to="apply for relief")
    if not actor.is_clerk and (railroad not in actor.railroads.all() or on != today()):
        raise PermissionDenied("An officer applies only for his own railroad, and only as of today.")
    rule = _check(crossing, on, railroad, rule_key)
    if rule.relief != "on-a-showing":
        but = " It only keeps relief that was granted under the earlier rules." if rule.relief else ""
        raise Refusal(f"{rule.citation} allows no application for relief.{but}", field="rule_key")
    relief = Relief(crossing=crossing, railroad=railroad, rule_key=rule_key, applied_on=on)
    relief.showing = require_text(showing, "Show why the plant is safe without it.", field="showing")
    relief.signer = require_text(signer if actor.is_clerk else actor.name, "Name who signed.", field="signer")
    save_valid(relief)
    announce_relief("apply_for_relief", actor, relief, on, f"applied for by the {railroad}", relief.showing)
    return relief


@journaled
def carry_over_relief(
    actor: User,
    crossing: Crossing,
    on: date,
    *,
    railroad: Railroad,
    rule_key: str,
    showing: str,
    extent: Extent | None = None,
) -> Relief:
    """Enter relief that was granted, on `on`, before the rulebook was adopted."""
    require(actor, Role.CLERK, to="enter earlier relief")
    rule = _check(crossing, on, railroad, rule_key)
    if not rule.relief:
        raise Refusal(f"{rule.citation} keeps no earlier relief.", field="rule_key")
    adopted = Adoption.objects.get(rulebook_id=rule.book).effective_on
    check_date(on, earliest=[], latest=[Bound(adopted, "these rules took effect")])
    relief = Relief(crossing=crossing, railroad=railroad, rule_key=rule_key, decided_on=on, is_granted=True)
    relief.showing = require_text(showing, "Name the order that granted it, and its terms.", field="showing")
    set_extent(relief, extent)
    save_valid(relief)
    relief_granted.send(Relief, actor=actor, relief=relief)
    announce_relief("carry_over_relief", actor, relief, on, "carried over from the earlier rules", relief.showing)
    return relief


@journaled
def decide_relief(
    actor: User,
    relief: Relief,
    on: date,
    *,
    is_granted: bool,
    reasons: str,
    ends_on: date | None = None,
    extent: Extent | None = None,
) -> None:
    """With no `extent`, it reaches as far as the readings that now stand against the plant."""
    relief = _locked(actor, relief)
    if relief.decided_on or relief.applied_on is None:
        raise Refusal(f"This was decided on {long_date(relief.decided_on)}.")
    check_date(on, earliest=[Bound(relief.applied_on, "it was applied for")])
    if ends_on and is_granted:
        check_not_before(ends_on, [Bound(on, "it is granted")], field="ends_on")
    relief.reasons = require_text(reasons, "Give the Commission's reasons, and any conditions.", field="reasons")
    relief.decided_on = on
    relief.is_granted = is_granted
    relief.ends_on = ends_on if is_granted else None
    if is_granted:
        set_extent(relief, extent)
    relief.save()
    if is_granted:
        relief_granted.send(Relief, actor=actor, relief=relief)
    detail = f"{relief.grant}\n{relief.reasons}" if is_granted else relief.reasons
    announce_relief("decide_relief", actor, relief, on, "granted" if is_granted else "denied", detail)


@journaled
def end_relief(actor: User, relief: Relief, on: date, *, reasons: str) -> None:
    relief = _locked(actor, relief)
    if not (relief.is_granted and relief.decided_on) or (relief.ends_on and relief.ends_on <= on):
        raise Refusal(f"{relief} is not in force on {long_date(on)}.", field="on")
    check_date(on, earliest=[Bound(relief.decided_on, "it was granted")])
    relief.ends_on = on
    relief.save()
    announce_relief(
        "end_relief", actor, relief, on, "ended", require_text(reasons, "Say why it ends.", field="reasons")
    )


def set_extent(relief: Relief, extent: Extent | None) -> None:
    rule = relief.rule
    if extent is None:
        section = conformity_of(relief.crossing, today()).section_on(rule)
        if not section.readings:
            return  # The first reading that it excuses will stand for its extent.
        extent = {spot: section.readings[spot].value if spot in section.readings else None for spot in section.faults}
    if not extent:
        raise Refusal(f"Say how far the plant may depart from {rule.citation}: give a figure, or tick the box.")
    for (key, _), value in extent.items():
        check = rule.check_on(key) if value is not None else None
        if check and check.is_met(value):
            raise Refusal(
                f"{check.column.label}: {check.column.words(value)} already meets {rule.citation}, which asks for "
                f"{check.limit}. Give the figure that is to be allowed, or leave it blank."
            )
    relief.extent = [[*spot, "" if value is None else str(value)] for spot, value in extent.items()]


def _locked(actor: User, relief: Relief) -> Relief:
    require(actor, Role.CLERK, to="decide on relief")
    lock_permit_book()
    return Relief.objects.get(pk=relief.pk)


def _check(crossing: Crossing, on: date, railroad: Railroad, rule_key: str) -> Rule:
    lock_permit_book()
    check_date(on, earliest=[jurisdiction()])
    if railroad not in Roster(on).operators(crossing.railroad_ids):
        raise Refusal(f"On {long_date(on)} the {railroad} was not a party to {crossing}.", field="railroad")
    if (rule := adopted_rules().get(rule_key)) is None:
        raise Refusal("That is no rule of a rulebook that this office has adopted.", field="rule_key")
    if twin := crossing.reliefs.filter(rule_key=rule_key, decided_on=None).first():
        raise Refusal(f"{twin} is already applied for.", field="rule_key")
    return rule


def announce_relief(act: str, actor: User, relief: Relief, on: date, what: str, detail: str) -> None:
    entry = docket.enter(act, actor, on, f"{relief}: {what}", about=[relief, relief.crossing], detail=detail)
    path = reverse("conformity-at", args=[relief.crossing_id])
    tell_parties(entry, [relief.crossing], path, also=() if actor.is_clerk else clerks())
