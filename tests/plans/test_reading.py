import io
import json
import subprocess
import zipfile

import pytest
import xlsxwriter

from interlocking.plans.building import build_plan, doubts
from interlocking.plans.reading import read_tables
from interlocking.plans.tables import PlanError, Tables
from interlocking.plans.terms import parse_terms, show_terms
from interlocking.plans.writing import as_toml, as_workbook
from tests.support.files import pdf
from tests.support.plans import crossing_plan, toml_of, unopposed
from tests.support.running import MANAGE, environment

PLAN = build_plan(
    crossing_plan(plant={"name": "Peña – “old” tower", "pipe_inches": "1 1/4"}, name="=1+1", falling_grade=-0.25)
)


def read(content):
    return build_plan(read_tables(content))


def problems(content):
    with pytest.raises(PlanError) as caught:
        read(content) if isinstance(content, bytes) else build_plan(content)
    return str(caught.value).splitlines()


def workbook(**sheets):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 0, row)
    return saved.getvalue()


@pytest.mark.parametrize("text", ["3 (4) 5 (5)", "3N,4R,5B", "3n; 4r; (5) 5", "3 -4 5 -5", "3  ( 4 )(5) 5", "３ −4 5b"])
def test_terms(text):
    terms, mistakes = parse_terms(text)
    assert (show_terms(terms), mistakes) == ("3 (4) 5 (5)", [])


def test_what_is_written_reads_back_the_same():
    assert read(as_toml(PLAN)) == read(as_workbook(PLAN.tables())) == PLAN


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_toml_as_editors_save_it(encoding, line_end):
    tables = read_tables(as_toml(PLAN).decode().replace("\n", line_end).encode(encoding))
    assert build_plan(tables) == PLAN
    assert bool(tables.notes) == (not encoding.startswith("utf"))


def test_a_workbook_as_people_make_it():
    tables = read_tables(
        workbook(
            Sheet1=[
                ["Levers at Taylor"],
                [],
                [" KIND ", "No", "number", "Home"],
                ["Home signal", "x", 2.0],
                ["Derail", "", 3],
                ["distant", "", 1, 2],
            ],
            LOCKING=[["Lever", "Locks"], [2, -3], [], ["lever", "locks"], [1, -2]],
            routes=[["name", "signal", "needs", "occupies", "pull"], ["Main", 2, -3, "diamond; yard", "3, 2"]],
            Notes=[["Drawn in March"]],
        )
    )
    plan = build_plan(tables)
    assert [(row.lever, show_terms(row.locks)) for row in plan.locking] == [(2, "(3)"), (1, "(2)")]
    assert [(each.number, each.kind) for each in plan.levers.values()] == [(1, "distant"), (2, "home"), (3, "derail")]
    assert (plan.routes[0].occupies, plan.routes[0].pull) == (("diamond", "yard"), (3, 2))
    assert tables.notes == ["Levers: “No” is not used.", "“Notes” is not used."]


@pytest.mark.parametrize("delimiter", ",;\t")
def test_a_locking_sheet_alone(delimiter):
    plan = read("Tower 9\n\nLever|When|Locks\n4||28R 56N\n4|27N|62N\n".replace("|", delimiter).encode())
    assert list(plan.levers) == [4, 27, 28, 56, 62]
    assert [(show_terms(row.when), show_terms(row.locks)) for row in plan.locking] == [("", "(28) 56"), ("27", "62")]


def test_figures_as_programs_write_them():
    plan = read("lever,locks\n6.7E+01,-3.0\n４,67.00\n".encode())
    assert [(row.lever, show_terms(row.locks)) for row in plan.locking] == [(67, "(3)"), (4, "67")]


def test_every_mistake_is_named_at_once_by_table_and_row():
    tables = crossing_plan(locking=[(99, "(3", "4 4 77")], derail_ft="far", plant={"machine": "steam"})
    levers, routes = tables.rows["levers"], tables.rows["routes"]
    levers[13] = {"number": "3", "kind": "siwtch"}
    del levers[1]["home"]
    levers[6]["home"] = "4"
    routes[2] |= {"name": "a EASTWARD", "signal": "3", "occupies": "", "pull": "3 3 x"}
    assert problems(tables) == [
        "Plant, Machine: “steam” is not one of mechanical, electrical, electro-mechanical, pneumatic or "
        "electro-pneumatic.",
        "Levers, row 1, Its home: A distant must name the lever of its home signal.",
        "Levers, row 6, Its home: Lever 4 is a lock, not a home or dwarf signal.",
        "Levers, row 13, Kind: “siwtch” is not one of home, distant, dwarf, derail, switch, lock, switch-and-lock, "
        "frog or spare.",
        "Levers, row 13, Lever: Lever 3 is repeated. It is also in row 3.",
        "Locking, row 12, When: “(3” is not a term. Write 3 for normal, (3) for reversed, or 3 (3) for both.",
        "Locking, row 12, Locks: Lever 4 is repeated.",
        "Locking, row 12, Lever: There is no lever 99 in the table of levers.",
        "Locking, row 12, Locks: There is no lever 77 in the table of levers.",
        "Routes, row 2, Occupies: This is blank, and is needed.",
        "Routes, row 2, Pull: Lever 3 is repeated.",
        "Routes, row 2, Pull: “x” is not a lever’s number, from 1 to 999,999.",
        "Routes, row 2, Signal: Lever 3 is a derail, not a home or dwarf signal.",
        "Routes, row 2, Route: “a EASTWARD” is repeated. It is also in row 1.",
        "Approaches, row 1, Derail: “far” is not a figure in ft. Write it like 450, 17.5 or 17' 6\".",
    ]


def test_a_workbooks_mistakes_go_by_its_own_row_numbers():
    content = workbook(Levers={4: ["Lever", "Kind"], 5: [1, "home"], 8: [1, "lock", "stray"]})
    assert problems(content) == [
        "Levers, row 9: “stray” stands under no heading.",
        "Levers, row 9, Lever: Lever 1 is repeated. It is also in row 6.",
    ]


def test_a_misspelt_key_is_never_passed_over():
    content = toml_of(crossing_plan()) + b'[[locking]]\nlever = 2\nwen = "9"\nlocks = "8"\n[[route]]\nname = "x"'
    assert problems(content) == [
        "“route” is not known. Is it “routes”?",
        "Locking, row 12: “wen” is not known. Is it “when”?",
    ]


def test_a_misspelt_section_is_pointed_out():
    tables = crossing_plan()
    tables.rows["routes"][3]["occupies"] = "dimond"
    assert doubts(build_plan(tables)) == [
        "Only one signal leads onto “dimond”, so no conflict can be found there. Check the spelling."
    ]


def bomb():
    saved = io.BytesIO()
    with (
        zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("sheet.xml", "w") as part,
    ):
        for _ in range(201):
            part.write(bytes(2**20))
    return saved.getvalue()


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: b"", "No plan table was found"),
        (lambda: pdf(), "neither text nor a workbook"),
        (lambda: b"[[levers]]\nnumber = = 1", "not valid TOML: Invalid value (at line 2"),
        (lambda: b"levers = " + b"[" * 5000, "not valid TOML"),
        (lambda: "[plant]\nname = 'Peña é'\n#".encode() + b"\xe9", "Line 3 has a character that is not UTF-8"),
        (lambda: b"locking = [" + b"{lever=1}," * 230_000 + b"]", "limit of 20,000 rows"),
        (lambda: b"[[routes]]\npull = [" + b"1," * 900_000 + b"]", "limit of 400,000 terms"),
        (lambda: b"levers = [1]", "Write each row under its own [[levers]]"),
        (lambda: as_workbook(Tables()), "No lever is listed"),
        (lambda: as_workbook(Tables())[:900], "damaged"),
        (lambda: b"#" * (5 * 2**20 + 1), "limit of 5 MB"),
        (lambda: b"[[levers]]\nnumber = 1\n" * 1001, "limit of 1,000 levers"),
        (lambda: b"[[locking]]\nlever = 1\n" * 20_001, "limit of 20,000 rows"),
        (lambda: b"lever,locks\n" + b"1,2\n" * 900_000, "limit of 20,000 rows"),
        (lambda: b"lever,locks\n" + b"".join(b"%d,1\n" % each for each in range(2, 1002)), "limit of 1,000 levers"),
        (lambda: workbook(Locking=[["lever", "locks"]] + [[1, 2]] * 20_600), "limit of 20,000 rows"),
        (lambda: workbook(Levers={0: ["x"], 1_000_000: [None] * 16_000 + ["x"]}), "cells far outside its tables"),
        (bomb, "unpacks to more than the limit of 200 MB"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_refusals(make, words):
    assert words in problems(make())[0]


def test_two_plans_differ_in_what_they_say_and_not_in_how():
    other = crossing_plan(without=[2], locking=[(2, "", "5N"), (2, "", "4R 3R")], derail_ft="450.0")
    assert build_plan(other).facts() == build_plan(crossing_plan()).facts()


@pytest.fixture
def check_plan(tmp_path):
    """The command itself, with a database address that leads nowhere."""
    (tmp_path / "sound.toml").write_bytes(toml_of(crossing_plan()))
    (tmp_path / "faulty.xlsx").write_bytes(as_workbook(unopposed()))
    (tmp_path / "sheet.csv").write_text("Lever,When,Locks\n4,,28R 56N\n")

    def run(*arguments):
        settings = environment(COMMISSION_DATA=str(tmp_path / "data"), DATABASE_URL=f"postgres:///none?host={tmp_path}")
        done = subprocess.run(
            [*MANAGE, "check_plan", *arguments], cwd=tmp_path, env=settings, capture_output=True, text=True
        )
        assert done.stderr == ""
        assert not (tmp_path / "data").exists()
        return done.returncode, [
            json.loads(line) for line in done.stdout.splitlines()
        ] if "--json" in arguments else done.stdout

    return run


def test_check_plan_gives_a_line_of_json_for_each_file(check_plan):
    status, (faulty, missing, sound, alone) = check_plan(
        "faulty.xlsx", "none.toml", "sound.toml", "sheet.csv", "--json"
    )
    assert status == 2
    assert [each.get("locking") for each in (faulty, missing, sound, alone)] == ["faulty", None, "proved", "undecided"]
    assert (faulty["faults"][0]["kind"], faulty["faults"][0]["moves"]) == ("conflict", [3, 4, 2, 9, 10, 11])
    assert (missing["file"], missing["errors"][0]["message"]) == ("none.toml", "No such file or directory.")
    assert {"rule": "15", "subject": "A eastward", "result": "pass"}.items() <= next(
        each for each in sound["findings"] if each["rule"] == "15"
    ).items()


def test_check_plan_in_words(check_plan):
    assert check_plan("sound.toml")[0] == 0
    status, said = check_plan("sound.toml", "--rulebook", "il-1905")
    assert status == 1
    assert "fail: Derail, A eastward: 450 ft. Article XIV asks for at least 500 ft." in said
    status, said = check_plan("sheet.csv", "--throw", "28 4 56")
    assert status == 1
    assert "threw 28 and 4\n  Lever 56 is refused: lever 4, reversed, locks it normal." in said
