"""The launcher restarts a part that dies, and leaves nothing behind when it is killed itself."""

import signal
import sys

import psutil

from tests.support.running import PATIENCE, ROOT, RunningOffice, environment, manage, wait_for


def is_gone(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def test_an_empty_office_keeps_the_real_date_and_outlives_the_death_of_its_parts(place):
    folder = place / "office"
    with RunningOffice(folder, "--empty") as office:
        assert (office.api("crossings/")["count"], office.sql("SELECT days_behind FROM office_office")) == (0, [(0,)])
        worker = next(process for process, command in office.commands().items() if "celery worker" in command)
        worker.kill()
        wait_for(lambda: "The worker stopped" in office.output)

        # Another command shares the running database, and leaves it running.
        manage(environment(COMMISSION_DATA=str(folder)), "migrate", "--check")
        assert office.api("railroads/")["count"] == 0

        processes = office.processes()
        office.stop(signal.SIGKILL)
    with RunningOffice(folder) as office:
        assert office.api("crossings/")["count"] == 0
        processes |= office.processes()
    wait_for(lambda: all(map(is_gone, processes)))

    # With no office running, a command starts the database, and stops it after.
    manage(environment(COMMISSION_DATA=str(folder)), "migrate", "--check")
    assert not (office.folder.database / "postmaster.pid").exists()


def test_a_launcher_that_is_killed_on_its_first_start_leaves_no_helper_behind(place):
    first = RunningOffice(place / "killed", "--demo")
    wait_for(lambda: "Loading the record" in first.output)
    helpers = [process for process, command in first.commands().items() if "manage.py start" in command]
    assert len(helpers) == 1
    first.stop(signal.SIGKILL)
    wait_for(lambda: is_gone(helpers[0]))
    with RunningOffice(place / "killed", "--demo") as office:
        assert "Loading the record" in office.output


def test_ctrl_c_while_it_forks_still_stops_it(place):
    program = f"""import os, signal, sys
sys.path.insert(0, {str(ROOT)!r})
os.register_at_fork(after_in_parent=lambda: signal.raise_signal(signal.SIGINT))
from commission.cli import main
main()"""
    office = RunningOffice(place / "office", "--empty", command=[sys.executable, "-c", program])
    try:
        assert office.process.wait(PATIENCE) == 0
    finally:
        office.process.kill()
    assert "Exception ignored" in office.output, "The signal missed the fork."
    assert office.output.endswith("Stopping ...\n")
    assert not (office.folder.database / "postmaster.pid").exists()


def test_a_first_start_that_is_cut_short_uses_up_no_ids(place):
    first = RunningOffice(place / "demo", "--demo")
    try:
        wait_for(lambda: "Making the demo" in first.output)
    finally:
        assert first.stop(signal.SIGINT) == 0
    with RunningOffice(place / "demo", "--demo") as office:
        assert "Loading the record" in office.output
        assert office.sql("SELECT min(id), max(id) FROM crossings_crossing") == [(1, 69)]
