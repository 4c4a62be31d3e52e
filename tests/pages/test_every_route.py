"""Every route, as every role. A route that is not in the table below fails the test."""

import re
from dataclasses import replace
from datetime import date, time

import pytest
from django.db import transaction
from django.http import HttpResponse
from django.urls import URLResolver, get_resolver, path

from commission.urls import urlpatterns as office_routes
from crossings.acts.gates import record_gates
from crossings.acts.hearings import notice_hearing
from crossings.acts.issuing import save_draft_order
from crossings.models import Plant, Railroad
from office.documents import store
from office.models import DocketEntry
from oversight.acts.grades import record_separation
from oversight.acts.referrals import chargeable, prepare_information
from permits.acts.visits import log_routine_visit
from tests.support.cast import TODAY
from tests.support.files import picture
from tests.support.matter import GOOD, Matter
from tests.support.oversight import accident, extend, file_reports
from tests.support.plans import crossing_plan

# `officer` and `staff` serve a party to the case; `outsider` and `outside staff` serve another railroad.
ROLES = ["public", "clerk", "inspector", "administrator", "officer", "staff", "outsider", "outside staff"]
EVERYONE = set(ROLES)
SIGNED_IN = EVERYONE - {"public"}
CLERK, ADMINISTRATOR, OFFICER = {"clerk"}, {"administrator"}, {"officer"}
COMMISSION, PARTY, OUTSIDERS = {"clerk", "inspector"}, {"officer", "staff"}, {"outsider", "outside staff"}

OPEN_TO = {
    "home health rules sign-in sign-out check check-permit certificate api api-schema": EVERYONE,
    "railroads railroad crossings crossing orders order plants plant permits permit": EVERYONE,
    "rulebook rules-compared blank-plan": EVERYONE,
    "plan plan-proof plan-frame plan-tables plan-changes plan-test-sheet plan-toml plan-workbook": COMMISSION | PARTY,
    "tables remove-tables": PARTY,
    "api-railroads api-crossings api-plants api-orders": EVERYONE,
    "desk inbox inbox-read password": SIGNED_IN,
    "cases visits": COMMISSION | PARTY | OUTSIDERS,
    "case version document visit": COMMISSION | PARTY,
    "start-application start-petition particulars papers file amend": PARTY,
    "sign decline notice": OFFICER,
    "withdraw repairs": PARTY | CLERK,
    "docket log-inspection log-visit": COMMISSION,
    "paper-application paper-petition approve return deny close issue set-inspection move-inspection": CLERK,
    "cancel forfeit retire correct-permit correct-date correct-visit correct-retirement calendar": CLERK,
    "add-railroad add-crossing add-order add-order-line": CLERK,
    "correct-railroad correct-crossing correct-order correct-order-line": CLERK,
    "people person invite change-person invite-again settings": ADMINISTRATOR,
    "hearings hearing order-pdf compliance compliance-railroads compliance-crossings": EVERYONE,
    "api-compliance accidents": EVERYONE,
    "reports": COMMISSION | PARTY | OUTSIDERS,
    "costs report report-document accident": COMMISSION | PARTY,
    "fill-reports": PARTY,
    "sign-reports": OFFICER,
    "amend-report": OFFICER | CLERK,
    "accident-where": PARTY | OUTSIDERS | CLERK,
    "traffic-return report-accident join-accident complete-accident-report": PARTY | CLERK,
    "traffic referrals referral information-pdf": COMMISSION,
    "add-draft-order draft-order change-draft-order discard-draft-order draft-order-pdf": CLERK,
    "extend-order amend-order vacate-order decree add-gates change-gates add-separation change-separation": CLERK,
    "notice-hearing continue-hearing hold-hearing call-off-hearing correct-hearing cost-terms": CLERK,
    "prepare-information update-referral paper-report": CLERK,
    "link-accident inspect-accident close-accident separate-report": CLERK,
    "demo-sign-in first-administrator accept-invitation": set(),  # A real office, and no valid link.
}
EXPECTED = {name: roles for names, roles in OPEN_TO.items() for name in names.split()}
ONLY_POST = {"sign-out", "inbox-read", "demo-sign-in"}


def routes(patterns=None, prefix="/"):
    for each in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(each, URLResolver):
            yield from routes(each.url_patterns, prefix + str(each.pattern))
        else:
            yield each.name, prefix + str(each.pattern)


@pytest.fixture
def addresses(taylor, cast):
    """Each route's address, on records that exist and that the I. & G. N. is party to."""
    permit = Matter(cast, 59).permitted()
    plan = taylor.approved().draft("petition").complete().with_tables(crossing_plan()).file.contents
    report = replace(GOOD, photographs=[store(cast.inspector, "tower.png", picture())])
    visit = log_routine_visit(cast.inspector, Plant.objects.get(tower=15), TODAY, report=report)
    clerk, crossing, road = cast.clerk, taylor.crossing, Railroad.objects.get(code="IGN")
    crash = accident(taylor.officer, crossing, photographs=report.photographs)
    draft = save_draft_order(clerk, None, title="Next", deadline=TODAY, crossings=[Matter(cast, 29).crossing])
    referral = prepare_information(clerk, road, TODAY, counts=[chargeable(road, TODAY)[0].key], verifier="The clerk")
    values = {
        "/orders/drafts/": {"pk": draft.pk},
        "/orders/<int:pk>/order.pdf": {"pk": extend(clerk, 62, date(1905, 1, 1)).pk},
        "/hearings/": {"pk": notice_hearing(clerk, TODAY, subject="S", place="P", day=TODAY, at=time(9)).pk},
        "/compliance/": {"pk": referral.pk},
        "/reports/": {"pk": file_reports(taylor.officer, "IGN")[0].pk, "code": "IGN", "month": "1904-02"},
        "/reports/documents/": {"pk": report.photographs[0].pk},
        "/accidents/": {"pk": crash.accident_id},
        "/accidents/reports/": {"pk": crash.pk},
        "/crossings/<int:pk>/gates/": {"pk": crossing.pk, "item": record_gates(clerk, crossing, installed_on=TODAY).pk},
        "/crossings/<int:pk>/separation/": {
            "pk": crossing.pk,
            "item": record_separation(clerk, crossing, agreed_on=TODAY, terms="T").pk,
        },
        "/cases/": {"number": taylor.case.number, "slot": "locking-diagram", "pk": plan.version.pk},
        "/cases/<int:number>/dates/": {"number": taylor.case.number, "pk": taylor.file.approval.pk},
        "/crossings/": {"pk": crossing.pk, "accident": crash.accident_id, "purpose": "upkeep", "basis": "levers"},
        "/rules/": {"rulebook_id": "il-1905"},
        "/documents/": {"pk": plan.version.papers.first().document_id},
        "/visits/": {"pk": visit.pk},
        "/inbox/": {"pk": taylor.officer.notices.first().pk},
        "/invitation/": {"pk": cast.named("second-clerk").pk, "token": "guess"},
        "/people/": {"pk": cast.staff("TP").pk},
        "/": {"pk": 2, "code": "IGN", "tower": 15, "number": permit.number, "edition": 1, "token": "guess"},
    }

    def fill(route):
        known = values[max((prefix for prefix in values if route.startswith(prefix)), key=len)]
        return re.sub(r"<\w+:(\w+)>", lambda part: str(known[part[1]]), route)

    return {name: fill(route) for name, route in routes()}


def person(cast, role):
    railroads = {"officer": "officer-ign", "staff": "staff-ign", "outsider": "officer-tp", "outside staff": "staff-tp"}
    return None if role == "public" else cast.named(railroads.get(role, role))


def is_denied(response):
    to_sign_in = response.status_code == 302 and response.url.startswith("/sign-in/")
    return to_sign_in or response.status_code in (403, 404)


def test_the_table_names_every_route():
    assert sorted(name for name, _ in routes()) == sorted(EXPECTED)


@pytest.mark.parametrize("role", ROLES)
def test_every_route(as_, cast, addresses, role):
    entries, wrong = DocketEntry.objects.count(), []
    for name, address in addresses.items():
        for method in ("get", "post"):
            with transaction.atomic():
                response = getattr(as_(person(cast, role)), method)(address)
            assert response.streaming or b"&lt;" not in response.content, f"{name} shows its own markup."
            if response.status_code == 405:
                assert method == "post" or name in ONLY_POST, name
            elif is_denied(response) == (role in EXPECTED[name]) or response.status_code == 400:
                wrong.append((name, method, response.status_code))
    assert wrong == []
    assert DocketEntry.objects.count() == entries, "A GET, or a POST with no form behind it, changed the record."


def test_to_an_outsider_a_case_and_its_documents_do_not_exist(as_, cast, addresses):
    outsider = as_(cast.officer("TP"))
    for name in ("case", "version", "document", "visit", "sign", "papers", "withdraw"):
        assert outsider.get(addresses[name]).status_code == 404, name
    for listing in (
        "/cases/",
        "/visits/",
        "/desk/",
        "/inbox/",
        "/plants/15/",
        addresses["crossing"],
        addresses["permit"],
    ):
        assert not re.search(r'href="/(cases|visits|documents)/\d', outsider.get(listing).content.decode()), listing


def test_a_company_taken_over_sees_only_cases_from_before_then(as_, cast):
    before, since = Matter(cast, 43).paper("application", date(1903, 11, 30)), Matter(cast, 34).applied()
    seen = [
        [as_(cast.officer(code)).get(each.url()).status_code for each in (before, since)] for code in ("CRIT", "CRIG")
    ]
    assert seen == [[200, 404], [200, 200]]


def test_a_deactivated_person_is_out_at_once(as_, cast):
    client = as_(cast.clerk)
    cast.clerk.is_active = False
    cast.clerk.save()
    assert is_denied(client.get("/desk/"))


urlpatterns = [*office_routes, path("forgotten/", lambda request: HttpResponse("secret"))]


@pytest.mark.urls(__name__)
def test_a_view_that_names_no_roles_is_closed_to_all(as_, cast):
    assert [as_(user).get("/forgotten/").status_code for user in (None, cast.clerk, cast.administrator)] == [403] * 3
