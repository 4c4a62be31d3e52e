"""Site-wide search: a town, a railroad, the number of a tower, a permit or a case, or words in a paper."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.text import slugify
from django.views.decorators.http import require_safe

from commission.search_ids import by_name, by_number
from commission.templatetags.standing import permit_mark, standing_mark
from correspondence.threads import with_subjects
from correspondence.visibility import messages_for, notes_for
from crossings.models import Crossing, Edition, Hearing, Order, Plant, Railroad
from crossings.models.crossings import with_railroad_ids
from crossings.roster import Roster
from crossings.spellings import without_state
from crossings.suggestions import likely_town
from downloads import limits
from office.access import CASEWORKERS, PUBLIC, open_to
from office.calendar import today
from office.glossary import terms
from office.models import User
from office.sql import any_of, ids_of
from office.templatetags.record import mark
from office.trigrams import containing_by_index
from oversight.models import ProtectionCase
from oversight.visibility import protection_cases_for
from permits.models import Case, Permit
from permits.standing import IN_FORCE, with_standing
from permits.visibility import NO_LONGER_A_PARTY, cases_for, with_known_stage
from plant_changes.models import ChangeApplication
from plant_changes.visibility import applications_for
from previews.searching import excerpt, passages_with

MOST_OF_A_KIND = 20
MOST_WORDS_TRIED = 8
NUMBERED = re.compile(
    r"(tower|plant|permit|docket|case|list)?\W*(?:no|number)?\W*(\d{1,9})(?(1)\b.*|\W*)", re.IGNORECASE | re.ASCII
)
KINDS: dict[type[Model], tuple[str, str, list[str]]] = {
    Railroad: ("Railroads", "railroads", []),
    Crossing: ("Crossings", "crossings", []),
    Plant: ("Plants", "plants", []),
    Permit: ("Permits", "permits", ["plant"]),
    Case: ("Cases", "cases", ["crossing"]),
    ProtectionCase: ("Petitions and citations", "protection-cases", ["crossing", "hearing"]),
    ChangeApplication: ("Applications to change a plant", "change-applications", ["plant"]),
    Order: ("Orders", "orders", []),
    Hearing: ("Hearings", "hearings", []),
    Edition: ("Special instructions", "editions", ["railroad"]),
}


WHOLE_LIST = {"plants": {"service": "all"}}  # What a list needs to be told, to show all that a search finds.


class SearchForm(forms.Form):
    all_optional = True

    q = forms.CharField(label="A town, a railroad, a number, or words in a paper", required=False, max_length=120)


@dataclass(frozen=True)
class Hit:
    record: Any
    words: str = ""
    mark: str = ""


class Search:
    def __init__(self, words: str, user: User | None) -> None:
        self.words = without_state(words)
        self.roster = Roster(today())
        self.user = user
        self.as_typed = words

    @cached_property
    def cases(self) -> QuerySet[Case]:
        if self.user is None:
            return Case.objects.none()
        return with_known_stage(cases_for(self.user, self.roster), self.user, self.roster)

    @cached_property
    def protection(self) -> QuerySet[ProtectionCase]:
        return protection_cases_for(self.user, self.roster) if self.user else ProtectionCase.objects.none()

    def groups(self) -> Iterator[tuple[str, str, list[Hit]]]:
        """Each kind of record that has a match: its title, its list's route, and one hit more than is shown."""
        if numbered := NUMBERED.fullmatch(self.words):
            found = by_number((numbered[1] or "").lower(), int(numbered[2]))
        else:
            found = by_name(self.words, self.roster)
        for model, (title, route, related) in KINDS.items():
            if ids := found.get(model):
                records = self._readable(model).filter(pk__in=any_of(ids)).prefetch_related(*related)
                if hits := [self._hit(record) for record in records[: MOST_OF_A_KIND + 1]]:
                    yield title, route, hits

    def _readable(self, model: type[Model]) -> QuerySet:
        if model is Crossing:
            return with_railroad_ids(with_standing(Crossing.objects.all(), self.roster.on))
        if model is Case:
            return self.cases.order_by("-number")
        if model is ProtectionCase:
            return self.protection
        if model is ChangeApplication:
            return applications_for(self.user, self.roster)
        return model._default_manager.all()

    def in_texts(self) -> Iterator[tuple[str, str, list[Hit]]]:
        """As `groups`, of papers, messages and notes. Only messages have a list."""
        words = self.as_typed
        user = self.user
        if NUMBERED.fullmatch(self.words):
            return
        passages = passages_with(words, user, self.roster, most=MOST_OF_A_KIND + 1)
        if passages:
            yield "In papers", "", [Hit(each, f"{each.place} · {each.excerpt}") for each in passages]
        if user is None:
            return
        for title, route, writings in (
            ("Messages", "messages", messages_for(user, self.roster)),
            ("Internal notes", "", notes_for(user, self.roster)),
        ):
            ids = ids_of(
                writings.filter(containing_by_index(words, writings.model, "text")).order_by("-pk")[
                    : MOST_OF_A_KIND + 1
                ]
            )
            found = with_subjects(writings).filter(pk__in=ids).order_by("-pk") if ids else ()
            if hits := [Hit(each, excerpt(each.text, words)) for each in found]:
                yield title, route, hits

    def _hit(self, record: Any) -> Hit:
        match record:
            case Railroad():
                return Hit(record, record.abbreviation)
            case Crossing():
                return Hit(record, record.get_kind_display(), standing_mark(vars(record)["standing"]))
            case Plant():
                return Hit(record, record.location)
            case Permit():
                return Hit(record, f"{record.plant}, {record.plant.location}", permit_mark(record.ending or IN_FORCE))
            case Case() if not vars(record)["known_stage"]:
                return Hit(record, record.get_kind_display(), mark(NO_LONGER_A_PARTY, "plain"))
            case Case():
                return Hit(record, record.get_kind_display(), mark(record.get_stage_display(), record.tone))
            case ProtectionCase():
                return Hit(record, record.stage)
            case ChangeApplication():
                return Hit(record, "", mark(*record.outcome))
            case Hearing():
                return Hit(record, record.place)
        return Hit(record, record.title)


@open_to(PUBLIC)
@require_safe
def search_page(request: HttpRequest) -> HttpResponse:
    form = SearchForm(request.GET, auto_id="search_%s")
    user = request.user
    if not form.is_valid():
        return render(request, "search.html", {"form": form}, status=400)
    words = " ".join(form.cleaned_data["q"].split())
    reader = user if isinstance(user, User) and user.holds(*CASEWORKERS) else None
    if words:
        limits.spend(request, limits.SLOW_PAGE)
    search = Search(words, reader)
    found = list(search.groups()) if words else []
    in_texts = list(search.in_texts()) if words else []
    term = terms().get(slugify(words))
    instead = "" if found or in_texts or term else _town_in(words, search.roster) or likely_town(words)
    if instead:
        found = list(Search(instead, reader).groups())
    elif len(found) == 1 and len(found[0][2]) == 1 and not (in_texts or term):
        return redirect(found[0][2][0].record)
    groups = []
    for title, route, hits in (*found, *in_texts):
        has_more = len(hits) > MOST_OF_A_KIND
        query = {"q": instead or words, **WHOLE_LIST.get(route, {})}
        list_url = f"{reverse(route)}?{urlencode(query)}" if route else ""
        groups.append((title, hits[:MOST_OF_A_KIND], has_more, list_url))
    context = {"form": form, "words": words, "instead": instead, "term": term, "groups": groups}
    return render(request, "search.html", context)


def _town_in(words: str, roster: Roster) -> str:
    """Of a railroad and a town together, such as "Katy Taylor"."""
    parts = words.split()[:MOST_WORDS_TRIED]
    for cut in range(1, len(parts)):
        first, last = " ".join(parts[:cut]), " ".join(parts[cut:])
        for railroad, town in ((first, last), (last, first)):
            if roster.search(railroad) and Crossing.objects.filter(location__iexact=town).exists():
                return town
    return ""
