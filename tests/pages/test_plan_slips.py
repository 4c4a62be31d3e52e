"""Slips on the pages of plans, filings and inspections: each is questioned, and none is passed off as done."""

import json
import re

import pytest

from interlocking.locking.proof import prove
from interlocking.plans.building import build_plan
from interlocking.plans.tables import Tables
from interlocking.track.editing import Drawing
from interlocking.track.trials import draw_up_from_the_track
from permits.acts import decisions
from permits.acts.tables import keep_tables
from permits.contents import required_slots
from permits.forms.checklist import _reading_name
from permits.models import Proof, Visit
from tests.casework.test_judging_visits import BAR, FINDINGS, bar, marked
from tests.plans.test_headline import without_any
from tests.plans.test_test_sheet import as_machine, machines_lacking_a_term, passes
from tests.support.cast import TODAY
from tests.support.files import upload
from tests.support.matter import feb, jan, seeded_permit
from tests.support.pages import Form, problems, submit, text_of
from tests.support.plans import crossing_plan, toml_of
from tests.support.tracks import designed, sample, sound_crossing


class TestVerdictsOfEarlierReleases:
    def stored_as_proved(self, matter, tables, test_sheet=None):
        kept = keep_tables(matter.approved().file, matter.offer(tables))
        Proof.objects.filter(tables=kept).update(verdict="proved", test_sheet=test_sheet or {"trials": []})
        return matter.paper("petition", feb(1), tables=tables).file.contents.version

    def test_a_wye_through_a_track_is_no_longer_safe_and_needs_a_test_by_hand(self, taylor, as_):
        version = self.stored_as_proved(taylor, sample("wye-through-a-track"))
        clerk = as_(taylor.clerk)
        for page in (text_of(clerk.get(url)) for url in (taylor.url(), version.plan_url)):
            assert ("Locking undecided" in page, "proved safe" in page) == (True, False)
        assert "records no test of it by hand" in problems(clerk.get(taylor.inspect().url("issue")))

    def test_a_plant_with_no_derail_is_no_longer_safe(self, taylor, as_):
        version = self.stored_as_proved(taylor, designed(without_any("derail", sound_crossing())))
        page = text_of(as_(taylor.clerk).get(version.plan_url))
        assert "Locking proved from the track, but the plant has no derail" in page
        assert "No derail stops a train that runs past its signal." in page
        assert "proved safe" not in page

    def test_its_test_sheet_is_completed(self, taylor, as_, monkeypatch):
        monkeypatch.setattr("permits.models.plans.SECONDS_FOR_TERMS_IN_A_PAGE", 600)
        plan = build_plan(sound_crossing())
        old = draw_up_from_the_track(plan, prove(plan).pulls, seconds=-1)
        unsafe = [each for each in machines_lacking_a_term(plan) if prove(each).faults]
        assert any(passes(as_machine(each), old) for each in unsafe)
        version = self.stored_as_proved(taylor, sound_crossing(), {"trials": [vars(each) for each in old.trials]})
        proof = version.tables.proof
        assert not any(passes(as_machine(each), proof) for each in unsafe)
        page = as_(taylor.clerk).get(f"{version.plan_url}test-sheet/").content.decode()
        assert page.count('class="box"') == len(proof.trials) > len(old.trials)


class TestRefusedUploads:
    SPOILT = toml_of(crossing_plan()).replace(b'locks = "(2)"', b'locks = "two"') + b'[[diamonds]]\ntrack = "A"'

    def test_its_mistakes_are_not_marked_on_the_old_tables_and_the_next_save_asks(self, taylor, as_):
        form = Form(as_(taylor.officer), taylor.draft().with_tables(crossing_plan()).url("tables"))
        refused = form.send(tables_file=upload("new.toml", self.SPOILT))
        assert "The mistakes listed here are in “new.toml”" in problems(refused)
        assert "Locking, row 1, Locks: “two” is not a term" in problems(refused)
        assert text_of(refused).count("“two” is not a term") == 1
        assert b'href="#locking-' not in refused.content

        again = form.after(refused).send()
        assert "“new.toml” was refused, so nothing was saved" in problems(again)
        assert form.after(again).send(without_file="on").status_code == 302

    def test_a_corrected_file_needs_no_tick(self, taylor, as_):
        form = Form(as_(taylor.officer), taylor.draft().with_tables(crossing_plan()).url("tables"))
        refused = form.send(tables_file=upload("new.toml", self.SPOILT))
        corrected = upload("locking.csv", b"Lever,Locks\n1,(2)\n")
        assert form.after(refused).send(tables_file=corrected).status_code == 302
        assert len(taylor.file.contents.plan.locking) == 1

    def test_a_paper_filing_is_not_entered_without_it_unawares(self, taylor, as_):
        form = Form(as_(taylor.clerk), f"/crossings/{taylor.crossing.pk}/paper-application/")
        refused = form.send(tables_file=upload("new.toml", self.SPOILT))
        assert "“new.toml” was refused" in problems(form.after(refused).send())


class TestEditor:
    @pytest.fixture
    def edit(self, as_, taylor):
        officer = as_(taylor.officer)
        url = taylor.draft().url("track/edit")

        def send(drawing, **asked):
            return officer.post(url, {"drawing": json.dumps(drawing), **asked}).json()

        return send

    @pytest.mark.parametrize(
        "asked",
        [
            {"edit": "fitting", "track": "A main", "at_ft": "100", "kind": "dwarf", "faces": "up", "meets_ft": "0"},
            {
                "edit": "fitting",
                "track": "A main",
                "at_ft": "9",
                "kind": "overpass",
                "meets": "B main",
                "meets_ft": "9",
            },
            {"edit": "track", "name": "Spur", "length_ft": "500", "class": "secondary"},
            {"edit": "locking", "lever": "1", "locks": "7"},
            {"edit": "connection", "length_ft": "500", "from_track": "A main", "to_track": "B main"}
            | {f"{end}_{key}": text for end in ("from", "to") for key, text in (("at_ft", "2700"), ("faces", "up"))},
        ],
        ids=["dwarf", "overpass", "track", "locking", "connection"],
    )
    def test_a_double_click_adds_one_thing(self, edit, asked):
        first = edit(sound_crossing().data(), **asked)
        second = edit(first["drawing"], **asked)
        assert first["said"].startswith("Added")
        assert (second["drawing"], second["is_refused"]) == (first["drawing"], False)
        assert second["said"].startswith("In the plan already")

    def test_a_signal_can_be_added_back_to_back(self, edit):
        asked = {"edit": "fitting", "track": "A main", "at_ft": "2495", "kind": "home", "faces": "down"}
        assert edit(sound_crossing().data(), **asked)["said"].startswith("Added")

    @pytest.mark.parametrize(
        ("row", "kind", "lever", "shared"),
        [(2, "dwarf", 2, None), (2, "derail", 2, None), (1, "home", 1, None), (3, "dwarf", 13, 3)],
    )
    def test_a_fittings_lever_follows_its_kind(self, edit, row, kind, lever, shared):
        answer = edit(sound_crossing().data(), edit="change", chosen=f"fittings-{row}", kind=kind)
        kinds = {int(each["number"]): each["kind"] for each in answer["drawing"]["levers"]}
        assert (answer["drawing"]["fittings"][row - 1]["lever"], kinds[lever]) == (str(lever), kind)
        assert shared is None or kinds[shared] == "derail"
        assert not re.search("cannot work|takes nothing|Only a distant", answer["parts"])

    def test_a_home_made_a_distant_takes_the_next_home_and_a_diamond_can_be_made_an_overpass(self):
        drawing = Drawing(sound_crossing())
        row = drawing.add_fitting("A main", 100, "home", faces="up")
        drawing.change("fittings", row, {"kind": "distant"})
        drawing.change("fittings", row - 1, {"kind": "overpass"})
        plan = build_plan(Tables.of(drawing.rows))
        assert (plan.levers[13].kind, plan.levers[13].home, plan.track.survey.conflicting_pairs) == ("distant", 2, 2)


class TestAmendingPaper:
    def amended(self, matter, as_, **changes):
        decisions.return_filing(matter.clerk, matter.applied(**changes).case, jan(11), reasons="The profile.")
        page = text_of(submit(as_(matter.officer), matter.url("amend")))
        return page, [slot.name for slot, documents in matter.file.contents.papers.items() if documents]

    def test_it_says_under_which_papers_the_scan_stands(self, taylor, as_):
        page, holding = self.amended(taylor, as_)
        said = re.search("Its scan stands under (.*?) until you replace it", page)[1]
        assert re.findall("“(.*?)”", said) == holding
        assert len(holding) == len(required_slots(taylor.case, "application", taylor.file.parties))

    def test_it_is_under_other_papers_if_none_is_known_to_have_come(self, taylor, as_):
        page, holding = self.amended(taylor, as_, enclosed=[], not_known=["papers"])
        assert ("Its scan stands under “Other papers”" in page, holding) == (True, ["Other papers"])

    def test_it_says_so_if_there_is_no_scan(self, taylor, as_):
        page, holding = self.amended(taylor, as_, scans=[], not_known=["scan"])
        assert ("There is no scan of it" in page, holding) == (True, [])


class TestSecondInspection:
    def form(self, matter, as_, first):
        matter.petitioned().inspect(first).set_for(TODAY)
        return Form(as_(matter.cast.inspector), matter.url("inspection/log"))

    def test_a_repaired_rule_asks_for_its_new_figure(self, taylor, as_):
        first = bar(40)
        box = _reading_name(first.checklist.findings[0])
        form = self.form(taylor, as_, first)
        asked = form.send(**FINDINGS, **{f"rule-{BAR}": "right"})
        assert "A new figure is needed. It was last measured at 40 ft." in problems(asked)
        assert "That figure is from an earlier visit, and stands until you give a new one." in problems(asked)
        assert "A new figure is needed" not in problems(form.after(asked).send(**{box: "45"}))
        assert form.after(asked).send(**{box: "50"}).status_code == 302
        assert taylor.stage == "passed"

    def test_a_visit_that_gives_none_does_not_pass_the_old_figure_off_as_its_own(self, taylor, as_):
        assert self.form(taylor, as_, bar(40)).send(**FINDINGS, sure="on").status_code == 302
        first, second = Visit.objects.order_by("visited_on")
        assert second.defects.startswith(f"{first.defects} That is from an earlier visit")

    def test_a_marked_defect_asks_to_be_marked_in_order(self, taylor, as_):
        form = self.form(taylor, as_, marked("tx-1902:20"))
        assert "If it is repaired, mark the rule “In order”." in problems(form.send(**FINDINGS))


class TestMoreLeversThanFunctions:
    QUESTION = "That is more working levers (14) than functions (12)"

    def confirm(self, form, asked):
        assert self.QUESTION in problems(asked)
        key = re.search(r'name="despite" value="(\w+)"', asked.content.decode())[1]
        assert form.after(asked).send(despite=key).status_code == 302

    @pytest.mark.parametrize("page", ["draft", "particulars"])
    def test_a_draft_asks_once(self, taylor, as_, page):
        officer = as_(taylor.officer)
        url = taylor.approved().draft("petition").url(page)
        form = Form(officer, url)
        self.confirm(form, form.send(functions=12, levers=14))
        assert taylor.file.contents.version.levers == 14
        submit(officer, url, remarks="Painted.")
        submit(officer, url, levers=12)

    def test_starting_a_petition_asks(self, taylor, as_):
        form = Form(as_(taylor.officer), f"/crossings/{taylor.approved().crossing.pk}/petition/")
        self.confirm(form, form.send(functions=12, levers=14))

    def test_a_paper_petition_asks(self, taylor, as_):
        file = taylor.approved().file
        form = Form(as_(taylor.clerk), f"/crossings/{taylor.crossing.pk}/paper-petition/")
        answers = {"on": "1 February 1904", "functions": 12, "levers": 14, "machine": "mechanical"}
        unknown = ["signers", "papers", "scan", "scale", "installed_by"]
        self.confirm(form, form.send(**answers, not_known=unknown))
        assert taylor.file.contents.version != file.contents.version

    def test_correcting_a_permit_asks(self, cast, as_):
        form = Form(as_(cast.clerk), f"/permits/{seeded_permit(15).number}/correct/")
        self.confirm(form, form.send(functions=12, levers=14, reason="A slip."))
