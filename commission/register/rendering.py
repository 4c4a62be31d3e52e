"""Helpers that the register's pages share."""

from datetime import date
from typing import Any

from django.db.models import Model
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from crossings.roster import Roster
from office import docket
from office.access import reader_of
from office.as_of import dated_context
from permits.models import Permit

ENTRIES_ON_A_PAGE = 10


def record_page(request: HttpRequest, template: str, record: Model, on: date, **context: Any) -> HttpResponse:
    subject = docket.subject(record)
    corrections = docket.read_corrections(subject)
    shared = {**dated_context(request, on), "record": record, "corrections": corrections}
    if (reader := reader_of(request)) and reader.is_clerk:
        shared |= {"entries": docket.latest_entries(subject, count=ENTRIES_ON_A_PAGE), "subject": subject}
    return render(request, f"register/{template}.html", {**shared, **context})


def permit_context(permit: Permit, on: date) -> dict[str, Any]:
    roster = Roster(on)
    return {
        "permit": permit,
        "has_ended": permit.has_ended(on),
        "in_force_instead": Permit.objects.in_force(on).filter(crossings__in=permit.crossings.all()).first(),
        "left_out": list(permit.crossings.exclude(pk__in=Permit.objects.in_force(on).values("crossings"))),
        "holders": [
            # A holder that had been taken over before the permit was issued never held it.
            (operator, [each for each in predecessors if (each.succeeded_on or date.max) > permit.issued_on])
            for operator, predecessors in roster.operators_with_predecessors(permit.railroad_ids).items()
        ],
        "certificates": list(permit.certificates.reverse()),
    }
