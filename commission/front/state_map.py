"""The map. Each town is a cluster of shapes, one for each crossing, and no two clusters overlap."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from xml.etree.ElementTree import Element

from commission.front.geography import Place, Point, State
from commission.front.shapes import PITCH, shape
from interlocking.drawings.svg import canvas, draw, markup

SIZE = 700
MARGIN = 30
LETTER_WIDTH = 7.0
LINE_HEIGHT = 13
Box = tuple[float, float, float, float]  # Left, top, right and bottom.


@dataclass(frozen=True)
class Marker:
    tone: str  # Empty for a crossing not yet in the register, which keeps its place so that nothing jumps.
    words: str
    address: str


@dataclass(frozen=True)
class Cluster:
    town: Point
    centre: Point
    radius: float
    offsets: list[Point]
    label: Point | None = None


def _offsets(number: int) -> list[Point]:
    """Up to six stand in a ring. More stand in rings about one."""
    if number < 2:
        return [(0, 0)]
    if number <= 6:
        return list(_ring(PITCH / 2 / math.sin(math.pi / number), number))
    found: list[Point] = [(0, 0)]
    for ring in count(1):
        if len(found) >= number:
            break
        found += _ring(ring * PITCH, 6 * ring)
    return found[:number]


def _ring(radius: float, number: int) -> Iterator[Point]:
    return (
        (radius * math.cos(math.tau * at / number), radius * math.sin(math.tau * at / number)) for at in range(number)
    )


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]


@lru_cache(maxsize=4)
def lay_out(towns: tuple[tuple[str, Point, int], ...]) -> list[Cluster]:
    """Each takes the nearest free ground, in the order given. A name goes wherever it then fits."""
    placed: list[Cluster] = []
    for _, (x, y), number in towns:
        offsets = _offsets(number)
        radius = max(math.hypot(*each) for each in offsets) + PITCH / 2 + (2 if number > 1 else 0)
        tries = ((x + across, y + down) for step in count() for across, down in _ring(3 * step, 12))
        free = (at for at in tries if all(math.dist(at, each.centre) >= radius + each.radius for each in placed))
        placed.append(Cluster((x, y), next(free), radius, offsets))
    taken = []
    for cluster in placed:
        x, y = cluster.centre
        reach = cluster.radius - 1
        taken.append((x - reach, y - reach, x + reach, y + reach))
    labelled = []
    for (name, _, _), each in zip(towns, placed, strict=True):
        (x, y) = each.centre
        half = len(name) * LETTER_WIDTH * (1.1 if len(each.offsets) > 1 else 1) / 2
        rise = LINE_HEIGHT / 2
        across = each.radius + half + 3
        down = each.radius + rise
        spots = (
            (x + across, y),
            (x - across, y),
            (x, y - down),
            (x, y + down),
            (x + half, y - down),
            (x - half, y - down),
            *((x + side * across, y + step) for step in (-rise, rise, -down, down) for side in (1, -1)),
            *((x + side * half, y + down) for side in (1, -1)),
        )
        boxes = (((a - half, b - rise, a + half, b + rise), (a, b)) for a, b in spots)
        inside = (pair for pair in boxes if pair[0][0] > -MARGIN and pair[0][2] < SIZE + MARGIN)
        box, spot = next((pair for pair in inside if not any(_overlap(pair[0], it) for it in taken)), (None, None))
        taken += [box] if box else []
        labelled.append(Cluster(each.town, each.centre, each.radius, each.offsets, spot))
    return labelled


def draw_land(state: State, description: str) -> Element:
    _, south, east, _ = state.bounds
    width, height = state.project(east, south, SIZE)
    box = (width - max(width, SIZE * 0.75) - MARGIN, -MARGIN / 3, max(width, SIZE * 0.75) + 2 * MARGIN, height + MARGIN)
    picture = canvas(*box, class_="picture map", role="img", aria_label=description)
    for ring in state.rings:
        points = " ".join("{:.1f},{:.1f}".format(*state.project(*point, SIZE)) for point in ring)
        draw(picture, "polygon", points=points, class_="land")
    return picture


def draw_map(state: State, markers: dict[Place, Sequence[Marker]], description: str) -> str:
    picture = draw_land(state, description)
    places = sorted(markers, key=lambda place: (-len(markers[place]), place.name))
    towns = tuple(
        (each.name, state.project(each.longitude, each.latitude, SIZE), len(markers[each])) for each in places
    )
    for place, cluster in zip(places, lay_out(towns), strict=True):
        (x, y) = cluster.centre
        there = markers[place]
        if not any(marker.tone for marker in there):
            continue
        if math.dist(cluster.town, cluster.centre) > cluster.radius:
            draw(picture, "line", x1=x, y1=y, x2=cluster.town[0], y2=cluster.town[1], class_="rule")
        if len(there) > 1:
            draw(picture, "circle", cx=x, cy=y, r=cluster.radius, class_="town")
        for marker, (across, down) in zip(there, cluster.offsets, strict=True):
            if marker.tone:
                draw(shape(picture, marker.tone, x + across, y + down, data_href=marker.address), "title", marker.words)
        if cluster.label:
            kind = "name large" if len(there) > 1 else "name"
            draw(
                picture,
                "text",
                place.name,
                x=cluster.label[0],
                y=cluster.label[1] + 4,
                text_anchor="middle",
                class_=kind,
            )
    return markup(picture)
