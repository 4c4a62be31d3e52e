"""Views for conformity with the rules, variances and relief."""

from datetime import date
from functools import cached_property
from typing import Any, NotRequired, TypedDict, Unpack

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Crossing, Railroad
from crossings.views.base import OnCrossing
from interlocking.findings import measure_plan
from interlocking.rulebooks import Rule
from office.access import CASEWORKERS, COMMISSION, open_to, signed_in_user
from office.act_view import Done
from office.as_of import dated, dated_context
from office.current import the_office
from office.docket import Facts
from office.list_tables import ROWS_PER_PAGE
from office.models import Adoption, Role
from permits.acts import relief
from permits.acts.opening import conformity_of
from permits.acts.variances import allow_variance, rules_open_to_variance
from permits.conformity import STATES, Conformity, Section
from permits.filed_tables import tables_to_answer_for
from permits.forms.relief import EndReliefForm, EquipmentForm, ReliefDecisionForm, ReliefForm, VarianceForm
from permits.lookups import crossing_or_404, plants_for
from permits.models import Relief
from permits.models.conformity import Extent


@open_to(*CASEWORKERS)
@require_safe
@dated
def report_page(request: HttpRequest, on: date) -> HttpResponse:
    plants = plants_for(signed_in_user(request), on)
    states = [conformity.state for _, conformity in plants]
    context = {
        "adoptions": Adoption.objects.all(),
        "counts": [(*STATES[state], states.count(state)) for state in STATES if state in states],
        "page": Paginator(plants, ROWS_PER_PAGE).get_page(request.GET.get("page")),
    }
    return render(request, "conformity/report.html", {**context, **dated_context(request, on)})


@open_to(*CASEWORKERS)
@require_safe
@dated
def crossing_page(request: HttpRequest, pk: int, on: date) -> HttpResponse:
    crossing = crossing_or_404(request, pk)
    conformity = conformity_of(crossing, on)
    books = [adoption.rulebook for adoption in conformity.ledger.adoptions]
    reliefs = Relief.objects.filter(crossing__in=conformity.crossings).select_related("railroad")
    context = {
        "crossing": crossing,
        "conformity": conformity,
        "adoptions": Adoption.objects.all(),
        "equipment": [book.equipment[key] for book in books for key in conformity.equipment(book)],
        "own_sections": [each for each in conformity.own_sections if each.faults or each.allowances],
        "open_to_variance": rules_open_to_variance(),
        "variances": [each for each in reliefs if each.is_variance],
        "reliefs": [each for each in reliefs if not each.is_variance],
    }
    return render(request, "conformity/crossing.html", {**context, **dated_context(request, on)})


class UnderAdoptedRules(OnCrossing):
    @cached_property
    def crossing(self) -> Crossing:
        return crossing_or_404(self.request, self.kwargs["pk"])

    def back(self) -> str:
        return reverse("conformity-at", args=[self.crossing.pk])

    def obstacles(self) -> list[str]:
        return [] if Adoption.objects.exists() else ["The office has adopted no further rulebook."]

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today}}


class DescribeEquipment(UnderAdoptedRules):
    roles = COMMISSION
    form_class = EquipmentForm
    title = "Describe the plant’s equipment"
    intro = "With its kind of machine, this decides which of the adopted rules are on its checklist."
    button = "Save"

    @cached_property
    def has(self) -> list[str]:
        conformity = conformity_of(self.crossing, self.today)
        return [key for each in Adoption.objects.all() for key in conformity.equipment(each.rulebook)]

    def facts(self) -> Facts:
        return {label: "Yes" if key in self.has else "No" for key, label in relief.adopted_equipment().items()}

    def form_options(self) -> dict[str, Any]:
        return {"initial": {"on": self.today, "has": self.has}}

    class Answers(TypedDict):
        has: list[str]
        on: date
        reason: str

    def perform(self, **answers: Unpack[Answers]) -> Done:
        relief.describe_equipment(self.actor, self.crossing, **answers)
        return Done(self.back(), "The equipment is recorded.")


class ApplyForRelief(UnderAdoptedRules):
    roles: tuple[str, ...] = (Role.OFFICER, Role.CLERK)
    form_class = ReliefForm
    title = "Apply for relief"
    button = "File the application"
    earlier = False

    def form_options(self) -> dict[str, Any]:
        own = self.own_parties()
        conformity = conformity_of(self.crossing, self.today)
        return {"parties": own, "on_paper": self.actor.is_clerk, "earlier": self.earlier, "conformity": conformity}

    class Answers(TypedDict):
        rule_key: str
        railroad: Railroad
        showing: str
        signer: NotRequired[str]
        on: NotRequired[date]

    def perform(self, **answers: Unpack[Answers]) -> Done:
        answers.setdefault("on", self.today)
        relief.apply_for_relief(self.actor, self.crossing, **answers)
        return Done(self.back(), "The application is filed. The Commission grants or denies it.")


class CarryOverRelief(ApplyForRelief):
    roles = (Role.CLERK,)
    title = button = "Enter relief granted under the earlier rules"
    earlier = True

    class Answers(TypedDict):
        rule_key: str
        railroad: Railroad
        showing: str
        on: date
        extent: NotRequired[Extent]

    def perform(self, **answers: Unpack[Answers]) -> Done:  # type: ignore[override]
        relief.carry_over_relief(self.actor, self.crossing, **answers)
        return Done(self.back(), "The relief is carried over.")


class OnRelief(UnderAdoptedRules):
    @cached_property
    def relief(self) -> Relief:
        return get_object_or_404(self.crossing.reliefs, pk=self.kwargs["item"])

    def caption(self) -> str:
        return str(self.relief)

    def facts(self) -> Facts:
        return {"Decided on": str(self.relief.decided_on or ""), "Ends on": str(self.relief.ends_on or "")}


class DecideRelief(OnRelief):
    template_name = "conformity/decide.html"
    form_class = ReliefDecisionForm
    title = "Decide on relief"
    button = "Record the decision"

    def obstacles(self) -> list[str]:
        return ["This has been decided."] if self.relief.decided_on else []

    def form_options(self) -> dict[str, Any]:
        section = conformity_of(self.crossing, self.today).section_on(self.relief.rule)
        return {**super().form_options(), "section": section}

    class Answers(TypedDict):
        is_granted: bool
        reasons: str
        ends_on: date | None
        on: date
        extent: Extent

    def perform(self, **answers: Unpack[Answers]) -> Done:
        relief.decide_relief(self.actor, self.relief, **answers)
        return Done(self.back(), f"Relief is {'granted' if answers['is_granted'] else 'denied'}. {self.notice_given()}")


class EndRelief(OnRelief):
    form_class = EndReliefForm
    title = button = "End the relief"

    def obstacles(self) -> list[str]:
        return []

    def context(self) -> dict[str, Any]:
        if self.relief.is_variance:
            self.title = self.button = "End the variance"
        return {}

    class Answers(TypedDict):
        reasons: str
        on: date

    def perform(self, **answers: Unpack[Answers]) -> Done:
        relief.end_relief(self.actor, self.relief, **answers)
        return Done(self.back(), f"{self.relief} is ended. {self.notice_given()}")


class AllowVariance(OnCrossing):
    form_class = VarianceForm
    template_name = "conformity/variance.html"
    title = "Allow a variance"
    button = "Allow the variance"
    intro = "From its date, a visit that finds no worse than this does not fail. A visit already logged stays as it is."

    @cached_property
    def rule(self) -> Rule:
        for rule in rules_open_to_variance().values():
            if rule.number == self.kwargs["rule"]:
                return rule
        raise Http404

    @cached_property
    def conformity(self) -> Conformity:
        return conformity_of(self.crossing, self.today)

    @property
    def section(self) -> Section:
        return self.conformity.section_on(self.rule)

    def back(self) -> str:
        return reverse("conformity-at", args=[self.crossing.pk])

    def facts(self) -> Facts:
        return {"Already allowed": self.section.excuse}

    def form_options(self) -> dict[str, Any]:
        filed = tables_to_answer_for(self.conformity.crossings)
        planned = measure_plan(filed.plan, the_office().rulebook) if filed and filed.plan else []
        return {"initial": {"on": self.today}, "section": self.section, "planned": planned}

    class Answers(TypedDict):
        reasons: str
        on: date
        extent: Extent

    def perform(self, **answers: Unpack[Answers]) -> Done:
        allow_variance(self.actor, self.crossing, rule_key=self.rule.key, **answers)
        return Done(
            self.back(),
            f"The variance is allowed. If the plant failed an inspection, set a new one. {self.notice_given()}",
        )
