"""Collects the contents of a case's file for one reader, as data for `templates/print/case_file.typ`.

No copy holds an internal note, not even the Commission's: a printed file is made to be handed on.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from django.utils.text import capfirst

from correspondence.models import Message
from correspondence.subjects import about
from correspondence.threads import in_full
from correspondence.visibility import messages_for
from interlocking.findings import Result
from office import docket
from office.current import the_office, worded
from office.dates import long_date
from office.models import Document, User
from office.print_blocks import Block, facts, heading, table, text
from permits.casefile import Casefile
from permits.checklist import Checklist
from permits.contents import Contents
from permits.models import Event, Signature, Version, Visit
from permits.variances import variances_in
from upkeep.models import Defect

RESULTS = {
    Result.FAIL: "Fails",
    Result.JUDGEMENT: "For judgement",
    Result.NOT_STATED: "Not stated",
    Result.PASS: "Passes",
}


def _yes_or_no(found: bool | None) -> str:
    return "" if found is None else "Yes" if found else "No"


class Gathering:
    def __init__(self, file: Casefile, reader: User) -> None:
        self.file = file
        self.case = file.case
        self.reader = reader
        self.enclosures: dict[str, Document] = {}

    def contents(self) -> dict[str, Any]:
        office = the_office()
        case = self.case
        parts = [
            ("Docket", self._docket(), ""),
            ("Filings", self._filings(), ""),
            ("Findings and decisions", self._findings(), ""),
            ("Visits", self._visits(), "No inspection has been set."),
            ("Correspondence", self._correspondence(), "Nothing has been written."),
            ("Permit", self._permit(), "No permit has been issued in this case."),
        ]
        cover = {
            "Kind": worded(case.get_kind_display()),
            "Crossings": "\n".join(map(str, self.file.crossings)),
            "Parties": "\n".join(map(str, self.file.parties)),
            "Stage": worded(case.get_stage_display()),
            "Compiled on": long_date(office.today),
            "Copy for": self._copy_for(),
        }
        return {
            "commission": office.name,
            "title": str(case),
            "watermark": "Practice" if case.is_practice else "",
            "cover": facts(cover),
            "parts": [{"title": title, "blocks": list(blocks) or [text(empty)]} for title, blocks, empty in parts],
            "enclosures": [document.pk for document in self.enclosures.values()],
            "digests": list(self.enclosures),
        }

    def _copy_for(self) -> str:
        if not self.reader.is_of_commission:
            return "\n".join(f"The {railroad}" for railroad in self.reader.railroads.all())
        if Message.objects.filter(about(self.case), is_private=True).exists():
            return "The Commission. It holds messages that not every party may read."
        return "The Commission"

    def _papers(self, papers: Iterable[tuple[str, Iterable[Document]]]) -> Block:
        """A file that is held in several places is enclosed once."""
        rows = []
        for label, documents in papers:
            for document in documents:
                self.enclosures.setdefault(document.sha256, document)
                enclosure = list(self.enclosures).index(document.sha256)
                name = f"{document.name}: {document.caption}" if document.caption else document.name
                rows.append({"label": label, "name": name, "enclosure": enclosure})
        return {"kind": "papers", "rows": rows}

    def _docket(self) -> Iterator[Block]:
        entries = list(docket.entries_read_by(self.reader, self.case).reverse())
        void = docket.void_change_sets(entry.change_set for entry in entries)
        rows = []
        for entry in entries:
            summary = capfirst(entry.summary.removeprefix(f"{self.case}: "))
            struck = "(Taken back.)" if entry.change_set in void else ""
            words = "\n".join(filter(None, [f"{summary} {struck}", entry.detail, *entry.plain_change_lines]))
            rows.append([entry.pk, long_date(entry.effective_on), words, entry.actor_name])
        yield table({"Entry": 2, "Date": 5, "What was done": 16, "By": 5}, rows)

    def _versions(self) -> list[Contents]:
        return [self.file.contents_of(version) for filing in self.file.filings for version in filing.numbered_versions]

    def _filed_on(self, version: Version) -> str:
        days = [each.on for each in self.file.milestones if (each.event, each.version) == (Event.FILED, version)]
        return f"Filed on {long_date(days[0])}{', on paper' if version.on_paper else ''}" if days else "Not filed"

    def _filings(self) -> Iterator[Block]:
        for contents in self._versions():
            yield heading(contents.version)
            yield facts({"State": self._filed_on(contents.version), **contents.particulars})
            yield self._papers((slot.short_name, documents) for slot, documents in contents.papers.items())
            if contents.papers_not_known:
                yield text(f"Not known to have come with it: {'; '.join(contents.papers_not_known)}.")
            if contents.given:
                answers = [(railroad, answer, _answer(answer)) for railroad, answer in contents.given.items()]
                yield table({"Railroad": 3, "Officer": 3, "Signature": 3}, answers)
            else:
                yield text("No one signed this version.")

    def _findings(self) -> Iterator[Block]:
        for contents in self._versions():
            if contents.version.milestones.exists() or contents.version == self.file.contents.version:
                yield heading(f"Findings on {str(contents.version).lower()}")
                yield from _measured(contents)
        if variances := variances_in(self.case):
            yield heading("Variances")
            rows = [(long_date(each.milestone.on), each.finding, each.reason) for each in variances]
            yield table({"Allowed on": 2, "For": 4, "Because": 4}, rows)
        if self.file.milestones:
            yield heading("Steps and decisions")
            steps = [
                (long_date(each.on), capfirst(str(each)), each.reasons if each.has_own_words else "")
                for each in self.file.milestones
            ]
            yield table({"Date": 2, "Step": 3, "Reasons given": 5}, steps)

    def _visits(self) -> Iterator[Block]:
        for visit in self.case.visits.all():
            yield heading(f"Inspection of {long_date(visit.visited_on or visit.set_for)}")
            yield facts(_found_on(visit))
            if lines := _checklist_lines(visit):
                yield table({"Rule": 5, "Measured": 5, "Result": 2}, lines)
            yield self._papers([("Photograph", visit.photographs.all()), ("Paper report", visit.paper_report.all())])
        for defect in Defect.objects.as_of(self.file.roster.on).filter(case=self.case):
            yield text(f"Defect {defect.pk}: {defect.outcome[0].lower()}", "title")
            yield facts({name: value for name, value in defect.facts().items() if name != "Photographs"})
            yield self._papers([("Photograph", defect.photographs.all())])
            for step in defect.steps.all():
                yield text(f"{step.get_kind_display()} on {long_date(step.on)} ({step.by_name}). {step.text}")
                yield self._papers([("Evidence", step.evidence.all())])

    def _correspondence(self) -> Iterator[Block]:
        messages = messages_for(self.reader, self.file.roster).filter(about(self.case)).order_by("dated", "pk")
        for message in in_full(messages):
            request = f" (request {message.request_id})" if message.request_id else ""
            title = f"{message.get_kind_display()}{request}, {long_date(message.dated)}"
            writer = f"by letter, entered by {message.author_name}" if message.on_paper else message.author_name
            route = f"From {message.sender_name} ({writer}) to {message.addressees}"
            yield text(title, "title")
            yield text(f"{route}{' alone' if message.is_private else ''}.", "aside")
            yield text(message.text)
            if message.request and message.due_on:
                yield text(f"Due from {message.request.asked_of} by {long_date(message.due_on)}.", "aside")
            yield self._papers([("Attached", message.documents.all())])

    def _permit(self) -> Iterator[Block]:
        for permit in self.case.permits.all():
            ended = f"{worded(permit.get_ending_display())} on {long_date(permit.ended_on)}" if permit.ended_on else ""
            yield facts(
                {
                    "Permit": f"{permit}, for {permit.plant.in_words}",
                    "Issued on": long_date(permit.issued_on),
                    "Standing": ended or "In force",
                }
            )
            editions = permit.certificates.select_related("document")
            yield self._papers((f"Certificate, edition {each.edition}", [each.document]) for each in editions)


def _answer(signature: Signature) -> str:
    when = f"on {long_date(signature.on)}" if signature.on else "on paper"
    return f"Declined {when}: {signature.declined_because}" if signature.declined_because else f"Signed {when}"


def _measured(contents: Contents) -> Iterator[Block]:
    yield from (text(caution) for caution in contents.cautions)
    if contents.proof is None:
        yield text("It has no plan tables, so nothing was measured against the rules and its locking was not proved.")
        return
    yield text(f"{contents.proof.outcome[0]} ({contents.locking_rule}).")
    yield from (text(gap) for gap in contents.proof.gaps)
    yield from (text(each.words) for each in contents.proof.reservations)
    yield from (text(f"{fault.title}. {fault.message}") for fault in contents.proof.faults)
    rows = [
        (each.rule.citation, each.what, each.value_in_words, each.check.limit, RESULTS[each.result])
        for each in contents.findings
    ]
    yield table({"Rule": 3, "What": 9, "Value": 4, "Limit": 5, "Result": 4}, rows)


def _found_on(visit: Visit) -> dict[str, object]:
    found: dict[str, object] = {"Outcome": visit.outcome[0], worded("Inspector"): visit.inspector_name}
    if visit.visited_on is None:
        return found
    return found | {
        "Attended": visit.attended,
        **{finding: _yes_or_no(answer) for finding, answer in visit.findings.items()},
        "Meets the binding rules": "" if visit.conforms else "No",
        "Locking held when tested by hand": _yes_or_no(visit.locking_held),
        "Defects": visit.defects,
        "Recommendation": visit.recommendation,
    }


def _checklist_lines(visit: Visit) -> list[tuple[str, str, str]]:
    checklist = Checklist.from_json(visit.checklist)
    return [
        (
            f"{line.rule.citation}. {line.rule.title}",
            "\n".join([*(f"{each.what}: {each.value_in_words}" for each in line.findings), line.excuse]).strip(),
            line.outcome[0],
        )
        for line in (checklist.lines if checklist.is_begun else ())
    ]
