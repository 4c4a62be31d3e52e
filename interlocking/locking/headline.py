"""The headline of a locking that is proved from the track: what was proved, and what fails all the same."""

from collections.abc import Sequence

from interlocking.locking.reservations import find_reservations
from interlocking.plans.gaps import find_gaps
from interlocking.plans.plan import Plan
from interlocking.wording import listed, quoted


def proved_from_the_track(plan: Plan, rules_failed: Sequence[str] = ()) -> tuple[str, str]:
    """The words and their tone. `rules_failed` cites each rule whose limit on a distance the plan misses."""
    if find_gaps(plan):
        return "Locking undecided", "caution"
    failures = list(dict.fromkeys(each.brief for each in find_reservations(plan)))
    if rules_failed:
        failures.append(f"its distances fail {listed(rules_failed)}")
    if failures:
        return f"Locking proved from the track, but {listed(failures)}", "caution"
    channels = sorted(plan.track.layout.channels) if plan.track else []
    if channels:  # Nothing but the applicant's word says that boats use it, and it is excused its derails.
        return f"Locking proved from the track, taking {listed(map(quoted, channels))} for a waterway", "caution"
    return "Locking proved safe from the track", "clear"
