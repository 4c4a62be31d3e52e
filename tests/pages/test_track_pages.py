"""A plan with a track, through the workflow and on its pages."""

import json
import re

import pytest

from interlocking.track.editing import Drawing
from office.refusals import Refusal
from permits.acts import drafting
from permits.proving import prove_waiting
from tests.support import tracks
from tests.support.cast import TODAY
from tests.support.files import pdf_text
from tests.support.matter import feb
from tests.support.pages import Form, problems, submit, text_of
from tests.support.plans import crossing_plan
from tests.support.tracks import sound_crossing

SHIELDED = "variance-26-is_shielded"


def test_only_a_proof_from_the_track_is_called_safe(as_, cast, taylor):
    clerk = as_(cast.clerk)
    typed = text_of(clerk.get(taylor.draft().with_tables(crossing_plan()).url()))
    drawn = text_of(clerk.get(taylor.with_tables(sound_crossing()).url()))
    assert ("proved safe" in typed, "Typed routes only" in typed) == (False, True)
    assert "Locking proved safe from the track Track drawn" in drawn


def test_an_exposed_route_alone_may_be_permitted_by_a_variance(taylor):
    taylor.approved().paper("petition", feb(1), tables=tracks.derail_left_free()).inspect()
    with pytest.raises(Refusal, match=r"Rule 26 \(routes are shielded from the side\) is not met"):
        taylor.issue()
    permit = taylor.issue(variances={SHIELDED: "The line is worked at a walk."})
    assert "would strike the route from the side" in permit.case.milestones.last().variances.get().finding
    assert (permit.levers, permit.functions) == (6, 8)


def test_no_variance_allows_a_conflict(taylor):
    taylor.approved().paper("petition", feb(1), tables=tracks.second_diamond_forgotten()).inspect()
    with pytest.raises(Refusal, match="has a known fault"):
        taylor.issue(variances={SHIELDED: "No matter."})


def test_the_frame_moves_the_points_lights_the_route_and_shows_where_trains_meet(as_, taylor):
    version = taylor.draft().with_tables(tracks.second_diamond_forgotten()).file.contents.version
    officer, frame = as_(taylor.officer), f"{version.plan_url}frame/"
    at_rest, signalled = (officer.get(frame, query).content.decode() for query in ({}, {"at": "1", "pull": "2"}))
    assert [('class="lit"' in page, page.count('data-stands="reversed"')) for page in (at_rest, signalled)] == [
        (False, 0),
        (True, 3),
    ]
    fault = version.tables.proof.faults[0]
    assert "The trains meet here" in text_of(officer.get(frame, {"fault": 1, "step": len(fault.moves)}))
    assert fault.place == "diamond of A2 at 3000 ft with B"


def test_the_sheets_print_serve_as_papers_and_follow_the_plan(as_, taylor):
    officer = as_(taylor.officer)
    version = taylor.approved().draft("petition").with_tables(sound_crossing()).file.contents.version
    printed = {
        sheet: pdf_text(officer.get(f"{version.plan_url}{sheet}.pdf").content)
        for sheet in ("diagram", "locking", "manipulation")
    }
    assert "3 L4" in printed["diagram"]
    assert "(3) (4) 6 9" in printed["locking"]
    assert "Pull 3, 4 and 2. Then distant signal 1." in printed["manipulation"]

    def papers():
        return {slot.kind: [each.name for each in held] for slot, held in taylor.file.contents.papers.items() if held}

    submit(officer, taylor.url("tables/as-papers"))
    first = papers()
    assert set(first) == {"as-built-plan", "locking-diagram", "manipulation-sheet"}
    taylor.with_tables(tracks.derail_left_free())
    assert [len(names) == 1 and names != first[kind] for kind, names in papers().items()] == [True] * 3
    drafting.attach_tables(taylor.officer, taylor.case, TODAY, tables=None)
    assert papers() == {}


def test_the_track_as_built_is_laid_over_the_track_as_approved(as_, cast, taylor):
    built = Drawing(sound_crossing())
    built.change("fittings", 3, {"at_ft": "2560"})
    version = (
        taylor.approved(tables=sound_crossing()).paper("petition", feb(1), tables=built.tables).file.contents.version
    )
    page = as_(cast.inspector).get(f"{version.plan_url}changes/")
    assert 'data-mark="removed"' in page.content.decode()
    assert re.search(r"Derail 3 on A main, facing up\s*at 2,550 ft, lock 4\s*at 2,560 ft", text_of(page))
    assert "come from the track" in text_of(as_(cast.inspector).get(f"{version.plan_url}test-sheet/"))


def test_without_scripts_the_tables_start_a_track_and_design_its_locking(as_, taylor):
    officer, url = as_(taylor.officer), f"{taylor.draft().url('tables')}?start=double"
    wrong = Form(officer, url).send(design="yes", **{"fittings-2-at_ft": "9000"})
    assert "Fittings, row 2, At: 9000 ft is past the end" in problems(wrong)
    assert "Fittings, row 2</text>" in wrong.content.decode()
    submit(officer, url, design="yes")
    prove_waiting()
    assert taylor.file.contents.proof.outcome[0] == "Locking proved safe from the track"
    assert "no track to design" in problems(Form(officer, url.replace("double", "standard")).send(design="yes"))


class TestEditor:
    @pytest.fixture
    def edit(self, as_, taylor):
        officer, url, held = as_(taylor.officer), taylor.draft().url("track/edit"), {"drawing": {}}

        def send(**asked):
            response = officer.post(url, {"drawing": json.dumps(held["drawing"]), **asked})
            held.update(response.json() if response.status_code == 200 else {})
            return response.json() if response.status_code == 200 else response.status_code

        return send

    def test_levers_number_themselves_and_a_distant_finds_its_home(self, edit):
        edit(edit="track", name="<b>Main", length_ft="6,000")
        for kind, at_ft in (("distant", "100"), ("home", "2000"), ("derail", "2055")):
            answer = edit(edit="fitting", kind=kind, track="<b>Main", at_ft=at_ft, faces="up", locked="on")
        levers = [(row["number"], row["kind"], row.get("home")) for row in answer["drawing"]["levers"]]
        assert levers == [("1", "distant", "2"), ("2", "home", None), ("3", "derail", None), ("4", "lock", None)]
        assert ("<b>" in answer["parts"], "2 to &lt;b&gt;Main" in answer["parts"]) == (False, True)

    def test_what_cannot_be_done_is_said_and_changes_nothing(self, edit):
        before = edit(edit="start", start="single")["drawing"]
        for asked, words in (
            ({"edit": "fitting", "kind": "home", "track": "X"}, "Fill in “At (ft)” first."),
            ({"edit": "remove", "chosen": "levers-1"}, "Lever 1 works something"),
            ({"edit": "change", "chosen": "levers-1", "number": "one"}, "is not a lever’s number"),
            ({"edit": "remove", "chosen": "fittings-99"}, "no longer in the plan"),
        ):
            answer = edit(**asked)
            assert (answer["is_refused"], words in answer["said"], answer["drawing"]) == (True, True, before)

    @pytest.mark.parametrize("drawing", ["", "[]", '{"x": []}', '{"tracks": [{"x": "1"}]}', '{"tracks": [1]}'])
    def test_anything_but_tables_is_a_bad_request(self, edit, drawing):
        assert edit(drawing=drawing) == 400
