from datetime import date
from decimal import Decimal

import pytest

from crossings.acts.crossings import correct_crossing
from crossings.models import Crossing
from mistakes.acts import take_back
from office.journal import change_set
from office.models import DocketEntry
from office.refusals import Refusal
from office.triggers import guards_lifted
from oversight.acts.referrals import chargeable, prepare_information, update_referral
from oversight.models import Referral
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import feb, jan
from tests.support.oversight import extend, listed, road
from tests.support.pages import Form, problems, submit, text_of

END_OF_1903 = date(1903, 12, 31)


@pytest.fixture
def referral(as_, cast):
    submit(as_(cast.clerk), "/railroads/HTC/refer/?as_of=1903-12-31")
    return Referral.objects.get()


def information(client, referral):
    return pdf_text(b"".join(client.get(f"{referral.get_absolute_url()}information.pdf").streaming_content))


def test_the_information_gives_both_readings_and_leaves_out_the_doubtful(as_, cast, referral):
    text = information(as_(cast.clerk), referral)
    assert f"{Crossing.objects.get(list_number=1)} 5 June 1902 30 June 1903 15 July 1903 15 2 $1,000" in text
    assert "$17,500, if the penalty runs for each crossing: 35 weeks in all, at $500." in text
    assert "$13,000, if it runs once for each company and order: 26 weeks" in text
    assert "Dallas" not in text
    assert not cast.officer("HTC").notices.exists()


def test_a_doubtful_crossing_that_is_charged_is_explained(as_, cast):
    counts = [row.key for row in chargeable(road("HTC"), END_OF_1903)]
    referral = prepare_information(cast.clerk, road("HTC"), END_OF_1903, counts=counts, verifier="The clerk")
    assert "may be another crossing under a different name. It accounts for $13,000" in information(
        as_(cast.clerk), referral
    )


def test_it_is_lodged_and_decided_and_its_figures_never_move(as_, cast, referral):
    clerk, url = as_(cast.clerk), f"{referral.get_absolute_url()}record/"
    submit(clerk, url, lodged_on="5 January 1904")
    assert "With the Attorney General" in cast.officer("HTC").notices.get().subject
    extend(cast.clerk, 10, date(1905, 1, 1))
    submit(clerk, url, outcome="settled", decided_on="2/1/1904", recovered="$2,500.50")
    referral.refresh_from_db()
    assert (referral.stage, referral.recovered, referral.per_crossing) == ("Settled", Decimal("2500.50"), 17_500)


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"outcome": "lost", "decided_on": feb(1)}, "date on which it was lodged"),
        ({"lodged_on": date(1903, 12, 30)}, "when its figures were taken"),
        ({"lodged_on": feb(2), "outcome": "lost", "decided_on": feb(1)}, "when it was lodged"),
        ({"lodged_on": jan(5), "outcome": "judgment", "decided_on": feb(1)}, "A sum goes with"),
        ({"lodged_on": jan(5), "outcome": "lost"}, "both the outcome and its date"),
    ],
)
def test_an_impossible_outcome_is_refused(cast, referral, facts, cause):
    with pytest.raises(Refusal, match=cause):
        update_referral(cast.clerk, referral, **facts)


def test_only_neglect_that_has_happened_is_charged(as_, cast):
    assert "neglected no order for a whole week (§5)" in problems(as_(cast.clerk).get("/railroads/TM/refer/"))
    with pytest.raises(Refusal, match="has not come yet"):
        prepare_information(cast.clerk, road("TM"), date(1905, 1, 1), counts=["x"], verifier="The clerk")


def test_the_clerk_sees_whom_to_refer_the_most_exposed_first(as_, cast):
    exposed = as_(cast.clerk).get(f"/compliance/referrals/?as_of={TODAY}").context["exposed"]
    sums = [tally.per_crossing for _, tally in exposed]
    assert sums == sorted(sums, reverse=True)
    assert "CRIG" in {railroad.code for railroad, _ in exposed}


def refer_again(cast, as_of=TODAY):
    counts = [row.key for row in chargeable(road("HTC"), as_of) if not row.crossing.is_doubtful]
    return prepare_information(cast.clerk, road("HTC"), as_of, counts=counts, verifier="The clerk")


def as_release_0_2_0_kept_it(referral):
    with change_set(), guards_lifted():
        Referral.objects.filter(pk=referral.pk).update(charged=[])


@pytest.mark.parametrize("is_old", [False, True])
def test_two_referrals_add_up_to_one(as_, cast, referral, is_old):
    if is_old:
        as_release_0_2_0_kept_it(referral)
    second = refer_again(cast)
    text = information(as_(cast.clerk), second)
    assert "the weeks are counted from 29 December 1903, where those of an earlier information end" in text
    assert "is charged again here, under either reading" in text
    assert "15 July 1903" not in text
    assert [row.crossing.is_doubtful for row in chargeable(road("HTC"), TODAY)] == [True]

    for each in (second, referral):
        update_referral(cast.clerk, each, outcome="withdrawn", decided_on=TODAY)
    whole = refer_again(cast)
    assert whole.per_crossing == referral.per_crossing + second.per_crossing
    assert whole.per_company == referral.per_company + second.per_company


def test_an_old_referral_that_cannot_be_matched_is_not_sworn_to_be_left_out(as_, cast, referral):
    as_release_0_2_0_kept_it(referral)
    correct_crossing(cast.clerk, listed(10), location="Elsewhere", reason="A slip")
    text = information(as_(cast.clerk), refer_again(cast))
    assert "Some of these weeks may also be in the information of 7 March 1904" in text
    assert "charged again here" not in text


def test_a_withdrawal_cannot_be_undone_once_its_weeks_are_charged_again(cast, referral):
    update_referral(cast.clerk, referral, outcome="withdrawn", decided_on=TODAY)
    withdrawal = DocketEntry.objects.latest("pk")
    second = refer_again(cast)
    with pytest.raises(Refusal, match=f"Referral {second.pk} now charges some of the same weeks"):
        update_referral(cast.clerk, referral, outcome="", decided_on=None, reason="A slip")
    with pytest.raises(Refusal, match="would charge some of the same weeks"):
        take_back(cast.clerk, withdrawal, reason="A slip")


def test_one_that_the_register_no_longer_bears_out_says_so(as_, cast, referral):
    clerk, words = as_(cast.clerk), "no longer gives all the weeks that this charges"
    assert words not in text_of(clerk.get(referral.get_absolute_url()))
    extend(cast.clerk, 10, date(1905, 1, 1))
    assert f"{words} at {listed(10)}" in text_of(clerk.get(referral.get_absolute_url()))
    assert words in problems(Form(clerk, f"{referral.get_absolute_url()}record/").send(lodged_on="7 March 1904"))
