"""Every route, as every role. A route that is not in the table below fails the test."""

import re
from dataclasses import replace
from datetime import date, time
from decimal import Decimal

import pytest
from django.db import transaction
from django.http import HttpResponse
from django.urls import path

from commission.annual.writing import write_annual_workbook
from commission.importing.jobs import begin_import
from commission.people.staff import ask_for_officer
from commission.urls import urlpatterns as office_routes
from correspondence.acts.requests import ask_for_information
from crossings.acts.gates import record_gates
from crossings.acts.hearings import notice_hearing
from crossings.acts.issuing import save_draft_order
from crossings.models import Letter, Plant, Railroad
from downloads.errands import Errand, Job
from downloads.offering import Link
from downloads.prepared_files import ask_for, make_waiting
from interlocking.rulebooks import get_rulebook
from mistakes.jobs import ask_for_preview
from mistakes.proposals import Striking
from office.adopting import adopt_rulebook
from office.documents import store
from office.models import DocketEntry
from office.tokens import make_token
from oversight.acts.accounts import charge_fee, render_bill
from oversight.acts.grades import record_separation
from oversight.acts.instructions import file_instructions
from oversight.acts.referrals import chargeable, prepare_information
from permits.acts.permit_corrections import correct_permit
from permits.acts.relief import apply_for_relief
from permits.acts.visits import log_routine_visit
from plant_changes.acts.protests import file_protest
from tests.support.cast import TODAY
from tests.support.files import picture
from tests.support.illinois import a_crossing, follow, petitioned
from tests.support.matter import GOOD, Matter, seeded_permit
from tests.support.oversight import accident, extend, file_reports
from tests.support.routes import routes
from tests.support.today import PROTEST, a_failure, add_piece, adopt_federal_rules, noticed, record
from tests.support.tracks import sound_crossing
from upkeep.acts.apparatus import record_alteration
from upkeep.acts.defects import record_defect
from upkeep.acts.rounds import plan_round
from upkeep.calendar_feed import make_feed
from upkeep.findings import Found

# `officer` and `staff` serve a party to the case; `outsider` and `outside staff` serve another railroad.
ROLES = ["public", "clerk", "inspector", "administrator", "officer", "staff", "outsider", "outside staff"]
EVERYONE = set(ROLES)
SIGNED_IN = EVERYONE - {"public"}
CLERK, ADMINISTRATOR, OFFICER = {"clerk"}, {"administrator"}, {"officer"}
COMMISSION, PARTY, OUTSIDERS = {"clerk", "inspector"}, {"officer", "staff"}, {"outsider", "outside staff"}
CASEWORKERS = COMMISSION | PARTY | OUTSIDERS

OPEN_TO = {
    "home health rules sign-in sign-out check check-permit certificate api api-schema": EVERYONE,
    "railroads railroad crossings crossing orders order plants plant permits permit": EVERYONE,
    "rulebook rules-compared blank-plan": EVERYONE,
    "plan plan-proof plan-frame plan-tables plan-changes plan-test-sheet plan-toml plan-workbook": COMMISSION | PARTY,
    "tables remove-tables track edit-track plan-as-papers": PARTY,
    "plan-sheet prove-again": COMMISSION | PARTY,
    "health-report health-of glossary": EVERYONE,
    "download download-progress": CLERK,  # Whoever asked for the file.
    "errand-progress": PARTY | OUTSIDERS,  # It tells only how far the work has come.
    "single-sign-on single-sign-on-return": set(),  # No provider is set.
    "api-railroads api-crossings api-plants api-orders api-permits api-order-lines api-hearings": EVERYONE,
    "api-editions api-accident-counts export search annual-report annual-pdf annual-workbook": EVERYONE,
    "api-cases api-visits api-traffic-returns api-conformity api-reports-owed api-accidents": CASEWORKERS,
    "api-monthly-reports api-accident-reports tokens": CASEWORKERS,
    "api-referrals api-unordered-crossings api-docket": COMMISSION,
    "api-people outbox": ADMINISTRATOR,
    "revoke-token": OFFICER | ADMINISTRATOR,
    "import preview import-progress long-revision long-revision-progress": CLERK,
    "forgotten-password": EVERYONE,
    "desk inbox inbox-read password own-account code authenticator": SIGNED_IN,
    "cases visits": CASEWORKERS,
    "case version document visit": COMMISSION | PARTY,
    "start-application start-petition particulars papers file amend": PARTY,
    "sign decline notice notice-text": OFFICER,
    "withdraw repairs": PARTY | CLERK,
    "docket log-inspection log-visit": COMMISSION,
    "paper-application paper-petition approve return deny close issue set-inspection move-inspection": CLERK,
    "cancel forfeit retire correct-permit correct-date correct-visit correct-retirement calendar": CLERK,
    "add-railroad add-crossing add-order add-order-line": CLERK,
    "correct-railroad correct-crossing correct-order correct-order-line": CLERK,
    "people person invite change-person deactivate invite-again settings": ADMINISTRATOR,
    "hearings hearing order-pdf compliance compliance-railroads compliance-crossings": EVERYONE,
    "api-compliance accidents": EVERYONE,
    "reports": CASEWORKERS,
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
    "editions edition": EVERYONE,
    "adopt carry-over-relief decide-relief end-relief allow-variance": CLERK,
    "conformity": CASEWORKERS,
    "conformity-at": COMMISSION | PARTY,
    "describe-equipment": COMMISSION,
    "apply-for-relief": OFFICER | CLERK,
    "file-instructions file-instructions-at": PARTY | CLERK,
    "strike-out take-back merge-crossing merge-railroad past-permit merge-plant drop-crossings": CLERK,
    "join-crossing leave-crossing rename-railroad record-takeover excuse-reports": CLERK,
    "calendar-back": ADMINISTRATOR,
    "permit-scan crossings-geojson": EVERYONE,
    "tray": SIGNED_IN,
    "edit-draft": PARTY,
    "upload messages requests api-messages api-requests": CASEWORKERS,
    "case-messages accident-messages plant-messages request case-notices": COMMISSION | PARTY,
    "case-file paper paper-file paper-page thumbnail": COMMISSION | PARTY,
    "case-note accident-note plant-note workload": COMMISSION,
    "case-letter accident-letter plant-letter case-request accident-request plant-request": CLERK,
    "accept-answer ask-again withdraw-request assign-case": CLERK,
    "letters letter letter-pdf letters-pdf post-letters api-letters": CLERK,
    "answer-request": PARTY | CLERK,
    "targets": CLERK | ADMINISTRATOR,
    "staff invite-staff ask-for-officer": OFFICER | {"outsider"},
    "remove-staff resend-staff-invitation withdraw-officer-request": OFFICER,
    "decide-officer-request": ADMINISTRATOR,
    "defects api-defects calendar-subscription": CASEWORKERS,
    "defect": COMMISSION | PARTY,
    "report-repair": PARTY | CLERK,
    "record-defect accident-defect change-defect verify-repair reopen-defect": COMMISSION,
    "relieve-defect": CLERK,
    "rounds plan-round round change-round round-pack round-packing-list": COMMISSION,
    "calendar-feed device device-sign-in manifest service-worker": EVERYONE,
    "demo-sign-in demo-switch first-administrator accept-invitation": set(),  # A real office, and no valid link.
}
# Pages that exist under one commission's procedure, and are closed to everyone under the other's.
ILLINOIS_ONLY = {
    "protection-cases api-protection-cases": CASEWORKERS,
    "protection-case account bill": COMMISSION | PARTY,
    "record-view report-on-plan": COMMISSION,
    "petition-for-protection withdraw-petition": OFFICER | CLERK,
    "cite set-protection-hearing order-protection dismiss correct-protection-case": CLERK,
    "enter-in-account render-bill strike-entry": CLERK,
}
# Those that exist only once the federal rules of today are adopted.
FEDERAL_ONLY = {
    "tests-due test-records apparatus signal-failures": CASEWORKERS,
    "api-tests-due api-test-records api-apparatus api-signal-failures": CASEWORKERS,
    "piece plant-tests binder signal-failure": COMMISSION | PARTY,
    "add-piece pieces-from-plan change-piece record-alteration record-tests tests-packing-list": PARTY | CLERK,
    "report-failure complete-failure apply-to-change": PARTY | CLERK,
    "change-applications change-application change-guide protest api-change-applications": EVERYONE,
    "amend-change": PARTY,
    "sign-change": OFFICER,
    "withdraw-change": OFFICER | CLERK,
    "notice-change decide-change move-change carry-out-change paper-protest review-protest": CLERK,
}
TEXAS_ONLY = "add-draft-order change-draft-order traffic traffic-return decree add-gates change-gates"
TEXAS_ONLY += " add-separation change-separation api-traffic-returns api-unordered-crossings"


def spread(table):
    return {name: roles for names, roles in table.items() for name in names.split()}


EXPECTED = spread(OPEN_TO) | {name: set() for name in spread(ILLINOIS_ONLY | FEDERAL_ONLY)}
# These take a POST from fewer people than may read them, and answer an empty one with its mistakes.
FILED_BY_API = dict.fromkeys(("api-monthly-reports", "api-accident-reports", "api-test-records"), PARTY | OUTSIDERS)
ONLY_POST = {"sign-out", "inbox-read", "demo-sign-in", "demo-switch", "edit-track", "upload"}


@pytest.fixture
def addresses(taylor, cast):
    """Each route's address, on records that exist and that the I. & G. N. is party to."""
    permit = Matter(cast, 59).permitted()
    plan = taylor.approved().draft("petition").complete().with_tables(sound_crossing()).file.contents
    report = replace(GOOD, photographs=[store(cast.inspector, "tower.png", picture())])
    visit = log_routine_visit(cast.inspector, Plant.objects.get(tower=15), TODAY, report=report)
    clerk, crossing, road = cast.clerk, taylor.crossing, Railroad.objects.get(code="IGN")
    crash = accident(taylor.officer, crossing, photographs=report.photographs)
    draft = save_draft_order(clerk, None, title="Next", deadline=TODAY, crossings=[Matter(cast, 29).crossing])
    referral = prepare_information(clerk, road, TODAY, counts=[chargeable(road, TODAY)[0].key], verifier="The clerk")
    adopt_rulebook(clerk, get_rulebook("icc-1963"), TODAY)
    relief = apply_for_relief(taylor.officer, crossing, TODAY, railroad=road, rule_key="icc-1963:136.302", showing="S")
    edition = file_instructions(
        clerk, crossing, railroad=road, title="T", effective_on=TODAY, booklet=report.photographs, instructions=[]
    )
    make_token(taylor.officer, "Ours", "nonce")
    correct_permit(clerk, seeded_permit(7), scans=report.photographs, reason="It has been found")
    asked = ask_for_information(clerk, taylor.case, text="The profile", due_on=TODAY)
    nominee = ask_for_officer(
        taylor.officer, road, name="Second officer", email="o@example.com", title="general-manager"
    )
    letter = Letter.objects.create(railroad=road, dated=TODAY, subject="S", body="B")
    plant = Plant.objects.get(tower=15)
    defect = record_defect(clerk, plant, TODAY, found=Found(description="Derail 4 sticks", severity="repair"))
    values = {
        "/health/": {"name": "database"},
        "/downloads/": {"token": a_download(clerk)},
        "/errands/": {"token": an_errand()},
        "/defects/": {"pk": defect.pk},
        "/rounds/": {"pk": plan_round(cast.inspector, TODAY, places=[plant]).pk},
        "/calendars/": {"secret": make_feed(clerk).secret},
        "/accidents/<int:pk>/defect/": {"pk": accident(taylor.officer, plant.crossing).accident_id},
        "/requests/": {"pk": asked.pk},
        "/letters/": {"pk": letter.pk},
        "/papers/": {"pk": plan.version.papers.first().document_id, "number": 1},
        "/staff/": {"pk": cast.staff("IGN").pk},
        "/staff/officer/": {"pk": nominee.pk},
        "/people/requests/": {"pk": nominee.pk},
        "/strike-out/": {"kind": "visit", "pk": visit.pk},
        "/docket/": {"pk": DocketEntry.objects.filter(act="log_routine_visit").get().pk},
        "/desk/": {"slug": "to-sign"},
        "/permits/<int:number>/scans/": {"number": seeded_permit(7).number, "pk": report.photographs[0].pk},
        "/tokens/": {"pk": taylor.officer.tokens.get().pk},
        "/import/": {"pk": begin_import(clerk, "plants", "plants.csv", b"").pk},
        "/revisions/": {"pk": ask_for_preview(clerk, Striking(visit), title="T", caption="C", back="/").pk},
        "/export/": {"name": "plants", "ending": "csv"},
        "/instructions/": {"pk": edition.pk},
        "/crossings/<int:pk>/relief/": {"pk": crossing.pk, "item": relief.pk},
        "/crossings/<int:pk>/account/": {"pk": crossing.pk, "item": 1, "number": 1, "kind": "fee"},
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
        "/cases/": {"number": taylor.case.number, "slot": "locking-diagram", "sheet": "locking", "pk": plan.version.pk},
        "/cases/<int:number>/dates/": {"number": taylor.case.number, "pk": taylor.file.approval.pk},
        "/crossings/": {"pk": crossing.pk, "accident": crash.accident_id, "purpose": "upkeep", "basis": "levers"},
        "/crossings/<int:pk>/variance/": {"pk": crossing.pk, "rule": "22"},
        "/rules/": {"rulebook_id": "icc-1963"},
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


def a_download(reader):
    key = ask_for(write_annual_workbook, {"on": "1903-01-01"}).key
    make_waiting()
    return Link(key, "report.xlsx", "application/octet-stream", reader.pk).token


def an_errand():
    job = Job(write_annual_workbook, {"on": "1903-01-01"})
    return Errand({job.key: job}).address.split("/")[-2]


def person(cast, role):
    railroads = {"officer": "officer-ign", "staff": "staff-ign", "outsider": "officer-tp", "outside staff": "staff-tp"}
    return None if role == "public" else cast.named(railroads.get(role, role))


def is_denied(response):
    to_sign_in = response.status_code == 302 and response.url.startswith("/sign-in/")
    return to_sign_in or response.status_code in (401, 403, 404)


def test_the_table_names_every_route():
    assert sorted(name for name, _ in routes()) == sorted(EXPECTED)


def is_right(response, role, name, method, expected):
    if response.status_code == 405:
        return method == "post" or name in ONLY_POST
    if method == "post" and name in FILED_BY_API and expected[name]:
        return response.status_code == 400 if role in FILED_BY_API[name] else is_denied(response)
    return is_denied(response) != (role in expected[name]) and response.status_code != 400


def walk(client, role, addresses, expected):
    entries, wrong = DocketEntry.objects.count(), []
    for name in sorted(addresses, key=lambda name: name == "sign-out"):
        for method in ("get", "post"):
            options = {"content_type": "application/json"} if method == "post" and name in FILED_BY_API else {}
            with transaction.atomic():
                response = getattr(client, method)(addresses[name], **options)
            assert response.streaming or b"&lt;" not in response.content, f"{name} shows its own markup."
            if not is_right(response, role, name, method, expected):
                wrong.append((role, name, method, response.status_code))
    assert DocketEntry.objects.count() == entries, "A GET, or a POST with no form behind it, changed the record."
    return wrong


def wrongly_answered(as_, cast, addresses, expected):
    return [each for role in ROLES for each in walk(as_(person(cast, role)), role, addresses, expected)]


def test_every_route(as_, cast, addresses):
    assert wrongly_answered(as_, cast, addresses, EXPECTED) == []


def illinois_addresses(cast, addresses):
    follow("il-1905")
    crossing, clerk = a_crossing(cast, "IGN", "MKT"), cast.clerk
    case = petitioned(cast, crossing)
    charge_fee(clerk, crossing, TODAY, words="W", days=Decimal(1))
    bill = render_bill(clerk, crossing, TODAY)
    ours = {"number": case.number, "pk": crossing.pk, "item": bill.entries.last().pk, "kind": "fee"}
    for name, route in routes():
        if name in spread(ILLINOIS_ONLY) and name != "report-on-plan":
            known = {**ours, "number": bill.number} if name == "bill" else ours
            addresses[name] = re.sub(r"<\w+:(\w+)>", lambda part, known=known: str(known[part[1]]), route)
    return {name: addresses[name] for name in (*spread(ILLINOIS_ONLY), *TEXAS_ONLY.split())}


def test_the_routes_that_differ_in_illinois(as_, cast, addresses):
    expected = spread(ILLINOIS_ONLY) | {name: set() for name in TEXAS_ONLY.split()}
    assert wrongly_answered(as_, cast, illinois_addresses(cast, addresses), expected) == []


def federal_addresses(cast):
    adopt_federal_rules(cast)
    plant = Plant.objects.get(tower=15)
    piece, application = add_piece(cast, plant, "cable"), noticed(cast, plant)
    record(cast, piece, reading="400 k", left="awaiting-repair")
    record_alteration(cast.clerk, piece, TODAY, kind="repaired", text="Taped")
    pks = {"/tests/apparatus/": piece.pk, "/tests/failures/": a_failure(cast, plant).pk}
    pks["/changes/"] = file_protest(application, sender="", **PROTEST).pk
    found = {}
    for name, route in routes():
        if name in spread(FEDERAL_ONLY):
            pk = next((pk for prefix, pk in pks.items() if route.startswith(prefix)), None)
            known = {"tower": 15, "number": application.number, "pk": pk}
            found[name] = re.sub(r"<\w+:(\w+)>", lambda part, known=known: str(known[part[1]]), route)
    return found


def test_the_routes_of_the_federal_rules(as_, cast):
    assert wrongly_answered(as_, cast, federal_addresses(cast), spread(FEDERAL_ONLY)) == []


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


def test_a_refusal_is_one_line_of_the_log(as_, cast, caplog):
    as_(cast.inspector).get("/people/")
    assert [(each.getMessage(), each.exc_info) for each in caplog.records] == [
        ("Forbidden (Permission denied): /people/", None)
    ]


def test_a_deactivated_person_is_out_at_once(as_, cast):
    client = as_(cast.clerk)
    cast.clerk.is_active = False
    cast.clerk.save()
    assert is_denied(client.get("/desk/"))


urlpatterns = [*office_routes, path("forgotten/", lambda request: HttpResponse("secret"))]


@pytest.mark.urls(__name__)
def test_a_view_that_names_no_roles_is_closed_to_all(as_, cast):
    assert [as_(user).get("/forgotten/").status_code for user in (None, cast.clerk, cast.administrator)] == [403] * 3
