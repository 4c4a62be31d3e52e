import re

import pytest

from benchmarks.frames import ladder
from interlocking.plans.building import build_plan
from interlocking.plans.reading import read_tables
from interlocking.plans.writing import as_workbook
from permits.forms.checklist import _reading_name
from permits.models import PlanTables, Visit
from tests.support.files import upload
from tests.support.matter import feb
from tests.support.pages import Form, problems, submit, text_of
from tests.support.plans import crossing_plan, toml_of, unopposed

FINDINGS = {"attended": "No one", "follows_plan": "yes", "works_safely": "yes", "staff_competent": "yes"}


def whose(response, matter):
    names = dict.fromkeys(re.findall(r'name="(whose-\w+)"', response.content.decode()))
    return {name: party.pk for name, party in zip(names, matter.file.parties, strict=True)}


def test_the_standard_crossing_is_typed_over_and_loses_nothing_to_a_mistake(as_, taylor):
    form = Form(as_(taylor.officer), taylor.draft().url("tables") + "?start=standard")
    response = form.send(**{"approaches-1-derail_ft": "350", "locking-2-locks": "(3 4", "levers-13-number": "5"})
    for words in ("3 mistakes", "Locking, row 2, Locks: “(3” is not a term", "Levers, row 13, Lever: Lever 5 is rep"):
        assert words in problems(response)
    assert not PlanTables.objects.exists()
    response = form.after(response).send(**{"locking-2-locks": "(3) (4) 5", "levers-13-number": ""})
    page = text_of(form.client.get(response.url))
    assert "They count 12 working levers and 16 functions" in page
    assert "Rule 15 Derail, I. & G. N. eastward 350 ft at least 400 ft Fails" in page
    assert "Locking being proved" in page


@pytest.mark.parametrize("content", [toml_of(crossing_plan()), as_workbook(crossing_plan())], ids=["toml", "xlsx"])
def test_an_upload_is_kept_while_its_railroads_are_named(as_, taylor, content):
    form = Form(as_(taylor.officer), taylor.draft().url("tables"))
    response = form.send(tables_file=upload("plan", content))
    assert "Which railroad is “A” in the tables? Choose one." in problems(response)
    assert form.after(response).send(**whose(response, taylor)).status_code == 302
    version = taylor.file.contents.version
    assert version.plan.levers_by_railroad == {"I. & G. N.": 6, "M. K. & T.": 6}
    for name in ("plan.toml", "plan.xlsx"):
        assert build_plan(read_tables(form.client.get(version.plan_url + name).content)) == version.plan


def test_a_file_that_cannot_be_read_leaves_what_was_typed(as_, taylor):
    form = Form(as_(taylor.officer), taylor.draft().url("tables"))
    response = form.send(tables_file=upload("plan.pdf"), **{"levers-2-number": "17"})
    assert "neither text nor a workbook" in problems(response)
    assert form.after(response).values["levers-2-number"] == ["17"]


def test_a_locking_sheet_alone_brings_its_levers_to_fill_in(as_, taylor):
    form = Form(as_(taylor.officer), taylor.draft().url("tables"))
    response = form.send(tables_file=upload("sheet.csv", b"Lever,When,Locks\n4,,28R"))
    assert "Levers, row 2, Kind: This is blank" in problems(response)
    assert [form.after(response).values[name] for name in ("levers-2-number", "locking-2-locks")] == [["28"], ["28R"]]


def test_a_plan_too_large_to_type_is_still_uploaded_and_kept(as_, taylor):
    tables = ladder(1000)
    tables.rows["locking"] |= {9000 + row: {"lever": "1", "locks": "(2)"} for row in range(1000)}
    tables.rows["levers"][1]["railroad"], tables.rows["levers"][2]["railroad"] = "AB"
    form = Form(as_(taylor.officer), taylor.draft().url("tables"))
    response = form.send(tables_file=upload("plan.toml", toml_of(tables)))
    assert "too many to type" in text_of(response)
    assert form.after(response).send(**whose(response, taylor)).status_code == 302
    assert taylor.file.contents.version.levers == 1000


def test_a_second_tab_cannot_overwrite_newer_tables(as_, taylor):
    stale = Form(as_(taylor.officer), taylor.draft().url("tables") + "?start=standard")
    taylor.with_tables(crossing_plan())
    assert "The record changed after you opened this page" in problems(stale.send())


def test_drawings_alone_are_marked_as_not_checked(as_, taylor):
    officer = as_(taylor.officer)
    taylor.draft().complete().with_tables(crossing_plan())
    submit(officer, taylor.url("tables/remove"))
    assert "Not checked This filing has drawings alone" in text_of(officer.get(taylor.url("sign")))
    assert "Not checked" in text_of(as_(taylor.clerk).get(taylor.sign().lodge().url("approve")))


def test_findings_come_before_the_signature_and_before_the_approval(as_, taylor):
    taylor.draft().complete().with_tables(crossing_plan(without=[1], derail_ft=350))
    before_signing = text_of(as_(taylor.officer).get(taylor.url("sign")))
    clerk, approve = as_(taylor.clerk), taylor.sign().lodge().url("approve")
    for page in (before_signing, text_of(clerk.get(approve))):
        assert "Rule 15 Derail, A eastward 350 ft at least 400 ft Fails" in page
        assert "A distant can be clear with its home at danger. Pull 1." in page
    assert "Rule 15 (derail) is not met" in problems(Form(clerk, approve).send())
    page = text_of(submit(clerk, approve, **{"variance-15-derail_ft": "Slow trains."}))
    assert "Allowed on 7 March 1904: “Slow trains.”" in page


def test_a_petition_starts_from_the_approved_tables(as_, taylor):
    taylor.approved(tables=crossing_plan()).draft("petition")
    submit(officer := as_(taylor.officer), taylor.url("tables"), **{"approaches-1-home_ft": "60"})
    changes = text_of(officer.get(taylor.file.contents.version.plan_url + "changes/"))
    assert "As built Approach A eastward: home signal55 ft60 ft The application" in changes
    assert "levers" not in Form(officer, taylor.url("particulars")).values


def test_a_paper_filing_can_bring_tables(as_, taylor):
    form = Form(as_(taylor.clerk), f"/crossings/{taylor.crossing.pk}/paper-application/")
    response = form.send(tables_file=upload("plan.toml", toml_of(unopposed())), scans=upload(), scale="100")
    taylor.draft()
    slots = [slot.key for slot in taylor.file.contents.papers if slot.required]
    answers = {
        "on": "7 March 1904",
        "enclosed": slots,
        "signer_IGN": "Manager",
        "signer_MKT": "Manager",
        **whose(response, taylor),
    }
    again = form.after(form.after(response).send(**answers))  # The draft has made the first try stale.
    assert again.send().status_code == 302
    assert (taylor.stage, len(taylor.file.contents.plan.levers)) == ("application-filed", 12)


def test_the_frame_works_without_scripts(as_, taylor):
    frame = taylor.draft().with_tables(unopposed()).file.contents.version.plan_url + "frame/"
    client = as_(taylor.officer)
    assert "Derail 3 is pulled." in text_of(client.get(frame, {"at": "0", "pull": 3}))
    assert "Derail 3 is refused: lock 4, reversed, locks it reversed." in text_of(
        client.get(frame, {"at": "c", "pull": 3})
    )
    assert "Move 3 of 6. Home signal 2 is pulled. Signalled: A eastward." in text_of(
        client.get(frame, {"fault": 1, "step": 3})
    )
    assert "Signalled: A eastward, B southward." in text_of(client.get(frame, {"fault": 1, "step": 6}))
    for query in ("at=1", "at=-1", "at=fffff", "pull=99", "pull=", "fault=0", "fault=1&step=7", "at=%00"):
        assert client.get(f"{frame}?{query}").status_code == 400, query


def test_names_stay_text_on_every_page_of_a_plan(as_, taylor):
    name = '<img src=x>"'
    tables = crossing_plan(without=[3], name=name, derail_ft=1, plant={"name": name})
    tables.rows["routes"][1]["name"] = name
    plan = taylor.approved(tables=crossing_plan()).draft("petition").with_tables(tables).file.contents.version.plan_url
    for page in (
        *(plan + each for each in ("", "frame/?fault=1&step=6", "tables/", "changes/", "test-sheet/")),
        taylor.url("tables"),
    ):
        content = as_(taylor.officer).get(page).content.decode()
        assert "&lt;img src=x&gt;" in content, page
        assert "<img src=x" not in content, page


def test_the_checklist_shows_the_plan_and_records_what_was_measured(as_, cast, taylor):
    taylor.approved(tables=crossing_plan()).paper("petition", feb(1), tables=crossing_plan(derail_ft=420)).set_for(
        feb(10)
    )
    inspector, log = as_(cast.inspector), taylor.url("inspection/log")
    page = text_of(inspector.get(log))
    assert "What differs from the approved plan: 1" in page
    assert "Derail, A eastward (ft) Plan: 420 ft. Limit: at least 400 ft." in page
    derail = _reading_name(next(each for each in taylor.file.contents.findings if each.check.key == "derail_ft"))
    answers = {**FINDINGS, "rule-tx-1902:15": "wrong", "rule-tx-1902:27": "right"}
    assert "Rule 15. Derail, A eastward (ft): “far” is not a figure" in problems(
        Form(inspector, log).send(**answers, **{derail: "far"})
    )
    assert "Say what is wrong under Rule 15." in problems(Form(inspector, log).send(**answers))
    submit(inspector, log, **answers, defects="Too near.", sure="on", **{derail: "390'"})
    page = text_of(inspector.get(Visit.objects.get().get_absolute_url()))
    assert "Derail, A eastward: measured 390 ft Fails (at least 400 ft) Defect" in page
    assert "Rule 27. The tower In order Rule 28. Compensators Not checked" in page


def test_the_rulebooks_side_by_side(as_, cast):
    page = text_of(as_(None).get("/rules/compared/"))
    assert re.search(
        r"high-speed track The limits differ Texas, 1902: Rule 15.*?at least 400 ft.*?Article XIV.*?at least 500 ft",
        page,
    )
    assert "Lights in the tower Texas, 1902 No rule on this. Illinois, 1905: Article XIII Recommends" in page
    assert "Article XXVII. No two signals may lead to a collision Binds · Proved" in text_of(
        as_(None).get("/rules/il-1905/")
    )
    assert as_(None).get("/rules/ohio/").status_code == 404


def test_a_file_with_a_misspelt_key_is_not_half_taken(as_, taylor):
    form = Form(as_(taylor.officer), taylor.draft().url("tables"))
    content = toml_of(crossing_plan(locking=[(2, "9", "8")])).replace(b"when", b"wehn")
    response = form.send(tables_file=upload("plan.toml", content))
    assert "“wehn” is not known" in problems(response)
    assert "No lever is listed" in problems(form.after(response).send())
