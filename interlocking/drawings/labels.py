"""Finding each label a place that no other label, symbol or track has."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise, product
from math import cos, pi, sin

from interlocking.drawings.positions import Point, distance, toward

CELL = 40
LETTER = 0.64  # Of the font's size. It is generous, since the reader's font is not known.
STEP = 7


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    right: float
    bottom: float

    @classmethod
    def around(cls, middle: Point, width: float, height: float) -> "Box":
        return cls(middle[0] - width / 2, middle[1] - height / 2, middle[0] + width / 2, middle[1] + height / 2)

    @property
    def middle(self) -> Point:
        return (self.left + self.right) / 2, (self.top + self.bottom) / 2

    def overlaps(self, other: "Box") -> bool:
        return (
            self.left < other.right and other.left < self.right and self.top < other.bottom and other.top < self.bottom
        )


class Room:
    def __init__(self) -> None:
        self.taken: list[Box] = []
        self._cells: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def take(self, box: Box) -> None:
        self.taken.append(box)
        for cell in _cells_of(box):
            self._cells[cell].append(box)

    def take_path(self, path: Sequence[Point]) -> None:
        for start, end in pairwise(path):
            for along in range(0, int(distance(start, end)) + 1, STEP):
                self.take(Box.around(toward(start, end, along), STEP, STEP))

    def place(self, words: str, size: float, near: Point) -> Box:
        """The nearest free place."""
        width, height = LETTER * size * len(words) + 7, size + 2
        boxes = (Box.around(middle, width, height) for middle in _outward(near))
        box = next(each for each in boxes if self._is_free(each))
        self.take(box)
        return box

    def _is_free(self, box: Box) -> bool:
        return not any(box.overlaps(other) for cell in _cells_of(box) for other in self._cells.get(cell, ()))

    @property
    def bounds(self) -> Box:
        boxes = self.taken or [Box(0, 0, 0, 0)]
        return Box(
            min(each.left for each in boxes),
            min(each.top for each in boxes),
            max(each.right for each in boxes),
            max(each.bottom for each in boxes),
        )


def _cells_of(box: Box) -> Iterator[tuple[int, int]]:
    columns = range(int(box.left // CELL), int(box.right // CELL) + 1)
    return product(columns, range(int(box.top // CELL), int(box.bottom // CELL) + 1))


def _outward(middle: Point) -> Iterator[Point]:
    yield middle
    for radius, turn in ((radius, turn) for radius in count(5, 5) for turn in range(12)):
        yield middle[0] + radius * sin(turn * pi / 6), middle[1] - radius * cos(turn * pi / 6)
