"""The list of cases, with whose each is and how long it has waited."""

from django.db import models
from django.db.models import QuerySet
from django.utils.html import format_html

from office.access import signed_in_user
from office.calendar import today
from office.filters import ChoiceFilter
from office.list_tables import Column
from office.notices import clerks
from office.prepared import prepared
from office.request_cache import cached_for_request
from office.templatetags.record import mark
from permits.models import Case
from permits.views import lists
from workload.waiting import UNASSIGNED, Side, Wait, with_waiting

MINE = "me"
NOBODYS = "nobody"


@prepared
def _clerks() -> QuerySet:
    return clerks().values_list("pk", "name")


def _whose() -> list[tuple[str, str]]:
    return [(MINE, "Mine"), (NOBODYS, "Unassigned"), *((str(pk), name) for pk, name in cached_for_request(_clerks))]


class CaseFilters(lists.CaseFilters):
    assigned = ChoiceFilter(label="Assigned to", method="by_clerk", choices=_whose, empty_label="Anyone")
    waiting_on = ChoiceFilter(label="Waiting for", choices=Side.choices, empty_label="Either")
    late = ChoiceFilter(label="Time waiting", method="by_lateness", choices=[("yes", "Past its target")])

    def by_clerk(self, cases: QuerySet, name: str, whose: str) -> QuerySet:
        cases = cases.exclude(known_stage="")
        if whose == NOBODYS:
            return cases.filter(UNASSIGNED)
        return cases.filter(assigned_to=signed_in_user(self.request).pk if whose == MINE else whose)

    def by_lateness(self, cases: QuerySet, name: str, value: str) -> QuerySet:
        return cases.filter(late_after__lt=today())


class CaseTable(lists.CaseTable):
    clerk = Column("Clerk", "known_stage", order_by=("assigned_to__name",))
    waiting = Column("Waiting", "waiting_on", order_by=("waiting_since",))

    def render_clerk(self, record: Case) -> str:
        return record.clerk.name if record.clerk else "Unassigned"

    def render_waiting(self, record: Case) -> str:
        wait = Wait.of(record)
        assert wait is not None
        against = mark(wait.against, "stop") if wait.is_late else wait.against
        return format_html('{}: {}<p class="aside">{}</p>', wait.side.label, wait.length, against)


class CaseList(lists.CaseList):
    template_name = "cases/list.html"
    filters = CaseFilters
    table = CaseTable

    def rows(self) -> QuerySet:
        cases = with_waiting(super().rows()).select_related("assigned_to")
        if signed_in_user(self.request).is_of_commission:
            return cases
        # To a former party, a case waits for no one.
        blanks = {"waiting_on": "", "waiting_since": None, "target_days": None, "late_after": None}
        return cases.annotate(**{name: _if_followed(name, otherwise=blank) for name, blank in blanks.items()})


def _if_followed(name: str, *, otherwise: str | None) -> models.Case:
    return models.Case(models.When(known_stage="", then=models.Value(otherwise)), default=models.F(name))
