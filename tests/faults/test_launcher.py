"""The launcher restarts a part that dies, and leaves nothing behind when it is killed itself."""

import signal
import subprocess

import psutil

from tests.support.running import MANAGE, RunningOffice, environment, wait_for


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
        subprocess.run([*MANAGE, "migrate", "--check"], env=environment(COMMISSION_DATA=str(folder)), check=True)
        assert office.api("railroads/")["count"] == 0

        processes = office.processes()
        office.stop(signal.SIGKILL)
    with RunningOffice(folder) as office:
        assert office.api("crossings/")["count"] == 0
        processes |= office.processes()
    wait_for(lambda: all(map(is_gone, processes)))

    # With no office running, a command starts the database, and stops it after.
    subprocess.run([*MANAGE, "migrate", "--check"], env=environment(COMMISSION_DATA=str(folder)), check=True)
    assert not (office.folder.database / "postmaster.pid").exists()
