from decimal import Decimal

import pytest

from crossings.accounts import Account
from crossings.roster import Roster
from office.refusals import Refusal
from oversight.acts import accounts
from permits.acts import decisions
from tests.rulebooks.illinois.steps import on_paper, printed
from tests.support.cast import TODAY
from tests.support.illinois import a_crossing, follow
from tests.support.matter import jan
from tests.support.oversight import road


def test_a_drawbridges_bill_rests_on_the_act_of_1887(cast):
    follow("il-1905")
    bridge = a_crossing(cast, "IGN", kind="drawbridge")
    accounts.charge_fee(cast.clerk, bridge, jan(21), words="The plan", days=Decimal(1))
    assert "bear them (1887 act, §2)" in printed(accounts.render_bill(cast.clerk, bridge, jan(25)).document)


def test_fees_deposit_and_bills(cast, crossing, matter):
    clerk, first, second = cast.clerk, road("IGN"), road("MKT")

    def enter(kind, amount, railroad=None, **more):
        return accounts.enter_in_account(
            clerk, crossing, jan(20), kind=kind, amount=Decimal(amount), railroad=railroad, **more
        )

    def balances():
        return [(str(each.owes), str(each.in_hand)) for each in Account(crossing, Roster(TODAY)).balances]

    enter("demand", 25, first)
    on_paper(matter, "application", jan(20), ["shows-grades"])
    with pytest.raises(Refusal, match=r"still to deposit or secure \$25.00"):
        decisions.report_on_plan(cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    enter("deposit", 25, first)
    decisions.report_on_plan(cast.inspector, matter.case, jan(21), recommends=True, report="Sound.")
    assert accounts.charge_fee(clerk, crossing, jan(21), words="The plan", days=Decimal("2.5")).amount == Decimal(
        "12.50"
    )
    accounts.charge_fee(clerk, crossing, jan(21), words="The site", amount=Decimal(8))
    wrong = enter("expense", "110.1", words="Fare")
    accounts.strike_entry(clerk, accounts.render_bill(clerk, crossing, jan(25)).entries.last(), reason="Wrong fare.")
    accounts.strike_entry(clerk, wrong, reason="A slip.")
    enter("expense", "11.01", words="Fare")
    bill = accounts.render_bill(clerk, crossing, jan(25))
    assert bill.number == 2
    assert "In all $31.51" in printed(bill.document)
    assert "Railroad $15.76 $15.76 $0.00" in printed(bill.document)
    assert balances() == [("0", "9.24"), ("15.75", "0")]
    with pytest.raises(Refusal, match=r"owes \$15.75"):
        enter("payment", 16, second)
    with pytest.raises(Refusal, match="already billed"):
        accounts.render_bill(clerk, crossing, jan(26))
    enter("payment", "15.75", second)
    enter("refund", "9.24", first)
    assert balances() == [("0.00", "0.00")] * 2
