"""Permits granted outside this system, and old paper of which something is not known."""

from dataclasses import replace
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from commission.annual.parts import in_operation
from crossings.models import Crossing, Plant
from crossings.roster import Roster
from mistakes.acts import strike_out
from office.calendar import move_calendar
from office.models import DocketEntry, Notice
from office.refusals import Refusal
from permits.acts import decisions, drafting
from permits.acts.endings import cancel_permit, record_forfeiture
from permits.acts.permit_corrections import correct_permit
from permits.acts.visits import log_routine_visit
from permits.models import Case, Certificate, Permit
from permits.standing import with_standing
from tests.support import readings
from tests.support.cast import TODAY
from tests.support.files import pdf
from tests.support.matter import GOOD, Matter, feb, jan, seeded_permit
from tests.support.oversight import FEBRUARY, listed, owed, road, standing_under_orders
from tests.support.pages import Form, problems, submit, text_of

PAST = "/permits/past/"
HEADINGS = "Tower,Location,Railroads,Authorized on,Levers,Ended on,Ending,Merged into\n"


def standing(crossing, on):
    return with_standing(Crossing.objects.filter(pk=crossing.pk), on).get().standing


def taylor_answers(**more):
    roads = [road("IGN").pk, road("MKT").pk]
    return {"issued_on": "20 January 1904", "location": "Taylor", "railroads": roads, "source": "A ledger", **more}


def send_despite(form, **answers):
    asked = form.send(**answers)
    return text_of(asked), form.after(asked).send(despite=asked.context["doubts_key"])


def test_a_place_the_roads_and_a_date_are_enough(as_, cast):
    clerk, notices, crossings = as_(cast.clerk), Notice.objects.count(), Crossing.objects.count()
    question, response = send_despite(Form(clerk, PAST), **taylor_answers(source=""))
    page = text_of(as_(None).get(response.url))

    assert "No source is named" in question
    assert page.count("Not known") == 4
    assert "Tower (number not known), Taylor" in page
    assert "No source was named" in page
    assert [standing(listed(19), day) for day in (jan(19), jan(20))] == ["ordered", "permitted"]
    assert {state for state, _ in standing_under_orders(19).values()} == {"late"}
    assert sum(duty.plant.tower is None for duty in owed(FEBRUARY)) == 2
    assert (Notice.objects.count(), Certificate.objects.count(), Crossing.objects.count()) == (notices, 0, crossings)
    assert clerk.get(Plant.objects.get(tower=None).get_absolute_url()).status_code == 200


def test_what_is_not_known_is_left_out_of_totals_with_a_note(as_, cast):
    before = in_operation(Roster(TODAY))
    submit(as_(cast.clerk), PAST, **taylor_answers(tower=31, levers=20))
    part, page = in_operation(Roster(TODAY)), text_of(as_(None).get("/plants/"))

    assert part.totals[3:5] == [before.totals[3], before.totals[4] + 20]
    assert part.rows[-1][3:7] == ["Not known", 20, "Not known", "Not known"]
    note = "The total of functions leaves out 1 plant whose figure is not known."
    assert set(part.notes) - set(before.notes) == {note}
    assert note in page
    row = as_(None).get("/api/v1/plants/?q=31").json()["results"][0]
    assert (row["functions"], row["levers"]) == (None, 20)
    assert "functions not known and 20 working levers" in text_of(as_(None).get("/plants/?q=31"))


def test_it_may_carry_a_scan_several_crossings_and_its_ending(as_, cast):
    scan = SimpleUploadedFile("permit.pdf", pdf("permit"))
    ending = {"ending": "ended", "ended_on": "1 March 1904"}
    page = submit(as_(cast.clerk), PAST, **taylor_answers(tower=31, scans=scan, crossings=[listed(59).pk], **ending))
    permit = Permit.objects.get(plant__tower=31)

    assert "Entered from: A ledger" in text_of(page)
    assert "How it ended is not known" in text_of(page)
    assert as_(None).get(f"/permits/{permit.number}/scans/{permit.scans.get().pk}/").status_code == 200
    assert as_(None).get(f"/permits/1/scans/{permit.scans.get().pk}/").status_code == 404
    for crossing in (listed(19), listed(59)):
        assert [standing(crossing, day) for day in (feb(29), date(1904, 3, 1))] == ["permitted", "ended"]


def test_a_new_place_becomes_a_crossing_and_goes_when_the_entry_is_taken_back(as_, cast, undo):
    before = readings.standing_rows()
    submit(as_(cast.clerk), PAST, **taylor_answers(location="Nowhere", tower=31))
    assert standing(Crossing.objects.get(location="Nowhere"), TODAY) == "permitted"
    undo()
    assert readings.standing_rows() == before


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ({"tower": 15}, "Tower 15 is at Hearne"),
        ({"location": "Hearne", "railroads": "HTC IGN"}, "Two permits would be in force at once: the book has permit"),
        ({"issued_on": "1 April 1904"}, "has not come yet"),
        ({"ending": "retired"}, "Give the day on which it ended"),
        ({"ended_on": "1 January 1904"}, "cannot be before 20 January 1904"),
        ({"ending": "merged", "ended_on": "1 March 1904"}, "Name the tower that it went into"),
        ({"location": ""}, "Give the place"),
        ({"crossings_find": "Vernon"}, "Choose among those found"),
    ],
)
def test_a_permit_that_cannot_be_is_refused_and_changes_nothing(as_, cast, answers, words):
    if "railroads" in answers:
        answers = {**answers, "railroads": [road(code).pk for code in answers["railroads"].split()]}
    before = readings.every_id()
    assert words in problems(Form(as_(cast.clerk), PAST).send(**taylor_answers(**answers)))
    assert readings.every_id() == before


def test_a_far_tower_number_and_a_misspelt_town_are_questioned(as_, cast):
    question = text_of(Form(as_(cast.clerk), PAST).send(**taylor_answers(tower=730, location="Tayler")))
    assert "Tower 730 is far from any number in use. The next is 31." in question
    assert "may be in the register already, as Taylor, I. & G. N. × M. K. & T." in question


def test_a_later_permit_of_a_tower_takes_the_place_of_its_first_and_its_visits(as_, cast):
    first = seeded_permit(15)
    visit = log_routine_visit(cast.inspector, first.plant, TODAY, report=GOOD)
    submit(as_(cast.clerk), PAST, issued_on="1 February 1904", crossings=[listed(15).pk], tower=15, source="A ledger")
    first.refresh_from_db()
    visit.refresh_from_db()
    assert (first.ending, first.ended_on, first.replaced_by) == ("superseded", feb(1), visit.permit)


def two_hundred_towers():
    """Every fourth is retired, and every tenth goes into the tower that follows it in the file."""
    for tower in range(31, 231):
        ending = (
            f"1925-06-01,merged,{tower + 1}" if tower % 10 == 1 else "1926-01-01,retired," if tower % 4 == 0 else ",,"
        )
        yield f"{tower},Practice {tower},IGN; TP,{1904 + tower % 20}-05-01,{tower % 3 * 10 or 'not known'},{ending}\n"


def test_two_hundred_towers_with_their_endings_go_in_as_one_file(cast, import_table, undo):
    move_calendar(cast.clerk, date(1927, 6, 21))
    table, before, notices = HEADINGS + "".join(two_hundred_towers()), readings.standing_rows(), Notice.objects.count()

    assert import_table("plants", table, "--dry-run")["statuses"] == ["new"] * 200
    assert readings.standing_rows() == before
    assert import_table("plants", table)["errors"] == []
    assert import_table("plants", table)["statuses"] == ["unchanged"] * 200
    assert Plant.objects.filter(tower__gt=30).count() == 200
    assert Plant.objects.filter(merged_into__isnull=False).count() == 20
    days = (date(1925, 5, 31), date(1925, 6, 1), date(1926, 1, 1))
    towers = {
        place: [with_standing(Crossing.objects.filter(location=place), day).get().tower for day in days]
        for place in ("Practice 31", "Practice 41")
    }
    assert towers == {"Practice 31": [31, 32, None], "Practice 41": [41, 42, 42]}
    assert Notice.objects.count() == notices
    undo()
    assert readings.standing_rows() == before


def test_rows_give_a_permit_further_crossings_and_a_tower_later_permits(cast, import_table):
    table = HEADINGS + (
        '31,"Ames, north",IGN; TP,1904-02-01,12,,,\n'
        '31,"Ames, north",IGN; TP,1904-01-05,10,,,\n'
        '31,"Ames, south",IGN; MKT,1904-02-01,,,,\n'
        ",Bly,IGN; TP,1904-01-05,?,1904-02-01,,\n"
        "32,Bly,IGN; TP,1904-02-01,,,,\n"
    )
    assert import_table("plants", table)["errors"] == []
    assert import_table("plants", table)["statuses"] == ["unchanged"] * 5
    first, second = Permit.objects.filter(plant__tower=31).order_by("issued_on")
    assert (first.ending, first.replaced_by, second.crossings.count(), second.holders.count()) == (
        "superseded",
        second,
        2,
        3,
    )
    assert Crossing.objects.get(location="Bly").permits.count() == 2


def test_a_file_adds_the_endings_of_towers_on_record(cast, import_table):
    table = HEADINGS + (
        f"25,Houston,TNO; IGN,{seeded_permit(25).issued_on},,1904-02-01,,26\n"
        f"26,Houston,TNO; GCSF; HEWT,{seeded_permit(26).issued_on},,1904-03-01,abandoned,\n"
    )
    assert import_table("plants", table)["statuses"] == ["changed"] * 2
    assert import_table("plants", table)["statuses"] == ["unchanged"] * 2
    assert [standing(listed(18), day) for day in (feb(15), TODAY)] == ["permitted", "retired"]
    assert "another ending on record" in import_table("plants", table.replace("03-01", "03-02"))["errors"][0]["message"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("31,Ames,IGN; TP,1904-01-05,,not known,retired,", "the first on which it had certainly ended"),
        ("31,Ames,IGN; TP,1904-01-05,,unknown,,", "the first on which it had certainly ended"),
        ("31,Ames,IGN; TP,1904-01-05,,1904-02-01,merged,99", "There is no tower 99"),
        ("31,Ames,IGN; TP,1904-01-05,,1904-02-01,,31", "cannot be merged into itself"),
        ("31,Ames,IGN; TP,1904-01-05,,,,\n31,Bly,IGN; TP,1904-01-05,,,,", "never given twice"),
        ("31,Ames,IGN; TP,1904-01-05,,1904-02-01,retired,\n31,Ames,IGN; TP,1904-03-01,,,,", "retired"),
    ],
)
def test_a_row_that_cannot_be(import_table, row, words):
    assert words in import_table("plants", HEADINGS + row)["errors"][0]["message"]
    assert not Plant.objects.filter(tower=31).exists()


def test_a_paper_filing_can_say_what_is_not_known(as_, cast, taylor):
    clerk, url = as_(cast.clerk), f"/crossings/{taylor.crossing.pk}/paper-application/"
    assert "Name who signed" in problems(Form(clerk, url).send(on="4 January 1904"))
    unknown = ["signers", "papers", "scan", "scale"]
    page = text_of(submit(clerk, url, on="4 January 1904", signer_IGN="A name", title_IGN="unknown", not_known=unknown))

    assert "A name, title not known" in page
    assert "Who signed is not known" in page
    assert "The paper is not known to survive" in page
    assert "Not known to have come with it" in page
    taylor.case = Case.objects.get()
    decisions.approve_plan(cast.clerk, taylor.case, jan(11))
    figures = ["scale", "machine", "functions", "levers", "installed_by"]
    submit(clerk, url.replace("application", "petition"), on="1 February 1904", not_known=[*unknown, *figures])
    submit(clerk, taylor.url("inspection/set"), on="2 February 1904", inspector="other", other_inspector="An engineer")
    findings = dict.fromkeys(("follows_plan", "works_safely", "staff_competent"), "yes")
    page = submit(clerk, taylor.url("inspection/log"), attended="Not known", paper_not_known="on", **findings)
    assert "An engineer" in text_of(page)
    assert "not known to survive" in text_of(clerk.get(taylor.case.visits.get().get_absolute_url()))
    assert taylor.issue().levers is None
    assert clerk.get("/api/v1/visits/").json()["results"][0]["inspector"] == "An engineer"


def test_an_inspector_who_is_to_come_must_be_named(as_, cast, taylor):
    form = Form(as_(cast.clerk), taylor.petitioned().url("inspection/set"))
    assert "Name the inspector" in problems(form.send(on="9 March 1904", at="10:00", inspector="other"))
    both = {"inspector": cast.inspector.pk, "other_inspector": "An engineer"}
    assert "Leave this blank" in problems(form.send(on="9 March 1904", at="10:00", **both))


def test_a_clerk_must_attach_a_report_or_say_that_it_is_lost(cast):
    plant = seeded_permit(15).plant
    with pytest.raises(Refusal, match="Attach the paper report"):
        log_routine_visit(cast.clerk, plant, feb(1), report=GOOD, inspector="")
    visit = log_routine_visit(cast.clerk, plant, feb(1), report=replace(GOOD, paper_not_known=True), inspector="")
    assert visit.inspector_name == "someone whose name is not known"


def test_a_paper_filing_keeps_its_papers_when_a_railroad_amends_it(cast, taylor):
    decisions.return_filing(cast.clerk, taylor.applied().case, jan(11), reasons="The scale")
    drafting.amend_filing(taylor.officer, taylor.case, TODAY)
    contents = taylor.file.contents
    assert contents.missing == []
    assert {each.name for documents in contents.papers.values() for each in documents} == {"scan.pdf"}


def test_a_paper_filing_keeps_its_papers_when_it_is_amended_on_paper(as_, cast, taylor):
    decisions.return_filing(cast.clerk, taylor.applied().case, jan(11), reasons="The scale")
    url = f"/crossings/{taylor.crossing.pk}/paper-application/"
    submit(as_(cast.clerk), url, on="20 January 1904", scale=50, not_known=["signers"])
    version = taylor.file.contents.version
    assert (version.number, [paper.document.name for paper in version.papers.all()]) == (2, ["scan.pdf"])


def test_old_paper_mails_nobody(as_, cast):
    waiting = Notice.objects.unsent().count()
    matter = Matter(cast, 19).approved()
    page = submit(
        as_(cast.clerk), f"/permits/{seeded_permit(7).number}/cancel/", on="1 January 1904", grounds="Neglect"
    )

    assert "so nobody is mailed" in text_of(page)
    assert Notice.objects.unsent().count() == waiting
    assert not matter.officer.notices.filter(read_at=None).exists()
    assert "This is not news" in text_of(as_(matter.officer).get("/inbox/"))


def test_a_recent_act_and_a_forfeiture_found_late_are_news(cast):
    cancel_permit(cast.clerk, seeded_permit(7), date(1904, 3, 1), grounds="Neglect")
    record_forfeiture(cast.clerk, seeded_permit(9), jan(1), grounds="Changed")
    for entry in DocketEntry.objects.order_by("-pk")[:2]:
        assert entry.notices.unsent().exists()


def test_a_crossing_that_comes_with_a_permit_is_not_said_to_be_older_than_its_first(cast, import_table):
    def known_from():
        return Crossing.objects.get(location="Ames").known_from

    import_table("plants", HEADINGS + "31,Ames,IGN; TP,1904-03-01,,,,\n31,Ames,IGN; TP,1904-02-01,,,,")
    assert known_from() == feb(1)
    import_table("plants", HEADINGS + "31,Ames,IGN; TP,1904-02-01,,,,\n31,Ames,IGN; TP,1904-01-20,,,,")
    assert known_from() == jan(20)
    correct_permit(cast.clerk, Permit.objects.get(issued_on=jan(20)), issued_on=jan(10), reason="A slip")
    assert known_from() == jan(10)


def test_permits_of_the_past_come_out_in_any_order_and_take_their_crossing_with_them(cast, import_table):
    before = readings.standing_rows()
    import_table("plants", HEADINGS + "".join(f",Ames,IGN; TP,1904-02-0{day},,,,\n" for day in (1, 2, 3)))
    first, second, third = Plant.objects.get(location="Ames").permits.all()
    strike_out(cast.clerk, second, reason="A slip")
    first.refresh_from_db()
    assert (first.ended_on, first.replaced_by) == (feb(3), third)
    strike_out(cast.clerk, first, reason="A slip")
    strike_out(cast.clerk, third, reason="A slip")
    assert readings.standing_rows() == before


def test_a_permit_that_has_ended_can_be_entered_where_a_case_is_open(as_, cast, taylor):
    form = Form(as_(cast.clerk), PAST)
    taylor.draft()
    assert "A case is open" in problems(form.send(**taylor_answers()))
    assert form.send(**taylor_answers(ending="cancelled", ended_on="1 February 1904")).status_code == 302


def test_more_levers_than_functions_is_questioned_in_the_past_too(as_, cast, import_table):
    figures, question = {"functions": 10, "levers": 12}, "more working levers"
    assert question in problems(Form(as_(cast.clerk), PAST).send(**taylor_answers(tower=31, **figures)))
    merger = {"into": seeded_permit(26).plant_id, "on": "1 February 1904", "authority": "An order"}
    assert question in problems(Form(as_(cast.clerk), "/plants/25/merge/").send(**merger, **figures))
    table = "Tower,Location,Railroads,Authorized on,Functions,Levers\n31,Ames,IGN; TP,1904-01-05,10,12\n"
    assert question in import_table("plants", table, "--dry-run")["rows"][0]["changes"][-1]
