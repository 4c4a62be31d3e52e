"""Taking in a plan's tables for a filing."""

import hashlib
import json
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field

from crossings.models import Railroad
from interlocking.plans.building import build_plan
from interlocking.plans.columns import LEVERS
from interlocking.plans.plan import Plan
from interlocking.plans.tables import PlanError, Problem, Tables
from interlocking.wording import quoted
from office.doorbell import enqueue_on_commit
from office.refusals import Refusal
from permits.casefile import Casefile
from permits.models import PlanTables, Proof
from permits.tasks import prove_lockings


@dataclass(frozen=True)
class OfferedTables:
    tables: Tables
    whose: Mapping[str, Railroad] = field(default_factory=dict)  # For names, such as "A", that are no party's.


def party_named(file: Casefile, name: str) -> Railroad | None:
    """By any of its names, or a predecessor's."""
    found = file.roster.find(name)
    return party if found and (party := file.roster.operator(found.pk)) in file.parties else None


def fit_to_file(tables: Tables) -> Plan:
    """A filing needs its table of levers, which it counts. Whatever else is left out leaves the proof undecided."""
    lacking = [] if tables.rows.get(LEVERS.key) else [Problem("No lever is listed.", LEVERS.key)]
    try:
        plan = build_plan(tables)
    except PlanError as error:
        raise PlanError(*dict.fromkeys([*error.problems, *lacking])) from None
    if lacking:
        raise PlanError(*lacking)
    return plan


def keep_tables(file: Casefile, offered: OfferedTables) -> PlanTables:
    """Store the tables with each railroad under its own abbreviation, and have their locking proved."""
    tables = deepcopy(offered.tables)
    parties = {}
    for name in tables.railroads:
        party = offered.whose.get(name) or party_named(file, name)
        if party is None or party not in file.parties:
            raise Refusal(f"The tables name {quoted(name)}, which is not a party to this case.")
        parties[name] = party
    tables.rename_railroads({name: party.abbreviation for name, party in parties.items()})
    try:
        data = fit_to_file(tables).tables().data()
    except PlanError as error:
        raise Refusal(*map(str, error.problems)) from None
    railroads = {party.abbreviation: party.pk for party in parties.values()}
    digest = hashlib.sha256(json.dumps([data, railroads], sort_keys=True).encode()).hexdigest()
    kept, is_new = PlanTables.objects.get_or_create(digest=digest, defaults={"data": data, "railroads": railroads})
    if is_new:
        Proof.objects.create(tables=kept)
        enqueue_on_commit(prove_lockings)
    return kept
