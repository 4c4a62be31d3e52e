"""The weeks that referrals charge. No week is in two of them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from crossings.models import Crossing, Railroad
from crossings.roster import Roster
from office.calendar import today
from office.dates import long_date
from oversight.compliance import Obligation
from oversight.models import Referral
from oversight.neglect import Neglect, weeks_by_company
from oversight.obligations import Obligations

# No suit came of a referral with one of these outcomes, so its weeks can be charged again.
GIVEN_UP = (Referral.Outcome.WITHDRAWN, Referral.Outcome.DECLINED)


@dataclass(frozen=True)
class Charge:
    """One crossing's weeks in one referral."""

    referral: Referral
    neglect: Neglect

    @property
    def until(self) -> date:
        """The end of its last whole week. The odd days after it can still become part of one."""
        since = self.neglect.since
        return since + timedelta(weeks=(self.neglect.until - since).days // 7)

    def overlaps(self, other: "Charge") -> bool:
        latest_start = max(self.neglect.since, other.neglect.since)
        return self.neglect.key == other.neglect.key and latest_start < min(self.until, other.until)


def standing_referrals(railroad: Railroad) -> list[Referral]:
    """Those against the railroad, or against a company that it has taken over or been taken over by."""
    roster = Roster.whole()
    family = roster.with_predecessors([roster.operator(railroad.pk).pk])
    return list(Referral.objects.filter(railroad__in=family).exclude(outcome__in=GIVEN_UP).order_by("pk"))


def charges_in(referrals: Iterable[Referral]) -> list[Charge]:
    return [Charge(referral, neglect) for referral in referrals for neglect in _neglect_charged(referral)]


def is_fully_known(referral: Referral) -> bool:
    """False for one made before 0.3.0 that names a crossing in words which no longer match the register's."""
    return len(_neglect_charged(referral)) == len(referral.counts)


def not_yet_charged(rows: Iterable[Obligation], charges: Sequence[Charge]) -> list[Obligation]:
    """Each from the end of the last week that is charged already. One with no whole week left is left out."""
    remaining = []
    for row in rows:
        ends = [each.until for each in charges if each.neglect.key == row.neglect.key and each.until > row.deadline]
        remaining.append(replace(row, charged_until=max(ends, default=None)))
    return [row for row in remaining if row.weeks > 0]


def further_company_weeks(rows: Sequence[Obligation], charges: Sequence[Charge]) -> dict[int, int]:
    """By each order's id: the weeks that these rows add, counted once for each company, to those charged already."""
    roster = Roster.whole()
    earlier = [each.neglect for each in charges]
    weeks = dict.fromkeys((row.order.pk for row in rows), 0)
    for sign, neglects in ((1, [*earlier, *(row.neglect for row in rows)]), (-1, earlier)):
        for (order, _), count in weeks_by_company(neglects, roster).items():
            if order in weeks:
                weeks[order] += sign * count
    return weeks


def rival_of(referral: Referral) -> Referral | None:
    """Another that charges some of the same weeks. Those made before 0.3.0 could, and are left as they were sworn."""
    if referral.outcome in GIVEN_UP:
        return None
    own = charges_in([referral])
    others = [each for each in standing_referrals(referral.railroad) if each != referral]
    checked = [each for each in others if each.charged or referral.charged]
    return next((other.referral for other in charges_in(checked) if any(map(other.overlaps, own))), None)


def no_longer_borne_out(referral: Referral) -> list[Crossing]:
    """Where it charges weeks that the register no longer gives, as after a takeover or an order that is dated back."""
    charges = charges_in([referral])
    rows = Obligations(Roster(today()), crossings=[each.neglect.crossing_id for each in charges])[:]
    now = {row.neglect.key: row.neglect for row in rows}
    doubtful = []
    for charge in charges:
        neglect = now.get(charge.neglect.key)
        if neglect is None or charge.neglect.since < neglect.since or charge.until > neglect.until:
            doubtful.append(charge.neglect.crossing_id)
    return list(Crossing.objects.filter(pk__in=doubtful))


def as_stored(neglect: Neglect) -> dict[str, Any]:
    days = {"since": neglect.since.isoformat(), "until": neglect.until.isoformat()}
    return {"order": neglect.order_id, "crossing": neglect.crossing_id, "railroad": neglect.railroad_id, **days}


def _neglect_charged(referral: Referral) -> list[Neglect]:
    if not referral.charged:
        return _read_from_its_table(referral)
    return [
        Neglect(
            each["order"],
            _surviving_id(Crossing, each["crossing"]),
            _surviving_id(Railroad, each["railroad"]),
            date.fromisoformat(each["since"]),
            date.fromisoformat(each["until"]),
        )
        for each in referral.charged
    ]


def _surviving_id(model: type[Crossing] | type[Railroad], pk: int) -> int:
    """Follows any mergers of duplicates."""
    merged_into = model.with_struck.values_list("merged_into", flat=True).get(pk=pk)
    return _surviving_id(model, merged_into) if merged_into else pk


def _read_from_its_table(referral: Referral) -> list[Neglect]:
    """A referral made before 0.3.0 kept only the words that it printed."""
    named = Roster.whole().with_predecessors([referral.railroad_id])
    by_words = {}
    for row in Obligations(Roster(referral.as_of), railroads=named):
        crossing = row.crossing
        then = row.railroad.as_named_on(referral.as_of)
        suffix = "" if row.railroad.pk == referral.railroad_id else f", as the {then.abbreviation}"
        listed = f"{crossing.location} (list {crossing.list_number})" if crossing.list_number else crossing.location
        for name in (crossing.name_on(referral.prepared_on), listed):
            by_words[name + suffix, long_date(row.order.dated)] = row
    found = []
    for name, ordered_on, _, _, days, *_ in referral.counts:
        if match := by_words.get((name, ordered_on)):
            found.append(replace(match.neglect, until=match.deadline + timedelta(int(days))))
    return found
