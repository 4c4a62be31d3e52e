"""The table of rules for striking each kind of record: its name, what goes with it, and its checks.

A foreign key to a struck record that is not named here stands in the way of striking it.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from correspondence import models as correspondence
from crossings import models as register
from mistakes import apparatus, casework, changes, messages, permits_and_plants, registers, reports
from mistakes.obstacles import Obstacle
from office.dates import long_date
from office.models import Adoption
from office.records import Record
from oversight import models as oversight
from permits import models as cases
from plant_changes import models as plant_changes
from upkeep import models as upkeep


def _nothing(record: Any) -> Iterable[Any]:
    return ()


def _never(record: Any) -> bool:
    return False


Conflicts = Callable[[list[Any]], Iterable[Obstacle]]


def _of_each(conflicts: Callable[[Any], Iterable[Obstacle]]) -> Conflicts:
    """For a kind that is not imported by the thousand, and so can be asked one at a time."""
    return lambda records: (obstacle for record in records for obstacle in conflicts(record))


@dataclass(frozen=True)
class Rule:
    noun: str
    name: Callable[[Any], str] = str
    part_of: str = ""  # The record that it is a mere part of, and is struck with.
    goes_with: tuple[str, ...] = ()  # Other records that it is struck with.
    lets_go_of: tuple[str, ...] = ()  # Links that are cleared when their record is struck.
    # It has no obstacles, and its unwinding reaches only others that go with the same record.
    goes_all_at_once: bool = False
    is_public: bool = False
    is_internal: bool = False  # No railroad may learn of it.
    is_private: Callable[[Any], bool] = _never  # Only one of the parties may.
    # What forbids striking it.
    obstacles: Callable[[Any], Iterable[Obstacle]] = _nothing
    # Puts back what entering it did to other records, and gives any that must be struck with it.
    unwind: Callable[[Any], Iterable[Record]] = _nothing
    # How some of the kind contradict the rest of the record, asked whenever they are changed or restored.
    conflicts: Conflicts = _nothing


RULES: dict[type[Record], Rule] = {
    Adoption: Rule("adoption", lambda each: f"The adoption of {each}"),
    register.Railroad: Rule("railroad", is_public=True, conflicts=registers.railroad_conflicts),
    register.Crossing: Rule(
        "crossing", is_public=True, unwind=registers.unwind_crossing, conflicts=registers.crossing_conflicts
    ),
    register.Party: Rule("party", part_of="crossing", is_public=True),
    register.Gates: Rule(
        "record of gates", goes_with=("crossing",), is_public=True, conflicts=_of_each(registers.gates_conflicts)
    ),
    register.Separation: Rule(
        "separation", goes_with=("crossing",), is_public=True, conflicts=_of_each(registers.separation_conflicts)
    ),
    register.Hearing: Rule("hearing", is_public=True, conflicts=_of_each(registers.hearing_conflicts)),
    register.Sitting: Rule("sitting", lambda each: f"The sitting of {each}", part_of="hearing", is_public=True),
    register.Order: Rule("order", lambda each: f"{each}: {each.title}", is_public=True, unwind=registers.unwind_order),
    register.OrderLine: Rule(
        "line", lambda each: f"The line under the {each.railroad.abbreviation}", part_of="order", is_public=True
    ),
    register.Variation: Rule("variation", lambda each: f"{each.crossing}: {each}", part_of="by", is_public=True),
    register.Decree: Rule("decree", part_of="order", is_public=True),
    register.Plant: Rule(
        "plant",
        lambda each: f"{each}, {each.location}",
        is_public=True,
        conflicts=_of_each(permits_and_plants.plant_conflicts),
    ),
    register.CostTerms: Rule("record of cost terms", goes_with=("crossing",)),
    register.CostPart: Rule("share", part_of="terms"),
    register.Bill: Rule("bill"),
    register.AccountEntry: Rule("account entry"),
    register.Edition: Rule("edition", lets_go_of=("plant",), is_public=True),
    register.Instruction: Rule("instruction", part_of="edition", is_public=True),
    cases.Case: Rule("case", conflicts=_of_each(casework.case_conflicts)),
    cases.Filing: Rule("filing", part_of="case"),
    cases.Version: Rule("version", part_of="filing"),
    cases.Paper: Rule("paper", part_of="version"),
    cases.Signature: Rule("signature", lambda each: f"The answer of the {each.railroad}: {each}", part_of="version"),
    cases.Milestone: Rule(
        "step",
        casework.name_step,
        goes_with=("case", "version", "visit"),
        obstacles=casework.step_obstacles,
        unwind=casework.unwind_step,
        conflicts=_of_each(casework.step_conflicts),
    ),
    cases.Variance: Rule("variance", lambda each: f"The variance for “{each}”", part_of="milestone"),
    cases.Visit: Rule(
        "visit",
        lambda each: f"{each}, {long_date(each.visited_on or each.set_for)}",
        goes_with=("case", "permit"),
        obstacles=casework.visit_obstacles,
        unwind=casework.unwind_visit,
    ),
    cases.Examination: Rule("examination", goes_with=("plant",), lets_go_of=("visit",)),
    cases.Equipment: Rule("description of equipment", goes_with=("crossing",)),
    cases.Relief: Rule("relief", goes_with=("crossing",)),
    cases.Permit: Rule(
        "permit",
        permits_and_plants.name_permit,
        is_public=True,
        obstacles=permits_and_plants.permit_obstacles,
        unwind=permits_and_plants.unwind_permit,
        conflicts=_of_each(permits_and_plants.permit_conflicts),
    ),
    cases.Holder: Rule("holder", part_of="permit", is_public=True),
    cases.Certificate: Rule("certificate", part_of="permit", is_public=True),
    oversight.Accident: Rule(
        "accident", goes_with=("same_as",), lets_go_of=("inspection",), conflicts=_of_each(reports.accident_conflicts)
    ),
    oversight.AccidentReport: Rule(
        "accident report",
        lambda each: f"{each} on {str(each.accident).replace('Accident', 'accident', 1)}",
        goes_with=("accident",),
        unwind=reports.unwind_accident_report,
    ),
    oversight.MonthlyReport: Rule(
        "monthly report",
        reports.name_report,
        goes_with=("plant",),
        goes_all_at_once=True,
        unwind=reports.unwind_report,
        conflicts=_of_each(reports.report_conflicts),
    ),
    oversight.Excuse: Rule("excuse", goes_with=("plant", "railroad")),
    oversight.TrafficCount: Rule(
        "traffic count", lambda each: f"The {each.railroad}’s count at {each.crossing}", goes_with=("crossing",)
    ),
    oversight.Referral: Rule("referral", conflicts=_of_each(reports.referral_conflicts)),
    oversight.ProtectionCase: Rule("case", lets_go_of=("hearing",), conflicts=_of_each(reports.protection_conflicts)),
    correspondence.Request: Rule(
        "request",
        goes_with=correspondence.SUBJECT_FIELDS,
        is_private=lambda each: each.is_private,
        conflicts=_of_each(messages.request_conflicts),
    ),
    correspondence.Message: Rule(
        "message",
        goes_with=("request", *correspondence.SUBJECT_FIELDS),
        is_private=lambda each: each.is_private,
        unwind=messages.unwind_message,
        conflicts=_of_each(messages.message_conflicts),
    ),
    correspondence.Note: Rule("note", goes_with=correspondence.SUBJECT_FIELDS, is_internal=True),
    upkeep.Apparatus: Rule("piece", conflicts=apparatus.piece_conflicts),
    upkeep.TestRecord: Rule("test record", conflicts=apparatus.record_conflicts),
    upkeep.Alteration: Rule("record of work", goes_with=("piece", "step"), conflicts=apparatus.record_conflicts),
    upkeep.SignalFailure: Rule("signal failure", lets_go_of=("accident", "defect"), unwind=apparatus.unwind_failure),
    upkeep.Defect: Rule(
        "defect", goes_with=("visit", "report", "accident", "case", "test_record"), lets_go_of=("plant",)
    ),
    upkeep.DefectStep: Rule("step", goes_with=("defect", "visit", "relief", "test_record")),
    plant_changes.ChangeApplication: Rule(
        "application", obstacles=changes.obstacles, conflicts=_of_each(changes.conflicts)
    ),
    plant_changes.ApplicantSignature: Rule("signature", part_of="application"),
    plant_changes.Protest: Rule("protest", goes_with=("application",), is_internal=True),
}


def rule_for(record: Record) -> Rule:
    return RULES[type(record)]


def name_of(record: Record) -> str:
    return rule_for(record).name(record)


def whole_of(record: Record) -> Record:
    """The record that a person would look for: a line's order, or a signature's case."""
    part_of = rule_for(record).part_of
    return whole_of(getattr(record, part_of)) if part_of else record


def owners_of(record: Record) -> list[Record]:
    rule = rule_for(record)
    owners = (getattr(record, name) for name in (rule.part_of, *rule.goes_with) if name)
    return [owner for owner in owners if owner]


def url_of(record: Record) -> str:
    """Its own page, or else its owner's."""
    if hasattr(record, "get_absolute_url"):
        return str(record.get_absolute_url())
    owner = next(iter(owners_of(record)), None) or getattr(record, "crossing", None)
    return url_of(owner) if owner else ""
