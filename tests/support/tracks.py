"""Tracks to test with, written a fitting to a line."""

from pathlib import Path

from interlocking.plans.reading import read_tables
from interlocking.plans.tables import Tables
from interlocking.track.editing import Drawing
from interlocking.track.starts import single_crossing

KEYS = dict.fromkeys(("diamond", "overpass", "joint"), ("meets", "meets_ft"))


def sample(name):
    return read_tables((Path(__file__).parents[1] / "data" / "tracks" / f"{name}.toml").read_bytes())


def track_plan(tracks, fittings, locking=""):
    """`tracks` is like "A 6000, spur 800 A secondary". A fitting is like "A 2600 switch up 14 spur 0".

    A row of locking is like "2 when (14): (1) 3". Levers take the kinds of their fittings.
    """
    names = ("name", "length_ft", "railroad", "class")
    data = {"tracks": [dict(zip(names, each.split(), strict=False)) for each in tracks.split(",")], "fittings": []}
    levers = {}
    for line in filter(str.strip, fittings.split(";")):
        track, at_ft, kind, *rest = line.split()
        row = dict(zip(KEYS.get(kind, ("faces", "lever", "meets", "meets_ft")), rest, strict=False))
        data["fittings"].append({"track": track, "at_ft": at_ft, "kind": kind, **row})
        if "lever" in row:
            levers.setdefault(row["lever"], {"number": row["lever"], "kind": kind})
    data["levers"], data["locking"] = list(levers.values()), []
    for line in filter(str.strip, locking.split(";")):
        head, locks = line.split(":")
        lever, _, when = head.partition("when")
        cells = {"lever": lever.strip(), "when": when.strip(), "locks": locks.strip()}
        data["locking"].append({key: text for key, text in cells.items() if text})
    return Tables.of(data)


B_ROAD = "B 2480 derail up 1; B 2425 home up 2; B 3520 derail down 1; B 3575 home down 3;"
A_ROAD = "A 2480 derail up 4; A 2425 home up 5; A 3520 derail down 4; A 3575 home down 6; A 3000 diamond B 3000;"
TWO_ROADS = "B 6000 B, A 6000 A"


def derail_left_free():
    return track_plan(TWO_ROADS, B_ROAD + A_ROAD, "2: (1) 3 4 5 6; 3: (1) 4 5 6; 5: (4) 6; 6: (4)")


def second_diamond_forgotten():
    second = (
        "A2 2480 derail up 7; A2 2425 home up 8; A2 3520 derail down 7; A2 3575 home down 9; A2 3000 diamond B 3015"
    )
    locking = "2: (1) 3 4; 3: (1) 4; 5: (4) 1 6; 6: (4) 1; 8: (7) 9; 9: (7)"
    return track_plan(f"{TWO_ROADS}, A2 6000 A", B_ROAD + A_ROAD + second, locking)


def double_with_wye():
    """With a crossover and a spur too, and no locking."""
    return track_plan(
        f"{TWO_ROADS}, A2 6000 A, crossover 100 A secondary, wye 500 A secondary, spur 800 B secondary",
        """B 2480 derail up 1; B 2425 home up 2; B 3520 derail down 3; B 3575 home down 4;
        A 2480 derail up 5; A 2425 home up 6; A 3220 derail down 7; A 3275 dwarf down 8; A 3000 diamond B 3000;
        A2 2780 derail up 9; A2 2725 dwarf up 10; A2 3520 derail down 11; A2 3575 home down 12; A2 3000 diamond B 3015;
        A 2820 switch up 13 crossover 0; A2 2920 switch down 13 crossover 100;
        A 2600 switch up 14 wye 0; B 2600 switch up 14 wye 500;
        B 3300 switch up 15 spur 0; spur 200 derail down 16; spur 255 dwarf down 17""",
    )


def designed(tables):
    drawing = Drawing(tables)
    drawing.design()
    return drawing.tables


def sound_crossing():
    """Road A has levers 1 to 6, road B 7 to 12. Each has a distant, home, derail, lock, distant and home."""
    return designed(single_crossing("A", "B"))
