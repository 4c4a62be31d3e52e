"""More clerks send forms than the web server has threads, while something else holds the register."""

from concurrent.futures import ThreadPoolExecutor

from office.locks import REGISTER, _key
from tests.faults.parts import MAKE_PEOPLE, Remote
from tests.support.pages import Form, problems
from tests.support.running import RunningOffice, environment, manage


def test_every_form_comes_back_and_the_public_still_reads(place):
    with RunningOffice(place / "office") as office:
        manage(environment(), "shell", "-c", MAKE_PEOPLE, "--data", office.folder.root)
        forms = [Form(Remote("clerk", office.address), f"/plants/{tower}/note/") for tower in range(1, 21)]
        with office.connect() as long_job, ThreadPoolExecutor(len(forms)) as pool:
            long_job.execute("SELECT pg_advisory_xact_lock(%s)", [_key(REGISTER)])
            sent = [pool.submit(form.send, text=f"A note on {form.url}") for form in forms]
            assert office.api("plants/")["count"] == 30
            returned = [Form(form.client, each.result().url) for form, each in zip(forms, sent, strict=True)]
            assert "the register was busy" in problems(returned[0].client.get(returned[0].url))
        for form in returned:
            assert form.send().status_code == 302
        assert office.sql("SELECT count(DISTINCT text) FROM correspondence_note") == [(20,)]
