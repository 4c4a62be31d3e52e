"""Plants in service over time, and compliance by railroad."""

import math
from collections.abc import Sequence
from datetime import date

from commission.front.shapes import PITCH, shape
from interlocking.drawings.svg import canvas, draw, markup

WIDTH = 420
SHAPES_TO_A_ROW = 24
ROW_HEIGHT = 19


def _step(highest: int) -> int:
    """A round figure that gives at most five gridlines."""
    return next(step for power in range(12) for digit in (1, 2, 5) if (step := digit * 10**power) * 5 >= highest)


def draw_service(counts: Sequence[tuple[date, int]], first: date, last: date, on: date, description: str) -> str:
    """`counts` holds the number in service from each day on which it changed."""
    left = 36
    top = 22
    right = WIDTH - 14
    bottom = 170
    picture = canvas(0, 0, WIDTH, bottom + 24, class_="picture", role="img", aria_label=description)
    highest = max([1, *(number for _, number in counts)])
    step = _step(highest)
    ceiling = math.ceil(highest / step) * step

    days = max(1, (last - first).days)

    def x(day: date) -> float:
        return left + (right - left) * min(1, max(0, (day - first).days / days))

    def y(number: int) -> float:
        return bottom - (bottom - top) * number / ceiling

    turns = {day: f"H{x(day):.1f}V{y(number):.1f}" for day, number in counts}

    def steps(until: date) -> str:
        taken = "".join(turn for day, turn in turns.items() if day <= until)
        return f"M{left} {bottom}{taken}H{x(until):.1f}"

    for number in range(0, ceiling + 1, step):
        draw(picture, "line", x1=left, x2=right, y1=y(number), y2=y(number), class_="rule")
        draw(picture, "text", f"{number:,}", x=left - 6, y=y(number) + 4, text_anchor="end")
    years = [year for year in range(first.year, last.year + 1) if date(year, 1, 1) >= first]
    for year in years[:: _step(len(years))]:
        draw(picture, "line", x1=x(date(year, 1, 1)), x2=x(date(year, 1, 1)), y1=bottom, y2=bottom + 6, class_="rule")
        draw(picture, "text", str(year), x=x(date(year, 1, 1)), y=bottom + 19, text_anchor="middle")
    then = next((number for day, number in reversed(counts) if day <= on), 0)
    draw(picture, "path", d=steps(last), class_="later")
    draw(picture, "path", d=f"{steps(on)}V{bottom}Z", class_="area")
    draw(picture, "path", d=steps(on), class_="so-far")
    shape(picture, "clear", x(on), y(then))
    draw(picture, "text", f"{then:,}", x=x(on), y=y(then) - 10, text_anchor="middle", class_="large")
    return markup(picture)


def per_shape(rows: Sequence[tuple[str, Sequence[tuple[str, int]]]]) -> int:
    """How many crossings one shape must stand for, if the longest row is to fit."""
    longest = max((sum(number for _, number in counts) for _, counts in rows), default=1)
    return 1 if longest <= SHAPES_TO_A_ROW else math.ceil(longest / (SHAPES_TO_A_ROW - 5))


def draw_compliance(rows: Sequence[tuple[str, Sequence[tuple[str, int]]]], description: str) -> str:
    """Each row is a railroad's name, and how many of its crossings there are in each tone."""
    picture = canvas(0, 0, WIDTH, len(rows) * ROW_HEIGHT + 4, class_="picture", role="img", aria_label=description)
    unit = per_shape(rows)
    left = WIDTH - SHAPES_TO_A_ROW * PITCH
    for at, (name, counts) in enumerate(rows):
        y = (at + 0.5) * ROW_HEIGHT
        draw(picture, "text", name if len(name) < 21 else f"{name[:19]}…", x=left - 12, y=y + 4, text_anchor="end")
        for column, tone in enumerate(tone for tone, number in counts for _ in range(math.ceil(number / unit))):
            shape(picture, tone, left + column * PITCH, y)
    return markup(picture)
