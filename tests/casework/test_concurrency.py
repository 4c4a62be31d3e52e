"""Real transactions, on separate connections, released at the same instant."""

from functools import partial

import pytest
from django.db import connection, transaction

from crossings.acts.crossings import add_crossing, correct_crossing
from crossings.acts.issuing import issue_order, save_draft_order
from crossings.models import Plant
from office import notices
from office.models import Notice
from office.refusals import Refusal
from oversight.acts.grades import decree_crossing
from permits.acts import decisions, drafting
from permits.acts.issuing import issue_permit
from permits.acts.opening import start_application
from permits.models import Case, Certificate, Permit, Visit
from tests.support.cast import TODAY
from tests.support.files import picture, upload
from tests.support.matter import Matter
from tests.support.oversight import road
from tests.support.pages import Form
from tests.support.threads import at_once


def refusals(outcomes):
    return [outcome for outcome in outcomes if isinstance(outcome, Refusal)]


def test_two_clerks_issuing_at_once_produce_one_permit(committing):
    case = Matter(committing, 19).passed().case
    clerks = (committing.clerk, committing.named("second-clerk"))
    (refusal,) = refusals(at_once(*(partial(issue_permit, clerk, case, TODAY) for clerk in clerks)))
    assert "stands at “Permit issued”" in str(refusal)
    assert (Permit.objects.count(), Plant.objects.count(), Certificate.objects.count()) == (31, 31, 1)


def test_cases_permits_and_towers_at_once_each_get_their_own_number(committing):
    matters = [Matter(committing, number) for number in range(48, 53)]
    at_once(*(matter.passed for matter in matters))
    assert sorted(matter.case.number for matter in matters) == [1, 2, 3, 4, 5]
    permits = at_once(*(matter.issue for matter in matters))
    assert (
        sorted(permit.number for permit in permits)
        == sorted(permit.plant.tower for permit in permits)
        == [31, 32, 33, 34, 35]
    )


def test_two_railroads_starting_at_once_share_one_case(committing):
    matter = Matter(committing, 19)
    outcomes = at_once(*(partial(start_application, officer, matter.crossing, TODAY) for officer in matter.officers))
    assert (len(refusals(outcomes)), Case.objects.count()) == (1, 1)


def test_an_approval_and_a_withdrawal_at_once_do_not_both_stand(committing):
    matter = Matter(committing, 19).applied()
    outcomes = at_once(
        partial(decisions.approve_plan, matter.clerk, matter.case, TODAY),
        partial(drafting.withdraw_filing, matter.officer, matter.case, TODAY, reason="Too soon"),
    )
    assert (len(refusals(outcomes)), matter.case.milestones.count()) == (1, 2)


def test_two_railroads_attaching_at_once_lose_nothing(committing):
    matter = Matter(committing, 19).draft()
    slots = [slot.key for slot in matter.file.contents.papers if slot.required]
    attach = partial(drafting.attach_papers, matter.officer, matter.case, TODAY, documents=[matter.document()])
    at_once(*(partial(attach, slot=slot) for slot in slots))
    assert matter.file.contents.missing == ["Not stated: scale of the plan (Rule 1)."]


def test_a_double_click_makes_one_record_and_both_clicks_land_on_it(committing, as_):
    clients = [as_(committing.inspector) for _ in range(2)]
    form = Form(clients[0], "/plants/15/visit/")
    answers = {
        **form.values,
        "attended": "No one",
        "follows_plan": "yes",
        "works_safely": "yes",
        "staff_competent": "yes",
    }
    clicks = [
        partial(client.post, form.url, {**answers, "photographs": upload("a.png", picture())}) for client in clients
    ]
    assert {response.url for response in at_once(*clicks)} == {Visit.objects.get().get_absolute_url()}


def test_the_worker_is_called_only_once_the_notices_are_committed(committing, monkeypatch):
    matter, seen = Matter(committing, 19), []
    monkeypatch.setattr(
        notices.mail_notices,
        "apply_async",
        lambda **_: seen.append((connection.in_atomic_block, *at_once(Notice.objects.count))),
    )

    @transaction.atomic
    def undone():
        matter.draft()
        raise RuntimeError

    with pytest.raises(RuntimeError):
        undone()
    assert (seen, Notice.objects.count()) == ([], 0)
    matter.draft()
    assert seen == [(False, 3)]


def test_a_dead_broker_does_not_fail_the_act(committing, monkeypatch):
    def refuse(**_):
        raise ConnectionRefusedError

    monkeypatch.setattr(notices.mail_notices, "apply_async", refuse)
    assert Matter(committing, 19).draft().stage == "application-draft"
    assert Notice.objects.filter(mailed_at=None).count() == 3


def test_a_decree_against_the_grade_and_an_order_to_interlock_cannot_both_stand(committing):
    clerk, roads = committing.clerk, [road("IGN"), road("TP")]
    for number in range(5):
        crossing = add_crossing(clerk, location=f"Practice {number}", railroads=roads)
        draft = save_draft_order(clerk, None, title="Next", deadline=TODAY, crossings=[crossing])
        decree = partial(decree_crossing, clerk, crossing, TODAY, newcomer=roads[0], mode="over", reasons="A cut.")
        assert len(refusals(at_once(decree, partial(issue_order, clerk, draft, TODAY)))) == 1


def test_a_railroad_cannot_be_named_in_an_order_as_it_is_taken_off_the_crossing(as_, committing):
    clerk, roads = committing.clerk, [road(code) for code in ("IGN", "TP", "MKT")]
    for number in range(5):
        crossing = add_crossing(clerk, location=f"Practice {number}", railroads=roads)
        form = Form(as_(committing.named("second-clerk")), "/orders/2/lines/add/")
        naming = partial(form.send, crossing=crossing.pk, railroad=roads[2].pk)
        at_once(naming, partial(correct_crossing, clerk, crossing, railroads=roads[:2], reason="A slip."))
        assert crossing.order_lines.exists() == (crossing.railroads.count() == 3)
