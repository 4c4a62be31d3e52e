"""`backup`, `restore` and `verify`, as an operator runs them."""

import json
import stat
import subprocess
import urllib.request
import zipfile

import pytest

from tests.support.files import pdf_text
from tests.support.running import MANAGE, ROOT, RunningOffice, environment

RELEASES = sorted((ROOT / "tests" / "data" / "releases").glob("*.zip"))


def run(*arguments):
    done = subprocess.run([*MANAGE, *map(str, arguments)], env=environment(), capture_output=True, text=True)
    assert "Traceback" not in done.stderr, done.stderr
    return done.returncode, done.stdout + done.stderr


def rewritten(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return target


@pytest.mark.parametrize("backup", RELEASES, ids=lambda path: path.stem)
def test_every_release_s_backup_opens_whole(place, backup):
    """Never replace one of these archives. A migration that reshapes a table must tell this test where it went."""
    assert run("restore", backup, "--data", place / "office")[0] == 0
    assert run("verify", "--data", place / "office")[0] == 0
    with zipfile.ZipFile(backup) as archive, RunningOffice(place / "office", "--demo") as office:
        for table, columns in json.loads(archive.read("manifest.json"))["tables"].items():
            kept = [each for each in columns if table != "office_notice" or each not in ("mailed_at", "attempts")]
            with office.connect() as database:
                database.execute(f"CREATE TEMP TABLE was AS SELECT {quoted(columns)} FROM {table} LIMIT 0")
                with database.cursor().copy("COPY was FROM STDIN") as copy:
                    copy.write(archive.read(f"tables/{table}"))
                lost = database.execute(f"SELECT {quoted(kept)} FROM was EXCEPT SELECT {quoted(kept)} FROM {table}")
                assert lost.fetchall() == [], table
        plants = office.api("plants/?as_of=1903-12-31")["results"]
        assert (len(plants), sum(each["functions"] for each in plants)) == (30, 694)
        assert "Tower 901" in pdf_text(urllib.request.urlopen(f"{office.address}/permits/31/edition-1.pdf").read())


def quoted(columns):
    return ", ".join(f'"{each}"' for each in columns)


def test_a_damaged_archive_is_refused_before_anything_is_made(place):
    good = RELEASES[-1]
    (cut := place / "cut.zip").write_bytes(good.read_bytes()[:-2000])
    content = bytearray(good.read_bytes())
    content[len(content) // 2] ^= 0xFF
    (flipped := place / "flipped.zip").write_bytes(content)
    for archive, words in (
        (place / "absent.zip", "No such file"),
        (cut, "damaged or cut short"),
        (flipped, "is damaged"),
        (
            rewritten(good, place / "a.zip", lambda name, old: old.replace(b"Hearne", b"Hearns")),
            "not as it was written",
        ),
        (rewritten(good, place / "b.zip", lambda name, old: None if "documents/" in name else old), "is damaged"),
        (
            rewritten(good, place / "c.zip", lambda name, old: old.replace(b'"0001_initial"', b'"0999_x"')),
            "later release",
        ),
    ):
        status, said = run("restore", archive, "--data", place / "office")
        assert (status, words in said) == (1, True), said
    assert not (place / "office").exists()


def test_restoring_verifying_and_backing_up_before_a_migration(place):
    folder = ("--data", place / "office")
    assert run("prepare", "--empty", *folder)[0] == 0
    assert run("restore", RELEASES[-1], *folder)[0] == 0, "An office that was opened and never used holds no records."
    assert "holds records" in run("restore", RELEASES[-1], *folder)[1]

    run("migrate", "sessions", "zero", *folder)  # As if a new release had brought a migration.
    with RunningOffice(place / "office", "--demo") as office:
        [made] = office.folder.backups.iterdir()
        assert office.output.index(f"Backing up to {made}") < office.output.index("Migrating")
        assert stat.S_IMODE(made.stat().st_mode) == 0o600
        assert "already running" in run("restore", made, *folder)[1]
        assert "replaces nothing" in run("backup", made, *folder)[1]

        gone, altered, *_ = sorted(office.folder.documents.glob("*/*"))
        gone.unlink()
        altered.write_bytes(altered.read_bytes() + b" ")
        with office.connect() as database:
            database.execute("UPDATE office_counter SET last = 1 WHERE series = 'permit'")
            database.execute("UPDATE permits_case SET stage = 'permitted' WHERE number = 1")
            database.execute("ALTER TABLE office_docketentry DISABLE TRIGGER USER")
        status, said = run("verify", *folder)
        assert status == 1
        for words in (
            f"is missing: documents/{gone.parent.name}/{gone.name}",
            f"has been altered: documents/{altered.parent.name}",
            "counter of permit numbers is behind",
            "guards office_docketentry",
            "stage that its permit belies",
        ):
            assert words in said
        assert run("backup", place / "lacking.zip", *folder)[0] == 1
    assert "It lacked 2 of the documents" in run("restore", place / "lacking.zip", "--data", place / "other")[1]


def test_check_deploy_is_clean_in_production_settings(place):
    production = environment(SITE_URL="https://register.example.org", COMMISSION_DATA=str(place / "office"))
    subprocess.run([*MANAGE, "check", "--deploy", "--fail-level", "DEBUG"], env=production, check=True)
