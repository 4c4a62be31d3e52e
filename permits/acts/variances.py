"""A variance from one of the office's own rules, allowed apart from an approval or a permit."""

from datetime import date

from crossings.models import Crossing
from interlocking.rulebooks import Rule
from office.access import require
from office.calendar import check_date, jurisdiction
from office.current import cite, the_office
from office.journal import journaled
from office.models import Role, User
from office.refusals import Refusal, require_text, save_valid
from permits.acts.relief import announce_relief, set_extent
from permits.models import Relief
from permits.models.conformity import Extent
from permits.proceeding import lock_permit_book
from permits.signals import relief_granted


def rules_open_to_variance() -> dict[str, Rule]:
    """All that an inspector checks, but the locking."""
    rules = the_office().rulebook.construction
    return {rule.key: rule for rule in rules if rule.checked != "proved" and rule.topic != "application"}


@journaled
def allow_variance(actor: User, crossing: Crossing, on: date, *, rule_key: str, extent: Extent, reasons: str) -> Relief:
    """It is kept as relief is, and `end_relief` ends it."""
    require(actor, Role.CLERK, to="allow a variance")
    lock_permit_book()
    check_date(on, earliest=[jurisdiction()])
    if rule_key not in rules_open_to_variance():
        raise Refusal(f"A variance is from a rule of construction, and never from the locking ({cite('locking')}).")
    variance = Relief(crossing=crossing, rule_key=rule_key, decided_on=on, is_granted=True)
    variance.showing = require_text(reasons, "Give the Commission's reasons.", field="reasons")
    set_extent(variance, extent)
    save_valid(variance)
    relief_granted.send(Relief, actor=actor, relief=variance)
    announce_relief("allow_variance", actor, variance, on, "allowed", f"{variance.grant}\n{variance.showing}")
    return variance
