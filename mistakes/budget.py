"""How much a revision may touch while a clerk's page waits for it. One that touches more is left to the worker."""

ROWS_IN_A_REQUEST = 150
ONE_BY_ITSELF = 10  # A record that is struck by itself takes about as long as so many that are struck together.


class TooLongError(Exception):
    """Raised before the work that would overspend, so that finding this out is quick."""


class Budget:
    def __init__(self, rows: int | None = None) -> None:
        """With None, there is no limit."""
        self.left = rows

    @property
    def is_limited(self) -> bool:
        return self.left is not None

    @property
    def worth_counting(self) -> int:
        """To count this many rows is enough to know whether they overspend it."""
        return (self.left or 0) + 1

    def spend(self, rows: int) -> None:
        if self.left is None:
            return
        self.left -= rows
        if self.left < 0:
            raise TooLongError
