"""The data class for a reason why a revision cannot be made."""

from dataclasses import dataclass

from office.refusals import Refusal

MOST_NAMED = 10


@dataclass(frozen=True)
class Obstacle:
    """A record that stands in the way, and how."""

    words: str
    url: str = ""


class InTheWay(Refusal):
    def __init__(self, *obstacles: Obstacle) -> None:
        distinct = list(dict.fromkeys(obstacles))
        self.obstacles = distinct[:MOST_NAMED]
        if len(distinct) > MOST_NAMED:
            self.obstacles.append(Obstacle("There are more besides."))
        super().__init__(*(each.words for each in self.obstacles))
