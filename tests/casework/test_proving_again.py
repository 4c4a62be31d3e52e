"""A proof whose time ran out."""

from unittest import mock

import pytest
from django.db import DatabaseError, transaction

from interlocking.locking.proof import Outcome
from permits.acts import drafting
from permits.models import Proof
from permits.proving import prove_waiting
from tests.support.cast import TODAY
from tests.support.pages import submit, text_of
from tests.support.plans import crossing_plan

OUT_OF_TIME = Outcome(unsettled=["conflict"])


def prove_on_a_busy_machine():
    with mock.patch("permits.proving.prove", return_value=OUT_OF_TIME) as prove:
        prove_waiting()
    return prove.call_args.kwargs["seconds"]


@pytest.fixture
def plan_url(taylor):
    taylor.draft()
    drafting.attach_tables(taylor.officer, taylor.case, TODAY, tables=taylor.offer(crossing_plan()))
    prove_on_a_busy_machine()
    return taylor.file.contents.version.plan_url


def test_it_can_be_run_again_and_a_finished_one_cannot(taylor, as_, plan_url):
    officer = as_(taylor.officer)
    assert "Run the proof again" in text_of(officer.get(plan_url))
    page = text_of(submit(officer, f"{plan_url}proof/again/"))
    assert ("Locking undecided" in page, "being run again, with more time" in page) == (True, True)
    prove_waiting()
    assert "Locking proved" in text_of(officer.get(plan_url))
    assert "The proof was finished" in text_of(officer.get(f"{plan_url}proof/again/"))
    with pytest.raises(DatabaseError), transaction.atomic():
        Proof.objects.update(is_asked_again=True)


def test_a_second_run_has_longer_and_loses_no_fault_that_the_first_found(taylor, as_, plan_url, settings):
    Proof.objects.update(verdict="faulty", found=["A fault"], is_asked_again=True, started_at=None)
    assert prove_on_a_busy_machine() == 4 * settings.PROOF_SECONDS
    assert Proof.objects.values_list("verdict", "found", "is_asked_again").get() == ("faulty", ["A fault"], False)
