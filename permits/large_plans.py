"""Designing and proving a track while someone waits at a page. The worker does it for a large plant."""

import json
from dataclasses import asdict, dataclass, field
from pathlib import Path

from downloads.errands import Errand, Job, kept_result
from downloads.prepared_files import Progress, Queue
from interlocking.findings import distances_failed
from interlocking.locking.headline import proved_from_the_track
from interlocking.locking.proof import Outcome, Verdict, prove
from interlocking.locking.reservations import find_reservations
from interlocking.plans.building import build_plan
from interlocking.plans.columns import PLANT
from interlocking.plans.plan import Plan
from interlocking.plans.tables import Cells, Tables
from interlocking.track.editing import Drawing, designed_rows
from office.current import the_office

# A plant within both is designed in about a tenth of a second.
MOST_ROUTES_TIMES_LEVERS = 5_000
MOST_ROWS = 500  # Of fittings and locking.

SECONDS_TO_PROVE_IN_A_REQUEST = 0.25
SECONDS_TO_PROVE_IN_THE_WORKER = 20.0
MOST_FAULTS_SHOWN = 5
MOST_UNSIGNALLED_SHOWN = 20

TableData = dict[str, list[Cells]]


def is_large(plan: Plan) -> bool:
    fittings = len(plan.track.layout.fittings) if plan.track else 0
    return len(plan.routes) * len(plan.levers) > MOST_ROUTES_TIMES_LEVERS or fittings + len(plan.locking) > MOST_ROWS


def design(drawing: Drawing, errand: Errand | None) -> list[str]:
    """As `Drawing.design`. Given an errand, it may raise NotReady."""
    plan = drawing.plan_to_design()
    if errand and is_large(plan):
        words = "The plant is large, so its locking takes a while to design."
        [result] = errand.results([_design_job(plan)], otherwise=words)
        rows, notes = json.loads(result)
    else:
        rows, notes = designed_rows(plan)
    drawing.take_locking(rows)
    return list(notes)


def _design_job(plan: Plan) -> Job:
    """The same for a file as for the form that it fills in, and whatever the plant is called."""
    data = {key: rows for key, rows in plan.tables().data().items() if key != PLANT.key}
    return Job(write_design, data, Queue.DESIGNS)


def write_design(data: TableData, target: Path, progress: Progress) -> None:
    target.write_text(json.dumps(designed_rows(build_plan(Tables.of(data)))))


@dataclass(frozen=True)
class ProofSummary:
    """What the editor shows of a proof. Nothing rests on it: a plan is proved again when it is saved."""

    words: str
    tone: str
    gaps: list[str]
    faults: list[dict[str, str]]
    unsignalled: list[str]
    reservations: list[str] = field(default_factory=list)

    @classmethod
    def of(cls, plan: Plan, outcome: Outcome) -> "ProofSummary":
        faults = [{"title": each.title, "message": each.message} for each in outcome.faults[:MOST_FAULTS_SHOWN]]
        unsignalled = outcome.unsignalled[:MOST_UNSIGNALLED_SHOWN]
        reservations = [each.words for each in find_reservations(plan)] if outcome.verdict == Verdict.PROVED else []
        return cls(*_verdict(plan, outcome), list(outcome.gaps), faults, unsignalled, reservations)


def proof_at_hand(plan: Plan, tables: Tables) -> ProofSummary | None:
    """None if it is left to `proof_by_the_worker`."""
    if not is_large(plan):
        outcome = prove(plan, seconds=SECONDS_TO_PROVE_IN_A_REQUEST)
        if outcome.gaps or not outcome.unsettled:
            return ProofSummary.of(plan, outcome)
    result = kept_result(_proof_job(tables))
    return ProofSummary(**json.loads(result)) if result else None


def proof_by_the_worker(tables: Tables, errand: Errand) -> ProofSummary:
    """It may raise NotReady."""
    [result] = errand.results([_proof_job(tables)], otherwise="The locking is being proved.")
    return ProofSummary(**json.loads(result))


def _proof_job(tables: Tables) -> Job:
    return Job(write_proof_summary, tables.data(), Queue.PROOFS)


def write_proof_summary(data: TableData, target: Path, progress: Progress) -> None:
    plan = build_plan(Tables.of(data))
    outcome = prove(plan, seconds=SECONDS_TO_PROVE_IN_THE_WORKER)
    target.write_text(json.dumps(asdict(ProofSummary.of(plan, outcome))))


# A result is kept under its maker's name. Those that release 0.2.0 kept under this one call too much safe.
write_proof = write_proof_summary


def _verdict(plan: Plan, outcome: Outcome) -> tuple[str, str]:
    if outcome.verdict == Verdict.PROVED:
        return proved_from_the_track(plan, distances_failed(plan, the_office().rulebook))
    if outcome.verdict == Verdict.FAULTY:
        return "Locking faulty", "stop"
    if outcome.gaps:
        return "Locking undecided", "caution"
    return "Too large to prove while you draw: save it to have it proved", "caution"
