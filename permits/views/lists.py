"""The lists of cases and of visits, each limited to what its reader may see."""

import django_filters
from django.db.models import QuerySet
from django.db.models.functions import Coalesce

from crossings.lists import RailroadFilter, RailroadsTable, crossing_ids_of
from crossings.models import Railroad
from office.access import CASEWORKERS, signed_in_user
from office.filters import ChoiceFilter, DayFilter, Filters, WholeNumberFilter
from office.list_tables import Column, Table, figure
from office.lists import ListView
from office.templatetags.record import mark, practice
from permits.casefile import party_ids_of, with_party_ids
from permits.lookups import roster_today
from permits.models import FINDINGS, Case, Visit
from permits.spellings import at_a_place
from permits.stages import ENDED, OPEN
from permits.visibility import NO_LONGER_A_PARTY, cases_for, visits_for, with_known_stage


class CaseFilters(Filters):
    q = django_filters.CharFilter(label="Location", method="search")
    number = WholeNumberFilter(label="Case number")
    railroad = RailroadFilter(label="Railroad", method="by_railroad")
    stage = ChoiceFilter(
        label="Stage",
        method="by_stage",
        choices=[("open", "Any open stage"), *((stage.value, stage.label) for stage in (*OPEN, *ENDED))],
    )

    def search(self, cases: QuerySet, name: str, words: str) -> QuerySet:
        there = Case.objects.filter(at_a_place(words, crossings=["crossings"]))
        return cases.filter(pk__in=there.values("pk"))

    def by_railroad(self, cases: QuerySet, name: str, railroad: Railroad) -> QuerySet:
        return cases.filter(crossings__in=crossing_ids_of(railroad, roster_today(self.request))).distinct()

    def by_stage(self, cases: QuerySet, name: str, stage: str) -> QuerySet:
        return cases.filter(known_stage__in=OPEN if stage == "open" else [stage])


class CaseTable(RailroadsTable):
    number = figure("Case", "number")
    location = Column("Location", "crossing__location")
    railroads = Column("Railroads", "pk", orderable=False)
    kind = Column("Kind")
    stage = Column("Stage", "known_stage", default=NO_LONGER_A_PARTY)

    def render_location(self, record: Case, value: str) -> str:
        return self.link(record, value) + practice(record.is_practice)

    def render_railroads(self, record: Case) -> str:
        return self.roads(party_ids_of(record))

    def render_stage(self, record: Case, value: str) -> str:
        return mark(record.get_stage_display(), record.tone)


class CaseList(ListView):
    roles = CASEWORKERS
    filters = CaseFilters
    table = CaseTable
    title = "Cases"
    terms = "case, application, petition"
    noun = "case,cases"
    when_empty = "A case starts from a crossing’s page, with an application or a petition."

    def rows(self) -> QuerySet:
        user = signed_in_user(self.request)
        roster = roster_today(self.request)
        cases = with_known_stage(cases_for(user, roster), user, roster)
        return with_party_ids(cases).select_related("crossing").order_by("-number")


class VisitFilters(Filters):
    q = django_filters.CharFilter(label="Location", method="search")
    outcome = ChoiceFilter(
        label="Outcome",
        method="by_outcome",
        choices=[("awaited", "Not yet made"), ("favourable", "Favourable"), ("unfavourable", "Unfavourable")],
    )
    day_from = DayFilter("day", "gte", label="From")
    day_to = DayFilter("day", "lte", label="Up to and including")

    def search(self, visits: QuerySet, name: str, words: str) -> QuerySet:
        return visits.filter(at_a_place(words, crossings=["case__crossing"], plants=["permit__plant"]))

    def by_outcome(self, visits: QuerySet, name: str, outcome: str) -> QuerySet:
        if outcome == "favourable":
            return visits.filter(conforms=True, **dict.fromkeys(FINDINGS, True))
        return visits & (Visit.objects.awaited() if outcome == "awaited" else Visit.objects.unfavourable())


class VisitTable(Table):
    day = Column("Day")
    visit = Column("Visit", "pk", orderable=False)
    inspector = Column("Inspector", "inspector_name", order_by=("inspector__name", "other_inspector"))
    outcome = Column("Outcome", "pk", orderable=False)

    def render_visit(self, record: Visit) -> str:
        return self.link(record, record)

    def render_outcome(self, record: Visit) -> str:
        return mark(*record.outcome)


class VisitList(ListView):
    roles = CASEWORKERS
    template_name = "upkeep/list.html"
    filters = VisitFilters
    table = VisitTable
    title = "Visits"
    noun = "visit,visits"
    when_empty = "A clerk sets an inspection in its case. An inspector logs a routine visit from a plant’s page."

    def rows(self) -> QuerySet:
        visits = visits_for(signed_in_user(self.request), roster_today(self.request)).named()
        return visits.annotate(day=Coalesce("visited_on", "set_for")).order_by("-day", "-pk")
