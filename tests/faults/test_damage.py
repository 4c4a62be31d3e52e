"""Damage to an archive, a document or the database is found and named."""

import zipfile

from tests.support.running import RELEASES, RunningOffice, run


def rewritten(source, target, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for name in old.namelist():
            if (content := change(name, old.read(name))) is not None:
                new.writestr(name, content)
    return target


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
        status, said = run("restore", archive, "--data", place / "never")
        assert (status, words in said) == (1, True), said
    assert not (place / "never").exists()


def test_verify_finds_each_harm_and_a_backup_saves_the_rest(place):
    folder = ("--data", place / "office")
    assert run("restore", RELEASES[-1], *folder)[0] == 0
    with RunningOffice(place / "office", "--demo") as office:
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
