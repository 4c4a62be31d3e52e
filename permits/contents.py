"""A read model of one version of a filing: its papers, what is missing, and its signatures."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property

from django.db.models import QuerySet
from django.utils.text import capfirst

from crossings.models import Edition, Railroad
from crossings.roster import Roster
from interlocking.findings import Finding, Result, measure_plan
from interlocking.plans.plan import Plan
from interlocking.rulebooks import Question
from office.models import Document
from permits.models import Case, Filing, Paper, Proof, Signature, Version

PARTICULARS = (
    "scale",
    "machine",
    "functions",
    "levers",
    "installed_by",
    "changes",
    "remarks",
    "declared",
    "petitioner",
    "tables",
)


def required_particulars(filing_kind: str, case_kind: str) -> tuple[str, ...]:
    if filing_kind == Filing.Kind.PETITION:
        return ("scale", "machine", "functions", "levers", "installed_by")
    return ("scale", "changes") if case_kind == Case.Kind.CHANGE else ("scale",)


def particular_name(field: str) -> str:
    return str(Version._meta.get_field(field).verbose_name)  # type: ignore[union-attr]


@dataclass(frozen=True)
class Slot:
    """A place for one kind of paper, which may run to several files."""

    kind: str
    title: str
    hint: str = ""
    railroad: Railroad | None = None
    required: bool = True
    cites_instructions: bool = False

    @property
    def key(self) -> str:
        return f"{self.kind}-{self.railroad.pk}" if self.railroad else self.kind

    @property
    def name(self) -> str:
        return f"{self.title} of the {self.railroad}" if self.railroad else self.title

    @property
    def short_name(self) -> str:
        return f"{self.title}, {self.railroad.abbreviation}" if self.railroad else self.title


OTHER_PAPERS = Slot(Paper.OTHER, "Other papers", "A covering letter or a contract, for example.", required=False)
SCAN = Slot(Paper.SCAN, "Scan of the paper filing")


def questions_of(case: Case, filing_kind: str) -> list[Question]:
    return [question for question in case.rulebook.questions if question.filing == filing_kind]


def required_slots(case: Case, filing_kind: str, parties: list[Railroad], declared: Collection[str] = ()) -> list[Slot]:
    return [
        Slot(paper.kind, paper.name, paper.hint, railroad, cites_instructions=paper.cites_instructions)
        for paper in case.rulebook.papers
        if paper.filing == filing_kind and (not paper.only_if or paper.only_if in declared)
        for railroad in (parties if paper.per_railroad else [None])
    ]


def possible_slots(case: Case, filing_kind: str, parties: list[Railroad]) -> list[Slot]:
    """With those that are needed only if something is declared, and the one for other papers."""
    every_question = [question.key for question in questions_of(case, filing_kind)]
    return [*required_slots(case, filing_kind, parties, every_question), OTHER_PAPERS]


@dataclass
class Contents:
    """A version, measured against the parties that must sign it."""

    version: Version
    parties: list[Railroad]
    roster: Roster

    @property
    def filing(self) -> Filing:
        return self.version.filing

    @property
    def rule(self) -> str:
        return self.filing.case.cite(self.filing.kind)

    @cached_property
    def required(self) -> tuple[str, ...]:
        return required_particulars(self.filing.kind, self.filing.case.kind)

    @cached_property
    def particulars(self) -> dict[str, str]:
        shown = {"machine": self.version.get_machine_display()}
        unknown = dict.fromkeys(self.version.not_known, "Not known")
        if self.version.scale:
            shown["scale"] = f"{self.version.scale} feet to the inch"
        return {
            capfirst(particular_name(field)): shown.get(field)
            or str(getattr(self.version, field) or "")
            or unknown.get(field, "")
            for field in (*self.required, "remarks")
        } | (
            {"Declared": "\n".join(f"{each.text}." for each in self.questions if each.key in self.version.declared)}
            if self.questions
            else {}
        )

    @cached_property
    def questions(self) -> list[Question]:
        return questions_of(self.filing.case, self.filing.kind)

    @property
    def unstated(self) -> list[str]:
        excused = [each.in_place_of for each in self.questions if each.key in self.version.declared]
        excused += self.version.not_known
        return [field for field in self.required if not getattr(self.version, field) and field not in excused]

    @property
    def undeclared(self) -> list[Question]:
        return [each for each in self.questions if each.required_by and each.key not in self.version.declared]

    @cached_property
    def plan(self) -> Plan | None:
        return self.version.plan

    @property
    def proof(self) -> Proof | None:
        return self.version.tables.proof if self.version.tables else None

    @cached_property
    def findings(self) -> list[Finding]:
        return measure_plan(self.plan, self.filing.case.rulebook) if self.plan else []

    @property
    def wanting(self) -> list[Finding]:
        """The findings that someone must act on, failures first."""
        return [each for result in (Result.FAIL, Result.JUDGEMENT) for each in self.findings if each.result == result]

    @property
    def locking_rule(self) -> str:
        return self.filing.case.cite("locking")

    @property
    def tally(self) -> dict[str, int]:
        return {result.name.lower(): sum(each.result == result for each in self.findings) for result in Result}

    @property
    def missing_particulars(self) -> list[str]:
        return [
            *map(particular_name, self.unstated),
            *(f"that {each.text[0].lower()}{each.text[1:]}" for each in self.undeclared),
        ]

    @cached_property
    def papers(self) -> dict[Slot, list[Document]]:
        wanted = required_slots(self.filing.case, self.filing.kind, self.parties, self.version.declared)
        papers: dict[Slot, list[Document]] = {
            slot: [] for slot in ([SCAN] if self.version.on_paper else [*wanted, OTHER_PAPERS])
        }
        for paper in self.version.papers.all():
            papers[self.slot_of(paper, list(papers))].append(paper.document)
        return papers

    @property
    def slots_on_paper(self) -> dict[Slot, bool]:
        """Of a paper filing: each paper that it needed, and whether that is known to have come with it."""
        slots = required_slots(self.filing.case, self.filing.kind, self.parties, self.version.declared)
        return {slot: slot.key not in self.version.not_known for slot in slots}

    @property
    def papers_not_known(self) -> list[str]:
        return [slot.name for slot, is_known in self.slots_on_paper.items() if not is_known]

    def slot_of(self, paper: Paper, slots: list[Slot]) -> Slot:
        """A predecessor's paper serves its successor. One from a road no longer party goes with the rest."""
        railroad = self.roster.operator(paper.railroad_id) if paper.railroad_id else None
        return next((slot for slot in slots if (slot.kind, slot.railroad) == (paper.kind, railroad)), OTHER_PAPERS)

    @property
    def missing(self) -> list[str]:
        """Everything still to be supplied, each with its rule."""
        cite = self.filing.case.cite
        return (
            [
                f"Not stated: {particular_name(field)} ({cite('change') if field == 'changes' else self.rule})."
                for field in self.unstated
            ]
            + [f"Not declared: “{each.text}” ({cite(each.required_by)})." for each in self.undeclared]
            + [
                f"Missing paper: {slot.name} ({self.rule})."
                for slot, documents in self.papers.items()
                if slot.required and not documents and slot.key not in self.version.not_known
            ]
        )

    @property
    def cautions(self) -> list[str]:
        """What looks wrong, but is for the Commission to judge."""
        version = self.version
        cautions = []
        if version.scale and not version.tables_id:  # With tables, it is among their findings.
            drawing = Plan({"scale": version.scale, **dict.fromkeys(version.declared, "yes")}, {}, (), (), ())
            cautions += [
                each.message for each in measure_plan(drawing, self.filing.case.rulebook) if each.result == Result.FAIL
            ]
        if version.functions and (version.levers or 0) > version.functions:
            cautions.append(f"It states more working levers ({version.levers}) than functions ({version.functions}).")
        return cautions

    @cached_property
    def given(self) -> dict[Railroad, Signature]:
        """The latest answer of each railroad that gave one, whether or not it is a party today."""
        return {self.roster.railroads[answer.railroad_id]: answer for answer in self.version.signatures.all()}

    @property
    def signers(self) -> list[Railroad]:
        return [self.roster.operator(self.version.petitioner_id)] if self.version.petitioner_id else self.parties

    @property
    def cited(self) -> QuerySet[Edition]:
        """Special instructions on file whose booklet is among its papers."""
        return Edition.objects.filter(booklet__papers__version=self.version).select_related("railroad").distinct()

    @property
    def answers(self) -> dict[Railroad, Signature | None]:
        return {party: self.given.get(party) for party in self.signers}

    @property
    def signed_by(self) -> list[Railroad]:
        return [railroad for railroad, answer in self.given.items() if not answer.declined_because]

    @property
    def declined_by(self) -> list[Railroad]:
        return [party for party in self.awaited if party in self.given]

    @property
    def awaited(self) -> list[Railroad]:
        return [party for party in self.signers if party not in self.signed_by]

    def facts(self) -> dict[str, str]:
        papers = {slot.name: "; ".join(each.identity for each in held) for slot, held in self.papers.items()}
        return self.particulars | papers | {"Plan tables": str(self.version.tables or "")}
