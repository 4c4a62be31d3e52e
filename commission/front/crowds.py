"""Map clustering: crossings that lie close together become one circle, with a count."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from commission.front.geography import Area, Place, State
from commission.front.state_map import SIZE
from interlocking.drawings.svg import draw
from interlocking.wording import counted
from office.grouping import group_by

CELL = 56  # Of the grid, in the picture's own units.
SMALLEST_AREA = 0.002  # Degrees, or about 200 m. Places closer than this are not told apart.


@dataclass(frozen=True)
class Crowd:
    counts: Mapping[Place, int]
    x: float
    y: float

    @property
    def size(self) -> int:
        return sum(self.counts.values())

    @property
    def chief_place(self) -> Place:
        return min(self.counts, key=lambda place: (-self.counts[place], place.name))

    @property
    def words(self) -> str:
        return f"{counted(self.size, 'crossing')} {'around' if len(self.counts) > 1 else 'at'} {self.chief_place.name}"

    @property
    def is_one_spot(self) -> bool:
        _, south, _, north = self.area
        return north - south < 2 * SMALLEST_AREA

    @property
    def area(self) -> Area:
        """A square about its places."""
        longitudes = [place.longitude for place in self.counts]
        latitudes = [place.latitude for place in self.counts]
        narrowing = math.cos(math.radians(latitudes[0]))
        width, height = (max(longitudes) - min(longitudes)) * narrowing, max(latitudes) - min(latitudes)
        half = 0.6 * max(width, height, SMALLEST_AREA)
        longitude, latitude = (max(longitudes) + min(longitudes)) / 2, (max(latitudes) + min(latitudes)) / 2
        return longitude - half / narrowing, latitude - half, longitude + half / narrowing, latitude + half


def gather(state: State, counts: Mapping[Place, int]) -> list[Crowd]:
    """One for each cell of a grid that has any, the largest first. Each stays inside its cell, so none overlap."""
    points = {place: state.project(place.longitude, place.latitude, SIZE) for place in counts}
    crowds = []
    for cell, places in group_by(counts, lambda place: (points[place][0] // CELL, points[place][1] // CELL)).items():
        size = sum(counts[place] for place in places)
        middle = [sum(points[place][axis] * counts[place] for place in places) / size for axis in (0, 1)]
        room = radius_for(size)
        x, y = (
            min(max(at, start * CELL + room), (start + 1) * CELL - room) for at, start in zip(middle, cell, strict=True)
        )
        crowds.append(Crowd({place: counts[place] for place in places}, x, y))
    return sorted(crowds, key=lambda crowd: (-crowd.size, crowd.chief_place.name))


def radius_for(size: int) -> float:
    return min(CELL / 2 - 1, 11 + 4 * math.log10(size))


def draw_crowd(picture: Element, crowd: Crowd, address: str) -> None:
    group = draw(picture, "g", class_="cluster")
    circle = draw(group, "circle", cx=crowd.x, cy=crowd.y, r=radius_for(crowd.size), data_href=address)
    draw(circle, "title", crowd.words)
    draw(group, "text", f"{crowd.size:,}", x=crowd.x, y=crowd.y + 4, text_anchor="middle")


def read_area(text: str) -> Area | None:
    """None for anything but four figures that make a box on the globe."""
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        return None
    is_a_box = -200 <= west <= east - SMALLEST_AREA <= 180 and -85 <= south <= north - SMALLEST_AREA <= 85
    return (west, south, east, north) if is_a_box else None
