"""Reading text and tables from files as people really save them."""

MEGABYTE = 1024 * 1024


class UnreadableError(Exception):
    """The message names the cause, and what to do about it."""
