"""The list of applications, one application with its protests, and the guide."""

import django_filters
from django import forms
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from correspondence.subjects import own_among
from crossings.models import Plant
from crossings.roster import Roster
from office import docket
from office.access import PUBLIC, open_to, reader_of
from office.calendar import today
from office.current import rulebook_providing
from office.filters import ChoiceFilter, Filters
from office.list_tables import Column, Table
from office.lists import ListView
from office.templatetags.record import mark
from plant_changes.acts.applying import is_an_applicant
from plant_changes.acts.deciding import is_due
from plant_changes.models import POLICY, UNDECIDED, ChangeApplication, Stage
from plant_changes.visibility import application_or_404, applications_for, own_applications, protests_for

NONE_OF_THESE = "none"


class ApplicationFilters(Filters):
    q = django_filters.CharFilter(label="Town or tower", method="search")
    kind = ChoiceFilter(label="Asks to", choices=ChangeApplication.Kind.choices)
    open = ChoiceFilter(label="Open to protests", method="only_open", choices=[("yes", "Yes")])

    def search(self, rows: QuerySet, name: str, words: str) -> QuerySet:
        return rows.filter(plant__in=Plant.objects.called(words))

    def only_open(self, rows: QuerySet, name: str, value: str) -> QuerySet:
        return rows.filter(closes_on__gte=today(), decided_on=None, withdrawn_on=None)


class ApplicationTable(Table):
    number = Column("Application")
    closes_on = Column("Protests close", attrs={"td": {"class": "day"}})
    effective_on = Column("Takes effect", attrs={"td": {"class": "day"}})
    stage = Column("Stage", orderable=False)

    def render_number(self, record: ChangeApplication) -> str:
        return self.link(record, record)

    def render_stage(self, record: ChangeApplication) -> str:
        return mark(*record.outcome)


class ApplicationList(ListView):
    roles = (PUBLIC,)
    policy = POLICY
    template_name = "plant_changes/list.html"
    filters = ApplicationFilters
    table = ApplicationTable
    title = "Applications to discontinue or change a plant"
    intro = "Anyone may protest against one until its closing date."
    noun = "application,applications"
    when_empty = "There is none. A railroad applies from the page of its plant."

    def rows(self) -> QuerySet:
        return applications_for(reader_of(self.request), Roster(today())).select_related("plant")


@open_to(PUBLIC, policy=POLICY)
@require_safe
def application_page(request: HttpRequest, number: int) -> HttpResponse:
    reader = reader_of(request)
    roster = Roster(today())
    application = application_or_404(request, number)
    is_concerned = own_applications(reader, roster).filter(pk=application.pk).exists()
    unsigned_by = application.unsigned_by(roster) if application.stage == Stage.UNSIGNED else []
    context = {
        "application": application,
        "applicants": roster.operators(application.applicants.values_list("pk", flat=True)),
        "signatures": application.signatures.filter(is_void=False).select_related("railroad"),
        "unsigned_by": unsigned_by,
        "must_sign": bool(reader and own_among(reader, unsigned_by)),
        "is_concerned": is_concerned,
        "is_an_applicant": bool(reader and is_an_applicant(reader, application)),
        "may_be_withdrawn": application.stage in (*UNDECIDED, Stage.GRANTED),
        "is_due": is_due(application),
        "protests": protests_for(reader, application),
        "entries": docket.entries_about(application) if is_concerned else (),
    }
    return render(request, "plant_changes/application.html", context)


@open_to(PUBLIC, policy=POLICY)
@require_safe
def guide_page(request: HttpRequest) -> HttpResponse:
    """Two questions, each answered by a link or a plain form, so that an answer has an address."""
    rulebook = rulebook_providing(POLICY)
    assert rulebook is not None
    kinds = dict(ChangeApplication.Kind.choices)
    kind = request.GET.get("kind", "")
    exemptions = {str(position): each for position, each in enumerate(rulebook.guide) if each.kind == kind}
    form = forms.Form(initial={"case": request.GET.get("case")})
    form.fields["case"] = forms.ChoiceField(
        label="Does one of these describe the whole of it?",
        choices=[*((key, each.text) for key, each in exemptions.items()), (NONE_OF_THESE, "None of these")],
        widget=forms.RadioSelect,
    )
    context = {
        "rulebook": rulebook,
        "rule": rulebook.cite("change-application"),
        "kinds": kinds,
        "kind": kind if kind in kinds else "",
        "form": form,
        "exemption": exemptions.get(request.GET.get("case", "")),
        "is_needed": kind in kinds and request.GET.get("case") == NONE_OF_THESE,
    }
    return render(request, "plant_changes/guide.html", context)
