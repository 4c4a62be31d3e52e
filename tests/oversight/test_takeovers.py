"""What a takeover or a renaming, dated back, does to reports, penalties and earlier days."""

import re
from datetime import date

import pytest

from commission.annual.parts import parts
from crossings.acts.railroads import record_takeover, rename_railroad
from crossings.models import Order, Railroad
from crossings.roster import Roster
from office.refusals import Refusal
from oversight.acts.referrals import chargeable, prepare_information
from oversight.acts.reports import amend_report
from oversight.duties import Duties
from oversight.obligations import Obligations
from tests.support.cast import TODAY
from tests.support.matter import feb, jan, seeded_permit
from tests.support.oversight import JANUARY, extend, file_reports, listed, owed, road, standing_under_orders, vary
from tests.support.pages import text_of


def take_over(cast, code, successor, on):
    record_takeover(cast.clerk, road(code), on, successor=road(successor), authority="A charter")


def test_a_takeover_dated_back_leaves_filed_reports_filed(cast):
    (report,) = file_reports(cast.officer("ONW"), "ONW")
    before = Duties(Roster(TODAY)).counts()
    take_over(cast, "ONW", "TP", jan(10))
    (duty,) = [each for each in owed(JANUARY, "TP") if each.plant == report.plant]
    assert (duty.railroad.code, duty.state, duty.report_id) == ("TP", "late", report.pk)
    assert Duties(Roster(TODAY)).counts() == before
    assert amend_report(cast.officer("TP"), report, TODAY, reason="A slip", towermen=3).revision == 2


def test_two_roads_of_a_plant_that_become_one_owe_one_report(cast):
    (report,) = file_reports(cast.officer("ONW"), "ONW")
    file_reports(cast.officer("TNO"), "TNO")
    take_over(cast, "ONW", "TNO", jan(10))
    assert [each.report_id for each in owed(JANUARY) if each.plant == report.plant] == [report.pk]


def test_a_takeover_at_one_crossing_charges_each_later_week_once(cast):
    take_over(cast, "MKT", "IGN", date(1903, 9, 8))
    assert standing_under_orders(19) == {"IGN": ("overdue", 35), "MKT": ("overdue", 10)}
    rows = [row for row in chargeable(road("IGN"), TODAY) if row.crossing == listed(19)]
    assert "to 8 September 1903 (takeover) is 70 days" in rows[1].arithmetic
    referral = prepare_information(cast.clerk, road("IGN"), TODAY, counts=[row.key for row in rows], verifier="A clerk")
    assert (referral.per_crossing, referral.per_company) == (45 * 500, 45 * 500)


def test_a_road_taken_over_before_the_deadline_is_not_charged_beside_its_successor(cast):
    take_over(cast, "MKT", "IGN", date(1903, 1, 1))
    assert standing_under_orders(19) == {"IGN": ("overdue", 35)}
    assert set(standing_under_orders(19, date(1902, 12, 31))) == {"IGN", "MKT"}
    both = Obligations(
        Roster(TODAY), railroads=[road("IGN").pk, road("MKT").pk], order=listed(19).order_lines.first().order
    )
    assert both.total().per_company == 35 * 500, "One company, however many of its lines are late."


def test_a_company_cannot_take_over_another_after_it_has_gone(cast):
    take_over(cast, "ONW", "TP", feb(1))
    with pytest.raises(Refusal, match="If that is wrong, correct the Orange"):
        take_over(cast, "TP", "IGN", jan(1))


def test_no_page_of_an_earlier_day_shows_a_later_name(cast, as_):
    vary(cast.clerk, 19, "amend", jan(5), railroads=[road("IGN")])
    file_reports(cast.officer("ONW"), "ONW")
    for railroad in Railroad.objects.all():
        later = {"name": f"Renamed {railroad.code}", "abbreviation": f"Renamed. {railroad.pk}"}
        rename_railroad(cast.clerk, railroad, date(1904, 3, 1), authority="A charter", **later)
    records = [*Order.objects.all(), listed(19), listed(34), seeded_permit(1), seeded_permit(1).plant, road("CRIG")]
    lists = ["", "crossings/", "plants/", "railroads/", "orders/", "permits/", "annual-report/"]
    lists += ["compliance/", "compliance/crossings/", "compliance/railroads/", "compliance/referrals/", "reports/"]
    lists += [f"api/v1/{name}/" for name in ("railroads", "crossings", "plants", "orders", "compliance")]
    clerk = as_(cast.clerk)
    shown = {}
    for url in (*(each.get_absolute_url() for each in records), *(f"/{each}" for each in lists)):
        page = clerk.get(url, {"as_of": "1904-02-29"})
        assert page.status_code == 200, url
        before, found, after = without_the_docket(page).partition("Renamed")
        if found:
            shown[url] = f"{before[-60:]}{found}{after[:30]}"
    assert not shown, "\n".join(map(str, shown.items()))
    assert "Renamed IGN" in text_of(clerk.get(Order.objects.get(dated="1902-06-05").get_absolute_url()))


def without_the_docket(page):
    """And without forms, which are filled in today."""
    left_out = r'<details class="docket".*?</details>|<form.*?</form>'
    page.content = re.sub(left_out, "", page.content.decode(), flags=re.DOTALL)
    return text_of(page)


def test_renamings_can_be_entered_in_either_order(cast):
    for day, name in ((feb(1), "Third"), (jan(1), "Second")):
        rename_railroad(cast.clerk, road("ONW"), day, name=f"The {name} Name", abbreviation=name, authority="A charter")
    names = [road("ONW").as_named_on(day).abbreviation for day in (date(1903, 12, 31), jan(1), feb(1))]
    assert names == ["O. & N. W.", "Second", "Third"]


def test_the_annual_report_says_how_each_line_has_been_varied(cast):
    def lines(on):
        part = next(each for each in parts(Roster(on)) if each.name == "Orders by railroad")
        return {(row[1][:8], row[4]): row[5] if row[5:] else "" for row in part.rows}

    vary(cast.clerk, 19, "amend", jan(5), railroads=[road("IGN")])
    vary(cast.clerk, 10, "vacate", jan(6))
    extend(cast.clerk, 22, date(1905, 1, 1), jan(7))
    assert not any(lines(jan(4)).values())
    varied = {key: words for key, words in lines(TODAY).items() if words}
    assert {number for _, number in varied} == {19, 10, 22}
    assert varied["Missouri", 19] == "Released on 5 January 1904, leaving I. & G. N. bound."
    assert varied["Internat", 19] == "Amended on 5 January 1904, leaving I. & G. N. bound."
    assert {words for (_, number), words in varied.items() if number != 19} == {
        "Vacated on 6 January 1904.",
        "Extended to 1 January 1905, on 7 January 1904.",
    }
