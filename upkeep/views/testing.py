"""The tests at one plant: how they stand, recording a day's, and the binder."""

from datetime import date
from typing import Any, TypedDict, Unpack

from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.http import require_safe

from crossings.models import Plant
from crossings.roster import Roster
from downloads.offering import pdf_response
from interlocking.wording import counted, listed
from office.access import CASEWORKERS, open_to, signed_in_user
from office.act_view import Done, Doubt
from office.calendar import today
from office.dates import long_date
from office.errors import error_page
from office.filters import FilterForm
from office.forms import DayField
from office.models import User
from office.queued_forms import first_made_at
from office.refusals import Refusal, Refusals
from upkeep.acts.apparatus import KEEPERS
from upkeep.acts.testing import Test, record_tests
from upkeep.forms.testing import Row, TestsForm, at_their_rows
from upkeep.models import Apparatus, DueTest, TestRecord
from upkeep.models.apparatus import MOST_PRESSING_FIRST
from upkeep.periodic import binder
from upkeep.periodic.catalogue import POLICY
from upkeep.periodic.due import tests_standing
from upkeep.periodic.schedule import months_after
from upkeep.periodic.slips import likely_slips
from upkeep.places import at_plant, plant_ids_within
from upkeep.views.base import AtOwnPlant, own_plant_or_404
from upkeep.visibility import own_rows


def _pieces(user: User, plant: Plant) -> QuerySet[Apparatus]:
    return own_rows(Apparatus.objects.filter(at_plant(plant)), user, Roster(today()))


def _signed(user: User, plant: Plant) -> QuerySet[TestRecord]:
    """Those of the user's railroad, whoever now maintains the piece."""
    return own_rows(TestRecord.objects.filter(piece__plant__in=plant_ids_within(plant)), user, Roster(today()))


def _due(user: User, plant: Plant) -> QuerySet[DueTest]:
    return own_rows(tests_standing(today()).filter(at_plant(plant)), user, Roster(today()))


class PeriodForm(FilterForm):
    tested_from = DayField(label="From", required=False)
    tested_to = DayField(label="Up to and including", required=False)

    def period(self) -> tuple[date, date]:
        """The last year, unless it says otherwise."""
        last = self.cleaned_data["tested_to"] or today()
        return self.cleaned_data["tested_from"] or (months_after(last, -12) if last.year > 1 else last), last


@open_to(*CASEWORKERS, policy=POLICY)
@require_safe
def plant_tests_page(request: HttpRequest, tower: int) -> HttpResponse:
    user = signed_in_user(request)
    plant = own_plant_or_404(user, tower)
    pieces = _pieces(user, plant).count()
    context = {
        "plant": plant,
        "due": _due(user, plant).select_related("piece", "railroad").order_by(*MOST_PRESSING_FIRST),
        "pieces": pieces,
        "has_a_binder": pieces or _signed(user, plant).exists(),
        "period": PeriodForm(initial={"tested_from": months_after(today(), -12), "tested_to": today()}),
    }
    return render(request, "upkeep/plant_tests.html", context)


@open_to(*KEEPERS, policy=POLICY)
@require_safe
def packing_list(request: HttpRequest, tower: int) -> HttpResponse:
    """What a device must keep, for the tests to be recorded with no signal."""
    plant = own_plant_or_404(signed_in_user(request), tower)
    pages = [reverse(route, args=[plant.address]) for route in ("plant-tests", "record-tests")]
    return JsonResponse({"title": f"Tests at {plant}, {plant.location}", "url": pages[0], "pages": pages})


@open_to(*CASEWORKERS, policy=POLICY)
@require_safe
def binder_pdf(request: HttpRequest, tower: int) -> HttpResponseBase:
    user = signed_in_user(request)
    form = PeriodForm(request.GET)
    plant = own_plant_or_404(user, tower)
    if not form.is_valid():
        mistakes = " ".join(str(error) for errors in form.errors.values() for error in errors)
        return error_page(request, 400, "The period cannot be read", mistakes)
    pieces = _pieces(user, plant)
    signed = _signed(user, plant)
    first, last = form.period()
    if (count := binder.records_in(pieces, first, last, signed).count()) > binder.MOST_RECORDS:
        advice = f"That period has {count:,} records, and a binder holds {binder.MOST_RECORDS:,}. Choose a shorter one."
        return error_page(request, 400, "The binder would be too thick", advice)
    name = f"tests-{plant.address}-{first}-to-{last}.pdf"
    return pdf_response(request, binder.binder_paper(plant, pieces, first, last, signed), name)


class RecordTests(AtOwnPlant):
    roles = KEEPERS
    policy = POLICY
    form_class = TestsForm
    template_name = "upkeep/record_tests.html"
    title = "Record tests"
    intro = "Fill in those that were made, and leave the rest. A signed record never changes."
    button = "Record the tests"

    def back(self) -> str:
        return reverse("plant-tests", args=[self.plant.address])

    def obstacles(self) -> list[str]:
        return [] if _pieces(self.actor, self.plant).exists() else ["No apparatus is listed here for you to test."]

    def form_options(self) -> dict[str, Any]:
        return {
            "actor": self.actor,
            "pieces": _pieces(self.actor, self.plant),
            "due": _due(self.actor, self.plant),
            "made_at": first_made_at(self.request),
        }

    class Answers(TypedDict):
        tests: list[Test]
        rows: list[Row]

    def doubts(self, **answers: Unpack[Answers]) -> list[Doubt]:
        return likely_slips(answers["rows"], answers["tests"])

    def perform(self, **answers: Unpack[Answers]) -> Done:
        try:
            records = record_tests(self.actor, answers["tests"])
        except Refusal as refusal:
            if not answers["rows"]:
                raise
            each = dict(refusal.by_position) if isinstance(refusal, Refusals) else {0: refusal}
            raise at_their_rows(each, answers["rows"]) from None
        return Done(self.back(), _outcome(records))


def _outcome(records: list[TestRecord]) -> str:
    sentences = [f"{counted(len(records), 'test')} recorded, for {long_date(records[0].tested_on)}."]
    if failed := [record.piece.name for record in records if not record.passed]:
        sentences.append(f"{listed(failed)} failed.")
    if out := [record.piece.name for record in records if record.must_be_out]:
        sentences.append(f"{listed(out)} must be out of service.")
    return " ".join(sentences)
