"""The `check_plan` management command."""

import json
import math
from argparse import ArgumentParser, ArgumentTypeError
from dataclasses import asdict
from typing import Any

from django.core.management import BaseCommand

from commission.management.plan_files import read_plan
from interlocking.findings import Result, locking_findings, measure_plan
from interlocking.locking.frame import Frame
from interlocking.locking.pairs import Pair, signalled_together
from interlocking.locking.proof import SECONDS, Outcome, Verdict, prove
from interlocking.locking.reservations import find_reservations
from interlocking.plans.cells import LONGEST_NAME
from interlocking.plans.plan import Plan
from interlocking.plans.tables import PlanError, Problem
from interlocking.plans.terms import show_terms, words_of
from interlocking.rulebooks import DEFAULT_RULEBOOK, get_rulebook, rulebook_ids
from interlocking.track.comparing import route_differences
from interlocking.wording import counted, listed, quoted

Report = dict[str, Any]
SOUND = 0
WANTING = 1
UNREADABLE = 2


class Command(BaseCommand):
    help = "Check plan tables against a rulebook, and prove their locking. Needs no database."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", help="TOML, a workbook, or a locking sheet as CSV")
        parser.add_argument("--rulebook", choices=rulebook_ids(), default=DEFAULT_RULEBOOK)
        parser.add_argument("--json", action="store_true", help="one line of JSON for each file")
        parser.add_argument("--seconds", type=_seconds, default=SECONDS, help=f"for each proof (default {SECONDS:g})")
        parser.add_argument("--throw", type=_levers, metavar="LEVERS", help="only try these moves, like '5 6 2'")

    def handle(self, *args: Any, files: list[str], **options: Any) -> None:
        worst = SOUND
        for name in files:
            try:
                plan, notes = read_plan(name)
                status, report = _throw(plan, options["throw"]) if options["throw"] else _check(plan, options)
                report["notes"] = [*report.get("gaps", ()), *notes]
            except PlanError as error:
                errors = [{**asdict(problem), "message": str(problem)} for problem in error.problems]
                status = UNREADABLE
                report = {"errors": errors}
            report = {"file": name, **report}
            self.stdout.write(json.dumps(report) if options["json"] else "\n".join(_in_words(report)))
            worst = max(worst, status)
        if worst:
            raise SystemExit(worst)


def _check(plan: Plan, options: dict[str, Any]) -> tuple[int, Report]:
    rulebook = get_rulebook(options["rulebook"])
    outcome = prove(plan, seconds=options["seconds"])
    findings = [*(each.as_json() for each in measure_plan(plan, rulebook)), *locking_findings(outcome, rulebook)]
    sound = outcome.verdict == Verdict.PROVED and all(each["result"] != Result.FAIL for each in findings)
    return SOUND if sound else WANTING, {
        "locking": outcome.verdict.value,
        "basis": plan.basis,
        "gaps": outcome.gaps,
        "faults": [asdict(fault) for fault in outcome.faults],
        "unsettled": outcome.unsettled,
        **(_of_the_track(plan, outcome) if plan.track else _of_typed_routes(plan, options["seconds"])),
        "findings": findings,
    }


def _of_typed_routes(plan: Plan, seconds: float) -> Report:
    together = signalled_together(plan, seconds=seconds)
    return {"together": [asdict(pair) for pair in together.pairs], "together_is_complete": together.is_complete}


def _of_the_track(plan: Plan, outcome: Outcome) -> Report:
    assert plan.track is not None
    survey = plan.track.survey
    routes = [
        {
            "name": route.name,
            "signal": route.signal,
            "to": route.to,
            "needs": show_terms(dict(sorted(route.needs.items()))),
            "conflicts": [other.name for other in survey.routes_in(conflicts)],
        }
        for route, conflicts in zip(survey.routes, survey.conflicts, strict=True)
    ]
    return {
        "routes": routes,
        "unsignalled": outcome.unsignalled,
        "differences": route_differences(plan),
        "reservations": [asdict(each) for each in find_reservations(plan)],
    }


def _throw(plan: Plan, moves: list[int]) -> tuple[int, Report]:
    if unknown := [lever for lever in moves if lever not in plan.levers]:
        raise PlanError(Problem(f"The plan has no lever {listed(unknown, 'or')}."))
    frame = Frame(plan)
    states = frame.throw(moves)
    made = moves[: len(states) - 1]
    left = moves[len(states) - 1 :]
    hold = frame.hold(states[-1], left[0]) if left else None
    refused = f"Lever {left[0]} is refused: {hold.reason}." if hold else None
    return WANTING if refused else SOUND, {"thrown": made, "refused": refused}


def _in_words(report: Report) -> list[str]:
    if "errors" in report:
        heading = "cannot be read"
        lines = [error["message"] for error in report["errors"]]
    elif "thrown" in report:
        heading = f"threw {listed(report['thrown']) or 'nothing'}"
        lines = list(filter(None, [report["refused"]]))
    else:
        heading, lines = _verdict_in_words(report)
    lines += [note for note in report.get("notes", []) if note not in lines]
    return [f"{report['file']}: {heading}", *(f"  {line}" for line in lines)]


def _verdict_in_words(report: Report) -> tuple[str, list[str]]:
    by_result = {result: [each for each in report["findings"] if each["result"] == result] for result in Result}
    proved = "proved from the track" if report["basis"] == "track" else "proved for the routes as typed"
    if briefs := dict.fromkeys(each["brief"] for each in report.get("reservations", ())):
        proved += f", but {listed(briefs)}"
    verdict = proved if report["locking"] == Verdict.PROVED else report["locking"]
    heading = f"locking {verdict}; " + ", ".join(f"{len(by_result[each])} {each}" for each in Result)
    lines = [f"{fault['kind']}: {fault['message']}" for fault in report["faults"]]
    lines += report["gaps"]
    if report["unsettled"]:
        lines.append(f"Not settled: {listed(report['unsettled'])}.")
    if report["basis"] == "track":
        lines += _track_in_words(report)
    elif not report["faults"]:
        lines += _pairs_in_words(report)
    for result in (Result.FAIL, Result.JUDGEMENT, Result.NOT_STATED):
        lines += [f"{result}: {each['message']}" for each in by_result[result]]
    return heading, lines


def _track_in_words(report: Report) -> list[str]:
    pairs = sum(len(route["conflicts"]) for route in report["routes"]) // 2
    lines = [f"The track gives {counted(len(report['routes']), 'route')} and {counted(pairs, 'conflicting pair')}."]
    lines += [f"reservation: {each['words']}" for each in report["reservations"]]
    lines += [f"never signalled: {quoted(name, LONGEST_NAME)}" for name in report["unsignalled"]]
    return lines + [f"differs: {words}" for words in report["differences"]]


def _pairs_in_words(report: Report) -> list[str]:
    pairs = [Pair(**each) for each in report["together"]]
    lines = [f"together: {listed(quoted(name, LONGEST_NAME) for name in pair.routes)}. {pair.told}" for pair in pairs]
    if pairs:
        lines.append("Check each pair against the drawing. If the two cross or share track, the plant is unsafe.")
    if not report["together_is_complete"]:
        lines.append("Not every pair of routes could be listed. Others may be signalled together as well.")
    return lines


def _seconds(text: str) -> float:
    if not 0 < (seconds := float(text)) < math.inf:
        raise ArgumentTypeError("give a number of seconds above 0")
    return seconds


def _levers(text: str) -> list[int]:
    if not all(word.isdecimal() for word in words_of(text)):
        raise ArgumentTypeError("give levers' numbers, like '5 6 2'")
    return [int(word) for word in words_of(text)]
