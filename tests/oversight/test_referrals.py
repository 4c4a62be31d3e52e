from datetime import date
from decimal import Decimal

import pytest

from crossings.models import Crossing
from office.refusals import Refusal
from oversight.acts.referrals import chargeable, prepare_information, update_referral
from oversight.models import Referral
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import feb, jan
from tests.support.oversight import extend, road
from tests.support.pages import problems, submit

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
