"""A large plant is designed, proved and printed by the worker, and never in a request."""

import json
import re
from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from benchmarks.terminal import terminal
from downloads import prepared_files
from downloads.models import PreparedFile
from downloads.prepared_files import Queue
from downloads.tasks import design_lockings, make_files, prove_drawings
from interlocking.plans.building import build_plan
from interlocking.plans.writing import as_toml
from interlocking.track.starts import STARTS
from permits import large_plans
from permits.models import PlanTables
from tests.support.files import pdf_text
from tests.support.pages import Form, problems, submit, text_of
from tests.support.tracks import designed, sound_crossing

LARGE = terminal(5)
HEAVY = ("permits.large_plans.designed_rows", "permits.large_plans.prove", "office.pdf.Paper.typeset")


@pytest.fixture
def officer(as_, taylor):
    """Each of whose requests fails if it does any heavy work."""
    client = as_(taylor.officer)
    request = client.request

    def lightly(**environ):
        with mock.patch(HEAVY[0]) as design, mock.patch(HEAVY[1]) as prove, mock.patch(HEAVY[2]) as typeset:
            for each in (design, prove, typeset):
                each.side_effect = AssertionError("Heavy work in a request")
            return request(**environ)

    client.request = lightly
    return client


def make_waiting():
    for queue in Queue:
        prepared_files.make_waiting(queue)


def state_at(client, address):
    return re.search(r'data-state="(\w+)"', client.get(address).content.decode())[1]


def waiting_at(response):
    return re.search(r'data-refresh="(/errands/[^"]+)', response.content.decode())[1]


def upload(tables):
    return SimpleUploadedFile("plant.toml", as_toml(build_plan(tables)))


def test_only_an_unusual_plant_is_large():
    assert large_plans.is_large(build_plan(LARGE))
    assert not any(large_plans.is_large(build_plan(designed(make("A", "B")))) for _, make in STARTS.values())


class TestEditor:
    @pytest.fixture
    def edit(self, officer, taylor):
        url = taylor.draft().url("track/edit")
        return lambda data, **asked: officer.post(url, {"drawing": json.dumps(data), **asked}).json()

    def test_the_workers_design_is_the_one_that_would_be_made_at_once(self, officer, edit):
        address = edit(LARGE.data(), edit="design")["wait_at"]
        assert state_at(officer, address) == "waiting"
        make_waiting()
        assert state_at(officer, address) == "ready"
        assert edit(LARGE.data(), edit="design")["drawing"] == designed(LARGE).data()

    def test_a_verdict_is_shown_only_for_the_drawing_that_was_proved(self, edit):
        sound = designed(LARGE).data()
        assert "Locking being proved" in edit(sound)["parts"]
        assert not PreparedFile.objects.exists()
        edit(sound, edit="prove")
        make_waiting()
        assert "Locking proved" in edit(sound, edit="prove")["proof"]
        assert "Locking proved" in edit(sound)["parts"]

        faulty = {**sound, "locking": sound["locking"][:1]}
        assert "Locking being proved" in edit(faulty)["parts"]
        edit(faulty, edit="prove")
        make_waiting()
        assert "Locking faulty" in edit(faulty)["parts"]

    def test_a_design_that_failed_is_told_and_can_be_asked_for_again(self, officer, edit):
        address = edit(LARGE.data(), edit="design")["wait_at"]
        with mock.patch(HEAVY[0], side_effect=MemoryError):
            make_waiting()
        assert "could not finish" in text_of(officer.get(address))
        assert state_at(officer, edit(LARGE.data(), edit="design")["wait_at"]) == "waiting"
        make_waiting()
        assert state_at(officer, address) == "ready"

    def test_a_proof_waits_for_no_design_and_neither_for_a_long_file(self, officer, edit):
        design = edit(LARGE.data(), edit="design")["wait_at"]
        proof = edit(designed(LARGE).data(), edit="prove")["wait_at"]
        make_files()
        with mock.patch("downloads.prepared_files.needing_much_memory", side_effect=AssertionError):
            prove_drawings()
            assert (state_at(officer, proof), state_at(officer, design)) == ("ready", "waiting")
            design_lockings()
        assert state_at(officer, design) == "ready"

    def test_a_mistake_is_named_at_once(self, edit):
        data = terminal(5).data()
        data["fittings"][0]["at_ft"] = "90000"
        assert "past the end" in edit(data, edit="design")["said"]
        assert not PreparedFile.objects.exists()


def test_a_small_plant_whose_proof_runs_out_of_time_is_left_to_the_worker(as_, taylor):
    url = taylor.draft().url("track/edit")
    with mock.patch.object(large_plans, "SECONDS_TO_PROVE_IN_A_REQUEST", 0):
        answer = as_(taylor.officer).post(url, {"drawing": json.dumps(sound_crossing().data())}).json()
    assert "data-unproved" in answer["parts"]


def test_an_upload_waits_in_the_form_for_its_design(officer, taylor):
    form = Form(officer, taylor.draft().url("tables"))
    waiting = form.send(design="yes", tables_file=upload(LARGE))
    assert "Not saved yet. The plant is large, so its locking takes a while" in text_of(waiting)
    assert not PlanTables.objects.exists()
    too_soon = form.after(waiting).send(design="yes")
    assert waiting_at(too_soon)
    assert PreparedFile.objects.count() == 1  # The form's copy of the tables is not designed apart from the file's.

    make_waiting()
    assert form.after(too_soon).send(design="yes").status_code == 302
    assert taylor.file.contents.plan.locking == build_plan(designed(LARGE)).locking


def test_another_problem_is_not_hidden_by_the_wait(officer, taylor):
    refused = Form(officer, taylor.draft().url("tables")).send(design="yes", tables_file=upload(LARGE), ticket="old")
    assert "out of date" in problems(refused)
    assert "data-send-again" not in refused.content.decode()


def test_the_sheets_are_attached_and_follow_the_plan_once_the_worker_has_printed_them(officer, taylor):
    version = taylor.approved().draft("petition").with_tables(designed(LARGE)).file.contents.version

    def papers():
        return sorted(each.name for held in taylor.file.contents.papers.values() for each in held)

    form = Form(officer, taylor.url("tables/as-papers"))
    waiting = form.send()
    assert (state_at(officer, waiting_at(waiting)), papers()) == ("waiting", [])
    make_waiting()
    assert form.after(waiting).send().status_code == 302
    first = papers()
    assert len(first) == 3
    assert "Locking sheet" in pdf_text(officer.get(f"{version.plan_url}locking.pdf").getvalue())

    form = Form(officer, taylor.url("tables"))
    waiting = form.send(tables_file=upload(designed(terminal(5, derails=True))))
    assert papers() == first
    assert taylor.file.contents.version.tables == version.tables
    make_waiting()
    assert form.after(waiting).send().status_code == 302
    assert len({*first, *papers()}) == 6

    submit(officer, taylor.url("tables/remove"))
    assert papers() == []


def test_many_results_of_one_kind_do_not_push_out_a_file_of_another(db):
    sheet = prepared_files.ask_for(large_plans.write_design, sound_crossing().data())
    for name in "ABC":
        prepared_files.ask_for(large_plans.write_proof, {**sound_crossing().data(), "plant": [{"name": name}]})
    make_waiting()
    with mock.patch.object(prepared_files, "MOST_KEPT", 2):
        prepared_files.delete_old_files()
    assert (PreparedFile.objects.count(), PreparedFile.objects.contains(sheet)) == (3, True)
