from datetime import date

import pytest
from django.db import DatabaseError, transaction

from commission.safekeeping.verify import faults
from mistakes.acts import merge_entries, strike_out, take_back
from mistakes.obstacles import InTheWay
from office.calendar import move_calendar
from office.refusals import Refusal
from office.tokens import make_token
from oversight.reminders import send_reminders
from permits.acts.endings import retire_plant
from permits.acts.relief import apply_for_relief, decide_relief
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import feb, jan
from tests.support.oversight import road
from tests.support.pages import Form, problems, submit, text_of
from tests.support.today import add_piece, due, record
from tests.support.tracks import sound_crossing
from tests.support.upkeep import stages
from upkeep.acts.apparatus import change_apparatus, record_alteration
from upkeep.acts.defects import report_repair
from upkeep.acts.rounds import plan_round
from upkeep.models import Apparatus, Defect, DueTest, TestRecord
from upkeep.periodic.due import pieces_in_error

PAGE = "/plants/15/tests/record/"


def answers(piece, test, **parts):
    return {f"piece{piece.pk}-{test}-{part}": value for part, value in parts.items()}


def listed(client, query=""):
    return [(row["apparatus"], row["state"]) for row in client.get(f"/api/v1/tests-due/?{query}").json()["results"]]


def test_what_is_due_as_of_any_date(cast, hearne, as_):
    rod, _ = add_piece(cast, hearne, "lock-rod"), add_piece(cast, hearne, "relay")
    record(cast, rod, date(1903, 12, 31))
    record(cast, rod, feb(3))
    officer = as_(cast.officer("IGN"))
    states = [listed(officer, f"as_of={day}&q=lock")[0][1] for day in ("1903-12-30", "1904-01-31", "1904-02-01")]
    assert states == ["unknown", "due", "overdue"]
    assert listed(officer) == [("Lock-rod", "overdue"), ("Relay", "unknown")]
    assert listed(officer, "state=overdue&as_of=1904-03-03") == []
    assert listed(officer, "state=overdue&as_of=1904-03-04") == [("Lock-rod", "overdue")]
    assert listed(officer, "as_of=1902-12-31") == [], "The rules were not yet adopted."
    assert listed(as_(cast.officer("HTC"))) == []
    assert "None on record Not known No pass on record" in " ".join(
        text_of(officer.get("/tests/")).replace("recordNot knownNo", "record Not known No").split()
    )


def test_a_days_tests_go_on_one_page_and_are_signed(cast, hearne, as_):
    cable, timer, relay = (add_piece(cast, hearne, kind) for kind in ("cable", "timer", "relay"))
    add_piece(cast, hearne, "relay", "Theirs", railroad="HTC")
    client = as_(cast.staff("IGN"))
    assert "Theirs" not in text_of(client.get(PAGE))
    given = answers(cable, "insulation", reading="2 M") | answers(timer, "timer", reading="4:30", work="Cleaned")
    assert "Tick the box to sign" in problems(Form(client, PAGE).send(**given))
    assert "2 tests recorded" in text_of(submit(client, PAGE, **given, sign="on"))
    assert due(relay).due_on is None
    assert list(timer.records.values_list("railroad__code", "passed", "work", "left", "signed_by")) == [
        ("IGN", True, "Cleaned", "in-order", "Staff ign")
    ]
    assert "on record already" in text_of(Form(client, PAGE).send(**given, sign="on"))


@pytest.mark.parametrize(
    ("slip", "reason"),
    [
        ({"on": "8 March 1904"}, "8 March 1904 has not come yet"),
        ({"reading": "12 volts"}, "Cable: insulation resistance. “12 volts” is not a reading in ohms"),
        ({"reading": "150 k"}, "150,000 ohms fails. It must be out of service. Say how it was left."),
        ({"reading": "", "work": "Dried"}, "Give the reading, in ohms"),
        ({"retired": True}, "Cable was retired on 1 March 1904"),
    ],
)
def test_a_bad_test_is_refused_and_the_rest_of_the_page_is_kept(cast, hearne, as_, slip, reason):
    cable, relay = add_piece(cast, hearne, "cable"), add_piece(cast, hearne, "relay")
    form = Form(as_(cast.staff("IGN")), PAGE)
    if slip.get("retired"):
        change_apparatus(cast.clerk, cable, retired_on=date(1904, 3, 1))
    parts = {"reading": "2 M"} | {part: slip[part] for part in ("reading", "work") if part in slip}
    good = answers(relay, "relay", result="passed", work="New contacts")
    response = form.send(**good, **answers(cable, "insulation", **parts), on=slip.get("on", "7 March 1904"), sign="on")
    assert reason in problems(response)
    assert all(form.after(response).values[name] == [value] for name, value in good.items())
    assert not TestRecord.objects.exists()


def test_400_000_ohms_makes_the_test_yearly_and_150_000_takes_the_cable_out_of_service(cast, hearne):
    cable = add_piece(cast, hearne, "cable")
    record(cast, cable, jan(5), reading="500,000")
    assert (due(cable).due_on, Defect.objects.count()) == (date(1914, 1, 5), 0)
    record(cast, cable, feb(29), reading="400,000 ohms", left="awaiting-repair")
    defect = Defect.objects.get()
    assert (due(cable).due_on, due(cable).must_be_out, defect.severity) == (date(1905, 2, 28), False, "repair")
    assert (defect.railroad, defect.rule_key, defect.source) == (road("IGN"), "fra-2024:236.108", "periodic test")

    record(cast, cable, reading="150,000 ohms", left="out-of-service")
    assert due(cable).marks_on(TODAY) == [("Must be out of service", "stop")]
    assert Defect.objects.get().severity == "unsafe"
    report_repair(cast.officer("IGN"), defect, TODAY, text="A new cable", was_replaced=True)
    assert (due(cable).due_on, due(cable).is_a_retest) == (TODAY, True)
    record(cast, cable, reading="900 M")
    assert (due(cable).due_on, stages()) == (date(1914, 3, 7), ["to-verify"])


@pytest.mark.parametrize(("reading", "passed"), [("270", True), ("4:29.9", False), ("6 min", True)])
def test_a_timer_must_run_nine_tenths_of_its_time(cast, hearne, reading, passed):
    left = "" if passed else "awaiting-repair"
    assert record(cast, add_piece(cast, hearne, "timer"), reading=reading, left=left).passed == passed


def test_a_reading_cannot_be_passed_against_its_limit(cast, hearne):
    with pytest.raises(Refusal, match="400,000 ohms does not pass"):
        record(cast, add_piece(cast, hearne, "cable"), reading="400k", result="passed")


def test_a_failure_from_before_the_piece_was_listed_opens_no_defect_if_a_later_test_passed(cast, hearne):
    relay = add_piece(cast, hearne, "relay")
    record(cast, relay, jan(10))
    record(cast, relay, jan(9), result="failed", left="out-of-service")
    assert (Defect.objects.count(), due(relay).has_failed, due(relay, jan(9)).must_be_out) == (0, False, True)


def test_a_repair_reported_after_its_retest_calls_for_no_other(cast, hearne, as_):
    locking = add_piece(cast, hearne, "route-locking")
    record(cast, locking, result="failed", left="out-of-service")
    defect = Defect.objects.get()
    verifying = Form(as_(cast.inspector), f"{defect.get_absolute_url()}verify/")
    assert "has not been passed since" in text_of(verifying.send(text="Seen"))
    record(cast, locking)
    report_repair(cast.officer("IGN"), defect, TODAY, text="A new relay")
    assert (due(locking).is_a_retest, stages()) == (False, ["to-verify"])


def test_a_change_calls_for_the_retest(cast, hearne, as_):
    locking = add_piece(cast, hearne, "mechanical-locking")
    record(cast, locking, jan(5))
    page = submit(as_(cast.staff("IGN")), f"{locking.get_absolute_url()}work/", kind="changed", text="A new dog")
    assert "A test is now due" in text_of(page)
    assert (due(locking).due_on, due(locking, feb(1)).due_on) == (TODAY, date(1906, 1, 5))


def test_nothing_is_due_of_what_is_retired_or_under_relief(cast, hearne):
    relay, lock, bus = (add_piece(cast, hearne, kind) for kind in ("relay", "electric-lock", "energy-bus"))
    change_apparatus(cast.staff("IGN"), relay, retired_on=feb(1))
    asked = {"railroad": road("IGN"), "rule_key": "fra-2024:236.105", "showing": "S", "signer": "S"}
    relief = apply_for_relief(cast.clerk, hearne.crossing, feb(2), **asked)
    decide_relief(cast.clerk, relief, feb(3), is_granted=True, reasons="R")
    retire_plant(cast.clerk, hearne, feb(5), grounds="G")
    standing = [[bool(due(piece, feb(day))) for piece in (relay, lock, bus)] for day in (1, 3, 5)]
    assert standing == [[False, True, True], [False, False, True], [False, False, False]]


def test_the_list_is_started_from_the_plan(cast, hearne, taylor, as_):
    plant = taylor.permitted(tables=sound_crossing()).plant
    submit(as_(taylor.officer), f"/plants/{plant.tower}/apparatus/from-plan/")
    assert {piece.railroad.code for piece in plant.apparatus.all()} == {"IGN"}
    submit(as_(cast.clerk), f"/plants/{plant.tower}/apparatus/from-plan/", **{"piece-0": "MKT"})
    kinds = [piece.kind.partition(":")[2] for piece in plant.apparatus.all()]
    assert (kinds.count("mechanical-locking"), kinds.count("semaphore"), kinds.count("lock-rod")) == (1, 8, 0)
    assert "All that the plan shows" in problems(as_(cast.clerk).get(f"/plants/{plant.tower}/apparatus/from-plan/"))
    assert "No plan tables" in problems(as_(cast.clerk).get("/plants/15/apparatus/from-plan/"))


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"name": "relay "}, "already has a piece called"),
        ({"kind": "fra-2024:timer"}, "Give its set time"),
        ({"set_seconds": "30"}, "Only a timer has a set time"),
        ({"new_on": "1 April 1904"}, "has not come yet"),
        ({"railroad": "HTC"}, "not one of the available choices"),
    ],
)
def test_a_bad_piece_is_refused(cast, hearne, as_, facts, reason):
    add_piece(cast, hearne, "relay")
    given = {"name": "2TR", "kind": "fra-2024:relay", **facts}
    given["railroad"] = road(given.get("railroad", "IGN")).pk
    assert reason in problems(Form(as_(cast.staff("IGN")), "/plants/15/apparatus/add/").send(**given))


def test_officers_are_reminded_and_inspectors_are_briefed(cast, hearne, as_):
    record(cast, add_piece(cast, hearne, "lock-rod"), feb(10))

    def reminder(day):
        move_calendar(cast.clerk, date(1904, 3, day))
        send_reminders()
        notice = cast.officer("IGN").notices.filter(entry=None, dated=date(1904, 3, day)).first()
        return [line for line in (notice.body if notice else "").splitlines() if line.startswith("Tests")]

    expected = [["Tests due within a week:"], [], ["Tests overdue:"], [], ["Tests overdue:"]]
    assert [reminder(day) for day in (8, 9, 11, 12, 17)] == expected
    assert "Tests overdue 1 Tower 15, Hearne1 test, due on 10 March 1904" in text_of(
        as_(cast.staff("IGN")).get("/desk/")
    )
    inspector = as_(cast.inspector)
    assert "Tests overdue or failed Lock-rod: obstruction test" in text_of(inspector.get("/plants/15/"))
    round = plan_round(cast.inspector, date(1904, 3, 17), places=[hearne])
    assert "Lock-rod Obstruction test 10 March 1904 Overdue" in pdf_text(
        inspector.get(f"/rounds/{round.pk}/pack.pdf").getvalue()
    )


def test_the_binder_holds_what_236_110_asks_for_its_period(cast, hearne, as_):
    cable = add_piece(cast, hearne, "cable")
    record(cast, cable, jan(5), reading="3 M")
    record(cast, cable, feb(5), reading="400 k", work="Taped #sleeve", left="awaiting-repair")
    words = pdf_text(as_(cast.officer("IGN")).get("/plants/15/tests/binder.pdf?tested_from=1904-02-01").getvalue())
    shown = [
        "Tower 15, Hearne",
        "5 February 1904",
        "Failed",
        "400,000 ohms",
        "Taped #sleeve",
        "awaiting repair",
        "Staff ign",
    ]
    assert [each for each in shown if each not in words] == []
    assert "5 January 1904" not in words
    assert "Cable" not in pdf_text(as_(cast.officer("HTC")).get("/plants/15/tests/binder.pdf").getvalue())


def test_records_go_out_and_come_back_unchanged(cast, hearne, as_, import_table):
    pieces = "Tower,Name,Kind,Maintained by,Set time\n15,2TR,Relay,IGN,\n"
    pieces += "15,TE,timer,I. & G. N.,5 min\n15,S6,searchlight,HTC,\n"
    records = (
        "Tower,Apparatus,Test,Date,Result,Reading,Condition left,Signed by\n"
        "15,2tr,,2/1/1904,Fail,,Out of service,A maintainer\n15,2TR,,2/1/1904,OK,,,A maintainer\n"
        "15,TE,,2/2/1904,,4:00,awaiting-repair,Test set 7\n15,S6,Inspection,2/3/1904,passed,,,A maintainer\n"
    )
    clerk = as_(cast.clerk)
    for kind, table in (("apparatus", pieces), ("test-records", records)):
        assert {row["status"] for row in import_table(kind, table)["rows"]} == {"new"}
        for ending in ("csv", "xlsx"):
            again = import_table(kind, clerk.get(f"/export/{kind}.{ending}").getvalue())
            assert ({row["status"] for row in again["rows"]}, again["errors"]) == ({"unchanged"}, [])
    assert [defect.apparatus for defect in Defect.objects.all()] == ["TE"]
    slips = records.splitlines()[0] + "\n15,S6,,2/4/1904,passed,,,A\n15,TE,,2/4/1904,,3 k,,A\n15,2TR,,4/1/1904,OK,,,A\n"
    errors = [(each["row"], each["column"]) for each in import_table("test-records", slips)["errors"]]
    assert errors == [(2, "test"), (3, "reading"), (4, "tested_on")]


def test_a_program_records_a_test_once(cast, hearne, client):
    add_piece(cast, hearne, "cable")
    secret = make_token(cast.staff("IGN"), "The test set", "nonce")
    test = {"plant": 15, "apparatus": "cable", "tested_on": "1904-03-01", "reading": "2 megohms", "signed_by": "Set 7"}

    def post(**changes):
        headers = {"Authorization": f"Bearer {secret}"}
        return client.post("/api/v1/test-records/", test | changes, content_type="application/json", headers=headers)

    first, second = post(), post()
    assert (first.status_code, second.status_code, first.json()["reading"]) == (201, 200, "2,000,000 ohms")
    assert list(post(reading="2 A").json()) == ["reading"]
    assert list(post(apparatus="another").json()) == ["apparatus"]
    assert TestRecord.objects.count() == 1


class TestTheWayBack:
    def test_a_record_never_changes_but_can_be_struck_with_its_defect(self, cast, hearne):
        relay = add_piece(cast, hearne, "relay")
        record(cast, relay, feb(1))
        failure = record(cast, relay, result="failed", left="out-of-service")
        with pytest.raises(DatabaseError), transaction.atomic():
            TestRecord.objects.update(passed=True)
        entry = strike_out(cast.clerk, failure, reason="The wrong relay")
        assert (due(relay).has_failed, stages()) == (False, [])
        take_back(cast.clerk, entry, reason="It was right")
        assert (due(relay).has_failed, stages(), list(pieces_in_error())) == (True, ["to-repair"], [])

    def test_a_piece_with_records_is_not_struck_nor_made_another_kind(self, cast, hearne, undo):
        relay = add_piece(cast, hearne, "relay")
        record(cast, relay)
        record_alteration(cast.clerk, relay, TODAY, kind="changed", text="T")
        with pytest.raises(InTheWay, match="depends on it"):
            strike_out(cast.clerk, relay, reason="R")
        with pytest.raises(Refusal, match="another kind’s tests"):
            change_apparatus(cast.clerk, relay, kind="fra-2024:cable", reason="R")
        undo("record_tests")
        undo("add_apparatus")
        assert (Apparatus.objects.count(), DueTest.objects.count()) == (0, 0)

    def test_the_due_table_follows_a_merger_and_verify_checks_it(self, cast, hearne):
        relay = add_piece(cast, hearne, "relay")
        record(cast, relay)
        merge_entries(cast.clerk, road("IGN"), survivor=road("ONW"), reason="One company")
        assert (due(relay).railroad.code, list(faults())) == ("ONW", [])
        DueTest.objects.update(due_on=TODAY)
        assert "upkeep_duetest" in " ".join(faults())
