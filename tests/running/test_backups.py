"""`backup`, `restore` and `verify`, as an operator runs them."""

import json
import stat
import urllib.request
import zipfile

import pytest

from tests.support.files import pdf_text
from tests.support.running import RELEASES, RunningOffice, environment, manage, run

# Release 0.1.0 kept these as text: two from inspections of petitions, one reported repaired, and one at a plant.
DEFECTS_OF_VISITS = """
    SELECT description, severity, plant_id IS NOT NULL, (SELECT kind FROM upkeep_defectstep WHERE defect_id = defect.id)
    FROM upkeep_defect defect WHERE visit_id IS NOT NULL ORDER BY visit_id"""
DERAIL = "Practice defect: the north derail does not close fully."
PRACTICE_DEFECTS = [
    (DERAIL, "unsafe", False, None),
    (DERAIL, "unsafe", False, "repaired"),
    (DERAIL, "unsafe", True, None),
]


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
        assert office.sql(DEFECTS_OF_VISITS) == PRACTICE_DEFECTS
        plants = office.api("plants/?as_of=1903-12-31")["results"]
        assert (len(plants), sum(each["functions"] for each in plants)) == (30, 694)
        assert "Tower 901" in pdf_text(urllib.request.urlopen(f"{office.address}/permits/31/edition-1.pdf").read())


def quoted(columns):
    return ", ".join(f'"{each}"' for each in columns)


def test_restoring_and_backing_up_before_a_migration(place):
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


def test_check_deploy_is_clean_in_production_settings(place):
    production = environment(SITE_URL="https://register.example.org", COMMISSION_DATA=str(place / "office"))
    manage(production, "check", "--deploy", "--fail-level", "DEBUG")
