"""The importer of monthly reports."""

from collections.abc import Sequence
from typing import Any

from commission.importing.columns import Column, derived, one_of, whole
from commission.importing.kinds.kind import Kind, given
from commission.importing.table import Row
from crossings.models import Plant
from interlocking.files.text import fold
from office.current import policies
from office.dates import long_date
from office.grouping import group_by
from office.models import Title
from office.refusals import Refusal
from oversight.acts.reports import amend_report, enter_paper_reports
from oversight.models import Condition, MonthlyReport
from oversight.models.reports import ANSWERS
from permits.acts.paper import Signer


class MonthlyReports(Kind):
    title = "Monthly reports"
    policy = "report_due_day"
    renamed = {"on": "filed_on"}

    def columns(self) -> list[Column]:
        return [
            Column("tower", "Tower", whole, "Tower number|Tower no|Plant", required=True),
            Column("railroad", "Railroad", self.read.railroad, "Company|Road", required=True),
            Column("month", "Month", self.read.month, "For the month of", required=True),
            Column("condition", "Condition", one_of(Condition, needsrepair="worn"), required=True),
            Column("failures", "Failures", whole, "Number of failures", required=True, is_summed=True),
            Column("failure_details", "What failed", also="What failed, or is unsafe"),
            Column("repairs", "Repairs", also="Repairs made"),
            Column("towermen", "Towermen", whole, "Number of towermen", required=True, is_summed=True),
            Column("worked", "How it is worked", one_of(MonthlyReport.Worked), "How worked", required=True),
            Column("maintained_by", "Maintained by", required=True),
            Column("filed_on", "Date filed", self.read.day, "Date|Filed|Received", required=True),
            Column("signer", "Signed by", also="Who signed|Officer", required=True),
            Column("title", "Signed as", one_of(Title)),
            *derived("id", "location", "revision", "due_on", "late"),
        ]

    def prepare(self, rows: Sequence[Row]) -> None:
        self.plants = {
            each.tower: each for each in Plant.objects.filter(tower__in={row.values["tower"] for row in rows})
        }
        near = MonthlyReport.objects.filter(
            plant__in=self.plants.values(), month__in={row.values["month"] for row in rows}
        )
        self.filed = group_by(
            near.order_by("revision").iterator(), lambda each: (each.plant_id, each.railroad_id, each.month)
        )
        self.usual_title = policies().titles[0]

    def understand(self, row: Row) -> None:
        values = row.values
        if (plant := self.plants.get(values["tower"])) is None:
            raise Refusal(f"There is no tower {values['tower']}.", field="tower")
        key = (plant.pk, values["railroad"].pk, values["month"])
        self.only_once(row, key)
        row.understood = given(row, *values)
        signer = Signer(values["signer"], values.get("title") or self.usual_title)
        if revisions := self.filed.get(key):
            report = revisions[-1]
            on = max(values["filed_on"], report.filed_on)
            self.compare(
                row,
                report.answers,
                lambda changed: amend_report(self.actor, report, on, reason=self.source, signer=signer, **changed),
            )
            if row.status == "unchanged" and not (
                any(each.filed_on == values["filed_on"] for each in revisions)
                and any(fold(each.signer) == fold(signer.name) for each in revisions)
            ):
                raise Refusal(
                    f"The same report is on file, dated {long_date(report.filed_on)} and signed by {report.signer}. "
                    "Its date and its signature cannot be changed.",
                    field="filed_on",
                )
        else:
            stated = given(row, "railroad", "month", "filed_on", *ANSWERS)
            self.is_new(row, MonthlyReport(plant=plant, signer=signer.name, title=signer.title, **stated))

    def add(self, new: Sequence[Any], *, dry_run: bool) -> None:
        enter_paper_reports(self.actor, new, dry_run=dry_run)
