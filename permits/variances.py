"""Failed measurements, and the variances that excuse them."""

from collections.abc import Mapping
from dataclasses import dataclass

from django.db.models import Q, QuerySet

from interlocking.findings import Finding, Result
from interlocking.locking.faults import Kind
from interlocking.plans.cells import read_cell
from office.refusals import Refusal
from permits.casefile import Casefile
from permits.checklist import Checklist
from permits.filed_tables import since_the_last_permit
from permits.models import Case, Event, Filing, Variance, Version

Reasons = Mapping[str, str]  # By the key of a `Shortfall`.


@dataclass(frozen=True)
class Shortfall:
    """Everywhere that one limit is missed. One reason serves for them all."""

    findings: list[Finding]

    @property
    def key(self) -> str:
        return _key(self.findings[0])

    @property
    def name(self) -> str:
        first = self.findings[0]
        return f"{first.rule.citation} ({first.check.column.label.lower()})"


def _key(finding: Finding) -> str:
    return f"variance-{finding.rule.number}-{finding.check.key}"


def variances_in(case: Case) -> QuerySet[Variance]:
    """This case's, and those of the same plant's earlier cases that came to a permit."""
    here = Q(milestone__case=case)
    if case.plant_id:
        earlier = Case.objects.filter(plant=case.plant_id, number__lt=case.number, milestones__event=Event.PERMITTED)
        here |= Q(milestone__case__in=earlier)
    return Variance.objects.filter(here).select_related("milestone")


def excuse(finding: Finding, variances: list[Variance]) -> Variance | None:
    for variance in reversed(variances):
        if (variance.rule, variance.key, variance.subject) == finding.place and finding.is_no_worse_than(
            read_cell(finding.check.column, variance.value)[0]
        ):
            return variance
    return None


def exposure(file: Casefile, version: Version) -> list[Finding]:
    """An exposed route as a failed check, if the rulebook has one for it. Its variance is for these tables alone."""
    tables = version.tables
    exposed = [fault for fault in tables.proof.faults if fault.kind == Kind.EXPOSED] if tables else []
    if tables is None or not exposed:
        return []
    subject = f"in the tables [{tables.digest[:8]}]"
    remark = " ".join(fault.message for fault in exposed)
    return [
        Finding(rule, check, subject, "no", Result.FAIL, remark)
        for rule in file.case.rulebook.construction
        for check in rule.checks
        if check.key == "is_shielded"
    ]


def shortfalls(file: Casefile) -> list[Shortfall]:
    """What fails and has no variance. A plant is held to the tables last filed, and to its latest measurements."""
    is_built = file.filing.kind == Filing.Kind.PETITION
    planned = file.contents_of(file.sheet) if is_built and file.sheet else file.contents
    findings = {finding.place: finding for finding in (*planned.findings, *exposure(file, planned.version))}
    inspections = since_the_last_permit(file.crossings).exclude(visit=None).reverse()
    for stored in inspections.values_list("visit__checklist", flat=True) if is_built else ():
        measured = Checklist.from_json(stored).findings  # An adopted rule takes relief, not a variance.
        findings |= {each.place: each for each in measured if each.rule.book == file.case.rulebook_id}
    variances = list(variances_in(file.case))
    failed: dict[str, list[Finding]] = {}
    conformity = file.conformity(file.roster.on)
    for finding in findings.values():
        if finding.result != Result.FAIL or excuse(finding, variances):
            continue
        if not any(each.covers(finding) for each in conformity.section_on(finding.rule).allowances):
            failed.setdefault(_key(finding), []).append(finding)
    return [Shortfall(each) for each in failed.values()]


def allow_variances(file: Casefile, reasons: Reasons) -> list[Variance]:
    """A variance for each shortfall, to be saved with the decision; or a refusal that names those with no reason."""
    wanting = shortfalls(file)
    if unexplained := [each for each in wanting if not reasons.get(each.key, "").strip()]:
        advice = f"Give the reason for a variance, or return the {file.filing.kind}."
        raise Refusal.by_field({each.key: f"{each.name} is not met. {advice}" for each in unexplained})
    return [
        Variance(
            rule=finding.rule.key,
            key=finding.check.key,
            subject=finding.subject,
            value=finding.check.column.text(finding.value),
            finding=finding.message,
            reason=reasons[each.key].strip(),
        )
        for each in wanting
        for finding in each.findings
    ]
