"""A terminal throat for the benchmark: parallel tracks, crossed by two ladders of double slips."""

from itertools import count

from interlocking.plans.tables import Cells, Tables

STEP = 100  # Feet between the slips of a ladder.


def terminal(lines: int, *, derails: bool = False) -> Tables:
    """Each slip is two switches, with a lever and a lock for each. Each line has three signals each way."""
    numbers = count(1)
    levers: list[Cells] = []
    tracks: list[Cells] = []
    fittings: list[Cells] = []
    length = 2 * STEP * (lines + 1) + 2_000

    def lever(kind: str) -> str:
        levers.append({"number": str(next(numbers)), "kind": kind})
        return levers[-1]["number"]

    def fit(track: str, at: int, kind: str, /, **more: object) -> None:
        fittings.append({"track": track, "at_ft": str(at), "kind": kind, **{k: str(v) for k, v in more.items()}})

    def worked() -> dict[str, str]:
        return {"lever": lever("switch"), "lock": lever("lock")}

    def slip(first: tuple[str, int], second: tuple[str, int]) -> None:
        name = f"Slip {len(tracks)}"
        tracks.append({"name": name, "length_ft": "40", "class": "secondary"})
        fit(first[0], first[1] - 20, "switch", faces="up", meets=name, meets_ft=0, **worked())
        fit(second[0], second[1] + 20, "switch", faces="down", meets=name, meets_ft=40, **worked())

    for line in range(lines):
        name = f"Line {line + 1}"
        tracks.append({"name": name, "length_ft": str(length), "class": "secondary"})
        for faces, signal_at, derail_at in (("up", 700, 760), ("down", length - 700, length - 760)):
            fit(name, signal_at, "home", faces=faces, lever=(home := lever("home")))
            fit(name, 1 if faces == "up" else length - 1, "distant", faces=faces, lever=lever("distant"))
            levers[-1]["home"] = home
            fit(name, length - 300 if faces == "up" else 300, "dwarf", faces=faces, lever=lever("dwarf"))
            if derails:
                fit(name, derail_at, "derail", faces=faces, lever=lever("derail"))
    for ladder, order in enumerate((range(lines), reversed(range(lines)))):
        name = f"Ladder {ladder + 1}"
        ladder_length = STEP * (lines - 1)
        tracks.append({"name": name, "length_ft": str(ladder_length), "class": "secondary"})
        for rung, line in enumerate(order):
            on_line = (f"Line {line + 1}", 1_000 + STEP * (ladder * (lines + 1) + rung))
            on_ladder = (name, STEP * rung)
            if rung in (0, lines - 1):
                fit(*on_line, "switch", faces="down" if rung else "up", meets=name, meets_ft=on_ladder[1], **worked())
                continue
            fit(*on_line, "diamond", meets=name, meets_ft=on_ladder[1])
            for first, second in ((on_line, on_ladder), (on_ladder, on_line)):
                slip(first, second)
    return Tables.of({"levers": levers, "tracks": tracks, "fittings": fittings})
