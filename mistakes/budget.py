"""How much a revision may touch while a clerk's page waits for it. One that touches more is left to the worker."""

from collections.abc import Callable

ROWS_IN_A_REQUEST = 150
ONE_BY_ITSELF = 10  # A record that is struck by itself takes about as long as so many that are struck together.


class TooLongError(Exception):
    """Raised before the work that would overspend, so that finding this out is quick."""


class Budget:
    def __init__(self, rows: int | None = None) -> None:
        """With None, there is no limit."""
        self.left = rows

    def spend_counted(self, count: Callable[[int], int]) -> None:
        """`count` need go no further than the number that it is given, and is not called if there is no limit."""
        if self.left is not None:
            self.spend(count(self.left + 1))

    def spend(self, rows: int) -> None:
        if self.left is None:
            return
        self.left -= rows
        if self.left < 0:
            raise TooLongError
